package dev.tickweave.fred;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.macro.MacroJson;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.settings.Source;
import dev.tickweave.core.settings.sources.FredSettings;
import dev.tickweave.core.time.Micros;
import dev.tickweave.polling.Fetcher;
import dev.tickweave.polling.Outcome;
import dev.tickweave.polling.Parts;
import dev.tickweave.polling.Poller;
import dev.tickweave.polling.RecordSender;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads a trailing window of each series. It keeps no cursor: the enricher drops repeats. */
final class FredPoller implements Poller {
    private static final Duration LONGEST_ROUND = Duration.ofHours(1);

    private final FredSettings settings;
    private final FredReader reader;
    private final Clock clock;

    /** The series that Kafka has had in this round, which lasts while others are being retried. */
    private final Set<String> done = new HashSet<>();

    private Instant roundEnds = Instant.MIN;

    FredPoller(FredSettings settings, Fetcher fetcher, Clock clock) {
        this.settings = settings;
        this.reader = new FredReader(settings, fetcher);
        this.clock = clock;
    }

    @Override
    public String name() {
        return Labels.of(Source.FRED);
    }

    @Override
    public Duration interval() {
        return settings.interval();
    }

    @Override
    public boolean retriesOnlyWhatFailed() {
        return true;
    }

    @Override
    public Outcome poll(RecordSender sender) {
        Instant now = clock.instant();
        if (!now.isBefore(roundEnds)) {
            done.clear();
            roundEnds = now.plus(Collections.min(List.of(interval().dividedBy(2), LONGEST_ROUND)));
        }
        LocalDate today = LocalDate.ofInstant(now, ZoneOffset.UTC);
        // From the start of a year, so that the window holds whole periods and moves only once a year.
        LocalDate from = today.minusDays(settings.history().toDays()).withDayOfYear(1);
        Parts<Sent> series = Parts.attempt(
                settings.series().stream().filter(id -> !done.contains(id)).toList(),
                id -> id,
                id -> send(id, reader.read(id, from, today), sender));
        series.results().forEach(sent -> done.add(sent.series()));
        Outcome outcome = new Outcome(
                !done.isEmpty(),
                series.results().stream().mapToLong(Sent::records).sum(),
                series.results().stream()
                        .flatMap(sent -> sent.newest().stream())
                        .max(Comparator.naturalOrder())
                        .map(Micros::startOf)
                        .orElse(null),
                series.failures(),
                null);
        if (!outcome.isWorthRetrying()) {
            roundEnds = Instant.MIN;
        }
        return outcome;
    }

    /** Each series goes as it arrives, so that none waits for the others' turns or takes memory meanwhile. */
    private Sent send(String id, List<MacroValue> values, RecordSender sender) {
        long known = Micros.now(clock) + RecordSender.KNOWN_AHEAD_MICROS;
        sender.send(values.stream()
                .map(value ->
                        RecordSender.record(Topics.FRED, value.indicator(), MacroJson.toBytes(value.polledAt(known))))
                .toList());
        return new Sent(id, values.size(), values.stream().map(MacroValue::date).max(Comparator.naturalOrder()));
    }

    private record Sent(String series, int records, Optional<LocalDate> newest) {}
}
