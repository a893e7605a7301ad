package dev.tickweave.history.backfill;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.settings.sources.FredSettings;
import dev.tickweave.recordings.TopicRecord;
import dev.tickweave.recordings.macro.FredCsv;
import dev.tickweave.recordings.macro.FredPages;
import dev.tickweave.venues.protocol.Hosts;
import dev.tickweave.venues.protocol.Http;
import dev.tickweave.venues.protocol.VenueException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/** Reads FRED's series as far back as a backfill reaches, so that its first candle has macro values too. */
final class MacroBackfill {
    /** The value known on a day may be that of a period which began over a year before. */
    private static final long YEARS_BEFORE = 2;

    /** FRED refuses more than two requests a second. */
    private static final Duration BETWEEN_REQUESTS = Duration.ofMillis(550);

    private final FredSettings settings;
    private final Http http;
    private long requests;

    MacroBackfill(FredSettings settings, Http http) {
        this.settings = settings;
        this.http = http;
    }

    /** A series that cannot be had is a note, since the candles are what was asked for. */
    void run(LocalDate firstDay, BackfillOutput output) {
        LocalDate from = firstDay.minusYears(YEARS_BEFORE).withDayOfYear(1);
        for (String series : settings.series()) {
            try {
                read(series, from).forEach(value -> output.send(TopicRecord.of(value)));
            } catch (VenueException | RefusedException e) {
                output.say("FRED's " + series + " was not read: " + e.getMessage() + ". Run backfill again to add it");
            }
        }
        output.flush();
    }

    private List<MacroValue> read(String series, LocalDate from) {
        if (settings.key().isEmpty()) {
            return FredCsv.readDownload(
                    series,
                    get(settings.csvUrl(), "?id=" + series + "&cosd=" + from).body());
        }
        String query = "?series_id=" + series + "&file_type=json&observation_start=" + from + "&api_key="
                + URLEncoder.encode(settings.key().get(), UTF_8);
        try {
            return pages(series, query + "&realtime_start=" + from + "&realtime_end=9999-12-31");
        } catch (VenueException e) {
            if (!e.isPermanent()) {
                throw e;
            }
            // FRED keeps no release days for some series, and refuses to list too many of others.
            return pages(series, query);
        }
    }

    private List<MacroValue> pages(String series, String query) {
        return FredPages.read(
                series,
                offset -> get(settings.apiUrl(), query + "&offset=" + offset).json());
    }

    private Http.Reply get(URI endpoint, String query) {
        if (requests++ > 0) {
            LockSupport.parkNanos(BETWEEN_REQUESTS.toNanos());
        }
        Http.Reply reply = http.get(Hosts.join(endpoint, query), Map.of());
        if (reply.status() != HttpURLConnection.HTTP_OK) {
            String reason = "HTTP " + reply.status();
            throw reply.status() == HttpURLConnection.HTTP_BAD_REQUEST
                    ? VenueException.permanent(reason)
                    : VenueException.passing(reason);
        }
        return reply;
    }
}
