package dev.tickweave.history.study;

import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.market.EventHistory;
import dev.tickweave.history.market.HeadlineFilter;
import dev.tickweave.history.market.MacroRelease;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** What a study is of. */
public sealed interface StudyEvents {
    /** When each became known, in order, and what a reader should know about those times. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared, and there can be a million.
    record Found(long[] knownMicros, List<String> cautions) {}

    /** Those that became known in {@code [from, to)}. */
    Found find(EventHistory history, long fromMicros, long toMicros);

    /** In the plural, such as {@code headlines on BTC}. */
    String describe();

    /** With {@code oncePerStory}, only the first of the chosen headlines of each story counts. */
    record Headlines(HeadlineFilter filter, boolean oncePerStory) implements StudyEvents {
        @Override
        public Found find(EventHistory history, long fromMicros, long toMicros) {
            LongStream.Builder times = LongStream.builder();
            Map<String, Long> stories = new HashMap<>();
            history.headlines(fromMicros, toMicros, filter, item -> {
                if (oncePerStory && item.storyId() != null) {
                    stories.merge(item.storyId(), item.knownMicros(), Math::min);
                } else {
                    times.add(item.knownMicros());
                }
            });
            stories.values().forEach(times::add);
            return new Found(times.build().sorted().toArray(), List.of());
        }

        @Override
        public String describe() {
            return filter.describe(oncePerStory ? "stories" : "headlines");
        }
    }

    /** The first release of each new period. A revision is no event. */
    record Releases(String series) implements StudyEvents {
        private static final String ESTIMATED = "Some release times are estimates from the usual lag, so the market"
                + " may have had the figure days earlier. Replay FRED's vintages for the true days.";
        private static final String DATED = "A release with only a day counts from the end of that day, so the"
                + " market's first reaction shows in the day before it.";

        @Override
        public Found find(EventHistory history, long fromMicros, long toMicros) {
            List<MacroRelease> timeline = timeline(history);
            List<MacroRelease> firsts = new ArrayList<>();
            for (int i = 0; i < timeline.size(); i++) {
                MacroRelease release = timeline.get(i);
                if ((i == 0 || release.period().isAfter(timeline.get(i - 1).period()))
                        && release.knownMicros() >= fromMicros
                        && release.knownMicros() < toMicros) {
                    firsts.add(release);
                }
            }
            List<String> cautions = new ArrayList<>();
            if (firsts.stream().anyMatch(MacroRelease::estimated)) {
                cautions.add(ESTIMATED);
            }
            if (firsts.stream().anyMatch(release -> (release.knownMicros() + 1) % Micros.DAY == 0)) {
                cautions.add(DATED);
            }
            return new Found(
                    firsts.stream()
                            .mapToLong(MacroRelease::knownMicros)
                            .sorted()
                            .toArray(),
                    cautions);
        }

        @Override
        public String describe() {
            return "releases of " + series;
        }

        private List<MacroRelease> timeline(EventHistory history) {
            Map<String, List<MacroRelease>> timelines = MacroRelease.timelines(history.releases());
            return timelines.entrySet().stream()
                    .filter(entry -> entry.getKey().equalsIgnoreCase(series))
                    .map(Map.Entry::getValue)
                    .findFirst()
                    .orElseThrow(() -> Refusal.BAD_VALUE.because("There is no series " + RefusedException.quote(series)
                            + (timelines.isEmpty()
                                    ? ", and no other. Replay a FRED file first"
                                    : ". These are stored: " + String.join(", ", timelines.keySet()))));
        }
    }
}
