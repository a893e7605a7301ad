package dev.tickweave.venues.backfill;

import java.time.LocalDate;

/** The span of UTC time that one file of an archive holds. */
public enum ArchivePeriod {
    MONTH,
    DAY;

    /** The first day after the period that starts on this one. */
    public LocalDate end(LocalDate start) {
        return this == MONTH ? start.plusMonths(1) : start.plusDays(1);
    }
}
