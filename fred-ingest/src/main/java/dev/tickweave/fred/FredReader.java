package dev.tickweave.fred;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.settings.sources.FredSettings;
import dev.tickweave.polling.Fetcher;
import dev.tickweave.polling.PollFailure;
import dev.tickweave.polling.Reply;
import dev.tickweave.recordings.macro.FredCsv;
import dev.tickweave.recordings.macro.FredPages;
import dev.tickweave.recordings.macro.FredReply;
import java.net.URLEncoder;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads one series from FRED: with its release days if there is a key, and as CSV if not. Any thread may call it. */
final class FredReader {
    private static final String LAST_VINTAGE = "9999-12-31";

    /** FRED refuses a window with over 2,000 vintages, which a daily series reaches in eight years. */
    private static final int YEARS_OF_DAILY_VINTAGES = 6;

    private final FredSettings settings;
    private final Fetcher fetcher;
    private final RateLimit limit = new RateLimit();

    FredReader(FredSettings settings, Fetcher fetcher) {
        this.settings = settings;
        this.fetcher = fetcher;
    }

    List<MacroValue> read(String id, LocalDate from, LocalDate today) {
        return settings.key().isPresent() ? fromApi(id, from, today) : fromCsv(id, from);
    }

    private List<MacroValue> fromCsv(String id, LocalDate from) {
        Reply reply =
                limit.inTurn(() -> fetcher.get(settings.csvUrl(), FredApi.class, api -> api.csv(id, from.toString())));
        if (reply.status() != 200) {
            String hint = reply.status() == 404 || reply.status() == 400 ? "; check the series id" : "";
            throw PollFailure.ofStatus(reply.status(), "HTTP " + reply.status() + hint);
        }
        return FredCsv.readDownload(id, new String(reply.body(), UTF_8));
    }

    /** The archive lacks some series, and has too many vintages of others, whose recent ones it may still give. */
    private List<MacroValue> fromApi(String id, LocalDate from, LocalDate today) {
        LocalDate recent = today.minusYears(YEARS_OF_DAILY_VINTAGES).withDayOfYear(1);
        return vintages(id, from).orElseGet(() -> {
            List<MacroValue> dated =
                    from.isBefore(recent) ? vintages(id, recent).orElse(List.of()) : List.of();
            Stream<MacroValue> undated = FredPages.read(id, offset -> json(ask(id, from, null, offset))).stream()
                    .filter(value -> dated.isEmpty() || value.date().isBefore(recent));
            return Stream.concat(undated, dated.stream()).toList();
        });
    }

    /** No period was released before it began, so a window that opens with the first one clips no release day. */
    private Optional<List<MacroValue>> vintages(String id, LocalDate from) {
        IntFunction<Reply> page = offset -> ask(id, from, from.toString(), offset);
        Reply first = page.apply(0);
        return first.status() == 400 && !isAboutKey(first)
                ? Optional.empty()
                : Optional.of(FredPages.read(id, offset -> json(offset == 0 ? first : page.apply(offset))));
    }

    private Reply ask(String id, LocalDate from, @Nullable String firstVintage, int offset) {
        String lastVintage = firstVintage == null ? null : LAST_VINTAGE;
        return limit.inTurn(() -> fetcher.getWithKey(
                settings.apiUrl(),
                FredApi.class,
                api -> api.observations(key(), id, from.toString(), firstVintage, lastVintage, offset)));
    }

    private JsonNode json(Reply reply) {
        if (reply.status() != 200) {
            String said = errorOf(reply).replace(key(), "***").replace(URLEncoder.encode(key(), UTF_8), "***");
            String hint = isAboutKey(reply) ? "FRED_API_KEY was refused, " : "";
            throw PollFailure.ofStatus(reply.status(), (hint + "HTTP " + reply.status() + " " + said).strip());
        }
        return reply.json().orElseThrow(() -> Refusal.NOT_JSON.because("it is not a JSON object"));
    }

    private String key() {
        return settings.key().orElseThrow();
    }

    /** FRED answers a bad key with 400, like any other bad parameter. */
    private static boolean isAboutKey(Reply reply) {
        return errorOf(reply).toLowerCase(Locale.ROOT).replace(' ', '_').contains("api_key");
    }

    private static String errorOf(Reply reply) {
        return reply.json().flatMap(FredReply::error).orElse("");
    }
}
