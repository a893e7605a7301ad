package dev.tickweave.rules.context;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.macro.KnownBy;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One indicator's releases, and the rules that tell a new release from one seen before. */
final class Indicator {
    /** One value for the period that starts on {@code epochDay}. */
    record Release(long epochDay, long knownMicros, BigDecimal value, boolean estimated) {
        boolean equalsValue(MacroValue other) {
            return value.compareTo(other.value()) == 0;
        }
    }

    /** When this indicator was first polled, and the latest period that poll brought. */
    record FirstPoll(long seenMicros, long latestEpochDay) {}

    private final NavigableSet<Release> releases =
            new TreeSet<>(Comparator.comparingLong(Release::epochDay).thenComparingLong(Release::knownMicros));

    @Nullable
    FirstPoll firstPoll;

    void add(Release release) {
        releases.add(release);
    }

    /** Says whether there was such a release. */
    boolean remove(long epochDay, long knownMicros) {
        return releases.remove(new Release(epochDay, knownMicros, BigDecimal.ZERO, false));
    }

    Stream<Release> releases() {
        return releases.stream();
    }

    /** The value of the latest period known at this time, in its latest release known at this time. */
    @Nullable
    BigDecimal knownAt(long timeMicros) {
        for (Release release : releases.descendingSet()) {
            if (release.knownMicros() <= timeMicros && !isOutranked(release)) {
                return release.value();
            }
        }
        return null;
    }

    /** The release that this record stands for, with its true {@code known_at}; null if it is a repeat. */
    @Nullable
    MacroValue newRelease(MacroValue record, long sentMicros) {
        long day = record.date().toEpochDay();
        List<Release> period = List.copyOf(releases.subSet(
                new Release(day, Long.MIN_VALUE, BigDecimal.ZERO, false),
                new Release(day, Long.MAX_VALUE, BigDecimal.ZERO, false)));
        Long seen = record.seenMicros();
        MacroValue release;
        if (record.knownBy() == KnownBy.RELEASE) {
            release = dated(record, period);
        } else if (period.isEmpty()) {
            release = firstOfItsPeriod(record, sentMicros);
        } else if (seen == null && record.knownBy() == KnownBy.ESTIMATE) {
            // Undated history cannot be placed among the releases, so only a value never seen is news.
            release =
                    period.stream().anyMatch(known -> known.equalsValue(record)) ? null : record.sightedAt(sentMicros);
        } else {
            release = revision(record.sightedAt(seen == null ? record.knownMicros() : seen), period);
        }
        return release == null || isStored(release, period) ? null : release;
    }

    /** Remembers the first poll, and says whether that changed. */
    boolean notePoll(MacroValue record) {
        Long seen = record.seenMicros();
        long day = record.date().toEpochDay();
        if (seen == null
                || (firstPoll != null && (seen != firstPoll.seenMicros() || day <= firstPoll.latestEpochDay()))) {
            return false;
        }
        firstPoll = new FirstPoll(seen, day);
        return true;
    }

    /** An estimate holds some later revision, so it gives way to a release of its period that is no later. */
    private boolean isOutranked(Release release) {
        Release first = releases.ceiling(new Release(release.epochDay(), Long.MIN_VALUE, BigDecimal.ZERO, false));
        return release.estimated()
                && (!release.equals(first)
                        || releases.contains(
                                new Release(release.epochDay(), release.knownMicros() + 1, BigDecimal.ZERO, false)));
    }

    /** Places a dated release. Two rows cannot share a moment, so it goes a microsecond after an estimate of its own. */
    private static MacroValue dated(MacroValue record, List<Release> period) {
        long endOfDay = MacroValue.endOf(Micros.toDate(record.knownMicros()));
        // Version 0.1.0 stored every dated release at the end of its day.
        if (period.stream()
                .anyMatch(
                        known -> known.knownMicros() == endOfDay && !known.estimated() && known.equalsValue(record))) {
            return record.knownAt(endOfDay);
        }
        boolean taken =
                period.stream().anyMatch(known -> known.estimated() && known.knownMicros() == record.knownMicros());
        return taken ? record.knownAt(record.knownMicros() + 1) : record;
    }

    private MacroValue firstOfItsPeriod(MacroValue record, long sentMicros) {
        Long seen = record.seenMicros();
        if (seen == null) {
            boolean knownSoonerThanEstimated =
                    record.knownBy() == KnownBy.ESTIMATE && sentMicros < record.knownMicros();
            return knownSoonerThanEstimated ? record.sightedAt(sentMicros) : record;
        }
        // A period that an earlier poll lacked has just appeared, however late that is: no estimate may predate it.
        boolean appeared = firstPoll != null
                && seen > firstPoll.seenMicros()
                && record.date().toEpochDay() > firstPoll.latestEpochDay();
        return appeared ? record.sightedAt(seen) : record;
    }

    /** A sighting is a revision unless the release just before or after it has the same value. */
    private static @Nullable MacroValue revision(MacroValue sighting, List<Release> period) {
        int after = (int) period.stream()
                .filter(known -> known.knownMicros() <= sighting.knownMicros())
                .count();
        boolean repeat = (after > 0 && period.get(after - 1).equalsValue(sighting))
                || (after < period.size() && period.get(after).equalsValue(sighting));
        return repeat ? null : sighting;
    }

    private static boolean isStored(MacroValue release, List<Release> period) {
        for (Release known : period) {
            if (known.knownMicros() == release.knownMicros()) {
                if (!known.equalsValue(release)) {
                    throw Refusal.CONFLICT.because("this release of " + release.indicator() + " for " + release.date()
                            + " is already stored with the value " + Decimals.toPlain(known.value()));
                }
                return true;
            }
        }
        return false;
    }
}
