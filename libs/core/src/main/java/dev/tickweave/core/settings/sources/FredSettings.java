package dev.tickweave.core.settings.sources;

import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.settings.PollSettings;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.Source;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * The variables of fred-ingest.
 *
 * @param key with one, values come from the API with their release days; without, from the CSV link
 * @param history how far back each poll reads, which is also how far back it notices a revision
 */
public record FredSettings(
        boolean enabled,
        List<String> series,
        Optional<String> key,
        URI csvUrl,
        URI apiUrl,
        Duration interval,
        Duration history,
        PollSettings polls) {
    private static final String SERIES = "TICKWEAVE_FRED_SERIES";
    private static final String HISTORY = "TICKWEAVE_FRED_HISTORY";

    /** At two requests a second, this many take a minute or two. */
    private static final int MOST_SERIES = 50;

    private static final int MOST_DAYS = 36_500;

    public static FredSettings from(Settings settings) {
        Duration history = settings.duration(HISTORY, Duration.ofDays(1_095));
        if (history.toDays() < 1 || history.toDays() > MOST_DAYS) {
            throw new SettingException(HISTORY + " must be from 1d to " + MOST_DAYS + "d");
        }
        return new FredSettings(
                Source.enabled(settings).contains(Source.FRED),
                series(settings),
                PollSettings.key(settings, "FRED_API_KEY"),
                PollSettings.endpoint(
                        settings, "TICKWEAVE_FRED_URL", "https://fred.stlouisfed.org", "/graph/fredgraph.csv"),
                PollSettings.endpoint(
                        settings, "TICKWEAVE_FRED_API_URL", "https://api.stlouisfed.org", "/fred/series/observations"),
                settings.duration("TICKWEAVE_FRED_INTERVAL", Duration.ofDays(1)),
                history,
                PollSettings.from(settings));
    }

    private static List<String> series(Settings settings) {
        List<String> ids = settings.list(SERIES, "FEDFUNDS,DGS10,CPIAUCSL,UNRATE").stream()
                .map(id -> id.toUpperCase(Locale.ROOT))
                .distinct()
                .toList();
        if (ids.isEmpty() || ids.size() > MOST_SERIES) {
            throw new SettingException(SERIES + " must list from 1 to " + MOST_SERIES + " series");
        }
        for (String id : ids) {
            if (!id.matches("\\w{1,64}")) {
                throw new SettingException(
                        SERIES + " holds " + RefusedException.quote(id) + ", which is no id such as DGS10");
            }
        }
        return ids;
    }

    @Override
    public String toString() {
        return "FRED " + series;
    }
}
