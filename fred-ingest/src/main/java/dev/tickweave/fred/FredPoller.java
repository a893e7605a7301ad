package dev.tickweave.fred;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.macro.MacroJson;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.settings.Source;
import dev.tickweave.core.settings.sources.FredSettings;
import dev.tickweave.core.time.Micros;
import dev.tickweave.polling.Fetcher;
import dev.tickweave.polling.Outcome;
import dev.tickweave.polling.Parts;
import dev.tickweave.polling.PollFailure;
import dev.tickweave.polling.Poller;
import dev.tickweave.polling.RecordSender;
import dev.tickweave.polling.Reply;
import dev.tickweave.recordings.macro.FredCsv;
import dev.tickweave.recordings.macro.FredReply;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Reads a trailing window of each series, one request a series. It remembers nothing: the enricher drops repeats. */
final class FredPoller implements Poller {
    private final FredSettings settings;
    private final Fetcher fetcher;
    private final Clock clock;

    FredPoller(FredSettings settings, Fetcher fetcher, Clock clock) {
        this.settings = settings;
        this.fetcher = fetcher;
        this.clock = clock;
    }

    @Override
    public Source source() {
        return Source.FRED;
    }

    @Override
    public Duration interval() {
        return settings.interval();
    }

    @Override
    public Outcome poll(RecordSender sender) {
        // From the start of a year, so that the window holds whole periods and moves only once a year.
        String from = Micros.toDate(Micros.now(clock) - Micros.of(settings.history()))
                .withDayOfYear(1)
                .toString();
        Parts<List<MacroValue>> series = Parts.attempt(
                settings.series(),
                id -> id,
                id -> settings.key().map(key -> fromApi(id, from, key)).orElseGet(() -> fromCsv(id, from)));
        long known = Micros.now(clock) + RecordSender.KNOWN_AHEAD_MICROS;
        List<MacroValue> values = series.results().stream()
                .flatMap(List::stream)
                .map(value -> value.polledAt(known))
                .toList();
        sender.send(values.stream()
                .map(value -> RecordSender.record(Topics.FRED, value.indicator(), MacroJson.toBytes(value)))
                .toList());
        Long newest = values.stream()
                .map(value -> Micros.startOf(value.date()))
                .max(Comparator.naturalOrder())
                .orElse(null);
        return new Outcome(!series.results().isEmpty(), values.size(), newest, series.failures(), null);
    }

    private List<MacroValue> fromCsv(String id, String from) {
        Reply reply = fetcher.get(settings.csvUrl(), FredApi.class, api -> api.csv(id, from));
        if (reply.status() != 200) {
            String hint = reply.status() == 404 || reply.status() == 400 ? "; check the series id" : "";
            throw PollFailure.ofStatus(reply.status(), "HTTP " + reply.status() + hint);
        }
        return FredCsv.readDownload(id, new String(reply.body(), UTF_8));
    }

    private List<MacroValue> fromApi(String id, String from, String key) {
        // No period was released before it began, so a window that opens with the first one clips no release day.
        Reply reply = fetcher.getWithKey(
                settings.apiUrl(), FredApi.class, api -> api.observations(key, id, from, from, "9999-12-31"));
        if (reply.status() == 400 && !isAboutKey(reply)) {
            // The archive lacks some series, and has too many vintages of others.
            reply = fetcher.getWithKey(
                    settings.apiUrl(), FredApi.class, api -> api.observations(key, id, from, null, null));
        }
        if (reply.status() != 200) {
            String said = errorOf(reply).replace(key, "***").replace(URLEncoder.encode(key, UTF_8), "***");
            String hint = isAboutKey(reply) ? "FRED_API_KEY was refused, " : "";
            throw PollFailure.ofStatus(reply.status(), (hint + "HTTP " + reply.status() + " " + said).strip());
        }
        return FredReply.read(id, reply.json().orElseThrow(() -> Refusal.NOT_JSON.because("it is not a JSON object")));
    }

    /** FRED answers a bad key with 400, like any other bad parameter. */
    private static boolean isAboutKey(Reply reply) {
        return errorOf(reply).toLowerCase(Locale.ROOT).replace(' ', '_').contains("api_key");
    }

    private static String errorOf(Reply reply) {
        return reply.json().flatMap(FredReply::error).orElse("");
    }
}
