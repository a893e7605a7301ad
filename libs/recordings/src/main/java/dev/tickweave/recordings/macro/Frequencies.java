package dev.tickweave.recordings.macro;

import dev.tickweave.core.macro.Frequency;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.regex.Pattern;

/** Works out how often a series is measured, which neither FRED's CSV nor its observations reply says. */
public final class Frequencies {
    private static final int ENOUGH_DATES = 3;

    private static final Map<Frequency, Pattern> WELL_KNOWN = Map.of(
            Frequency.DAILY,
            Pattern.compile("DGS\\d+(MO)?|DFII\\d+|DTB\\d\\w*|DEX[A-Z]{4}|DFF|EFFR|SOFR|T10Y(2Y|3M|IE)|T5YIE|VIXCLS"
                    + "|SP500|DJIA|NASDAQCOM|DCOILWTICO|DTWEXBGS|RRPONTSYD|CBBTCUSD|CBETHUSD"),
            Frequency.WEEKLY,
            Pattern.compile("MORTGAGE(15|30)US|ICSA|CCSA|WALCL|WM2NS|NFCI"),
            Frequency.MONTHLY,
            Pattern.compile("FEDFUNDS|CPIAUC(SL|NS)|CPILFESL|PCEPI(LFE)?|PPIACO|UNRATE|PAYEMS|M[12]SL|INDPRO|RSAFS"
                    + "|UMCSENT|HOUST|GS\\d+"),
            Frequency.QUARTERLY,
            Pattern.compile("GDP(C1|DEF|POT)?|GNP|GFDEBTN|M2V"));

    private Frequencies() {}

    /** The frequency at which FRED publishes a well-known series. */
    public static Optional<Frequency> byName(String indicator) {
        return WELL_KNOWN.entrySet().stream()
                .filter(entry ->
                        entry.getValue().matcher(Units.level(indicator)).matches())
                .map(Map.Entry::getKey)
                .findAny();
    }

    /** Dates outrank the name, because FRED will average a daily series into months under the same id. */
    static Frequency of(String indicator, NavigableSet<LocalDate> dates) {
        Frequency seen = dates.size() == 1 ? slowestStartingOn(dates.first()) : bySpacing(dates);
        return dates.size() < ENOUGH_DATES ? byName(indicator).orElse(seen) : seen;
    }

    private static Frequency bySpacing(NavigableSet<LocalDate> dates) {
        long closest = Long.MAX_VALUE;
        LocalDate previous = dates.first();
        for (LocalDate date : dates.tailSet(previous, false)) {
            closest = Math.min(closest, ChronoUnit.DAYS.between(previous, date));
            previous = date;
        }
        // A weekly survey moves a day or two around holidays.
        if (closest < 5) {
            return Frequency.DAILY;
        }
        if (closest < 28) {
            return closest < 12 ? Frequency.WEEKLY : Frequency.BIWEEKLY;
        }
        if (closest < 181) {
            return closest < 89 ? Frequency.MONTHLY : Frequency.QUARTERLY;
        }
        return closest < 365 ? Frequency.SEMIANNUAL : Frequency.ANNUAL;
    }

    /** A slower frequency means a later estimate, so this guess errs away from look-ahead. */
    private static Frequency slowestStartingOn(LocalDate date) {
        if (date.getDayOfMonth() != 1) {
            return Frequency.WEEKLY;
        }
        if (date.getMonthValue() == 1) {
            return Frequency.ANNUAL;
        }
        return date.getMonthValue() % 3 == 1 ? Frequency.QUARTERLY : Frequency.MONTHLY;
    }
}
