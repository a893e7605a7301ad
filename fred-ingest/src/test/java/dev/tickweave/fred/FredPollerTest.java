package dev.tickweave.fred;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.macro.KnownBy;
import dev.tickweave.core.macro.MacroJson;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.sources.FredSettings;
import dev.tickweave.core.table.SourceStatus;
import dev.tickweave.core.time.Micros;
import dev.tickweave.polling.Fetcher;
import dev.tickweave.polling.Outcome;
import dev.tickweave.polling.RecordSender;
import dev.tickweave.testkit.StubSite;
import dev.tickweave.testkit.StubSite.Answer;
import io.quarkus.test.junit.QuarkusTest;
import io.vertx.core.Vertx;
import jakarta.inject.Inject;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class FredPollerTest {
    private static final Clock CLOCK = Clock.fixed(Instant.parse("2024-08-02T12:00:00Z"), ZoneOffset.UTC);
    private static final String TODAY = "2024-08-02";
    private static final String API = "/fred/series/observations";
    private static final String KEY = "0123456789abcdef0123456789abcdef";

    private final StubSite fred = new StubSite();
    private final List<MacroValue> sent = new CopyOnWriteArrayList<>();

    private final RecordSender sender = new RecordSender(record -> {
        sent.add(MacroJson.read(record.value()));
        return CompletableFuture.completedFuture(null);
    });

    @Inject
    Vertx vertx;

    @AfterEach
    void stopSite() {
        fred.close();
    }

    @Test
    void unknownSeriesIsNamedAndTheOthersGoOn() {
        fred.on(
                "/graph/fredgraph.csv",
                request -> request.query().get("id").equals("UNRATE")
                        ? Answer.of(200, "observation_date,UNRATE\n2024-01-01,3.7\n2024-07-01,4.3\n")
                        : Answer.of(404, "<html>"));
        Outcome outcome = poll("nope,UNRATE", "");
        assertThat(outcome.state()).isEqualTo(SourceStatus.State.DEGRADED);
        assertThat(outcome.detail()).isEqualTo("NOPE: HTTP 404; check the series id");
        assertThat(sent)
                .extracting(value -> value.knownBy() + " " + Micros.toIso(value.knownMicros()))
                .containsExactly("ESTIMATE 2024-02-02T13:30:00Z", "SIGHTING 2024-08-02T12:00:05Z");
    }

    @Test
    void keyedPollAsksForAWindowThatClipsNoRelease() {
        fred.on(API, request -> Answer.of(200, """
                {"realtime_start":"2021-01-01","realtime_end":"9999-12-31","observations":[
                {"realtime_start":"2024-07-05","realtime_end":"9999-12-31","date":"2024-06-01","value":"4.1"}]}"""));
        assertThat(poll("UNRATE", KEY).state()).isEqualTo(SourceStatus.State.UP);
        assertThat(fred.requests().get(0).query())
                .containsAllEntriesOf(Map.of(
                        "file_type",
                        "json",
                        "observation_start",
                        "2021-01-01",
                        "realtime_start",
                        "2021-01-01",
                        "api_key",
                        KEY));
        assertThat(Micros.toIso(sent.get(0).knownMicros())).isEqualTo("2024-07-05T12:30:00Z");
    }

    @Test
    void seriesThatTheArchiveLacksIsReadWithoutReleaseDays() {
        fred.on(
                API,
                request -> request.query().containsKey("realtime_start")
                        ? Answer.of(
                                400, "{\"error_code\":400,\"error_message\":\"The series does not exist in ALFRED\"}")
                        : Answer.of(200, """
                        {"realtime_start":"2024-08-02","realtime_end":"2024-08-02","observations":[
                        {"realtime_start":"2024-08-02","realtime_end":"2024-08-02","date":"2024-06-03","value":"5283"}]}"""));
        assertThat(poll("SP500", KEY).state()).isEqualTo(SourceStatus.State.UP);
        assertThat(sent).extracting(MacroValue::knownBy).containsExactly(KnownBy.ESTIMATE);
    }

    @Test
    void refusedKeyIsReportedAndNeverRepeated() {
        fred.on(
                API,
                request -> Answer.of(
                                400, "{\"error_code\":400,\"error_message\":\"api_key " + KEY + " is not registered\"}")
                        .with("Content-Type", "text/xml"));
        Outcome outcome = poll("UNRATE", KEY);
        assertThat(outcome.state()).isEqualTo(SourceStatus.State.DOWN);
        assertThat(outcome.detail()).contains("FRED_API_KEY was refused").doesNotContain(KEY);
        assertThat(fred.requests()).hasSize(1);
    }

    @Test
    void everyPageIsRead() {
        fred.on(
                API,
                request -> Answer.of(
                        200,
                        request.query().get("offset").equals("0")
                                ? page(3, 0, "2021-01-01", "2024-04-01 2024-05-03", "2024-05-01 2024-06-07")
                                : page(3, 2, "2021-01-01", "2024-06-01 2024-07-05")));

        assertThat(poll("UNRATE", KEY).records()).isEqualTo(3);
        assertThat(fred.requests())
                .extracting(request -> request.query().get("offset"))
                .containsExactly("0", "2");
    }

    @Test
    void pagesThatStopShortAreAFailureAndNotAShorterSeries() {
        fred.on(API, request -> Answer.of(200, page(3, 0, "2021-01-01", "2024-04-01 2024-05-03")));

        assertThat(poll("UNRATE", KEY).detail()).endsWith("its pages stop at row 1 of 3");
        assertThat(sent).isEmpty();
    }

    @Test
    void longDailyHistoryKeepsTheReleaseDaysOfItsRecentYears() {
        fred.on(API, request -> switch (request.query().getOrDefault("realtime_start", TODAY)) {
            case TODAY -> Answer.of(200, page(2, 0, TODAY, "2010-06-01 " + TODAY, "2024-06-03 " + TODAY));
            case "2018-01-01" -> Answer.of(200, page(1, 0, "2018-01-01", "2024-06-03 2024-06-04"));
            default -> Answer.of(400, "{\"error_code\":400,\"error_message\":\"Too many vintage dates\"}");
        });

        poller("DGS10", KEY, "7000d").poll(sender);

        assertThat(sent)
                .extracting(value -> value.date() + " " + value.knownBy())
                .containsExactly("2010-06-01 ESTIMATE", "2024-06-03 RELEASE");
    }

    @Test
    void thirdRequestWaitsASecondAndARetryAsksOnlyForWhatFailed() {
        List<Long> arrivals = new CopyOnWriteArrayList<>();
        fred.on("/graph/fredgraph.csv", request -> {
            arrivals.add(System.nanoTime());
            String id = request.query().get("id");
            return id.equals("B") && arrivals.size() <= 3
                    ? Answer.of(500, "")
                    : Answer.of(200, "DATE," + id + "\n2024-01-01,1\n");
        });
        FredPoller poller = poller("A,B,C", "", "1095d");

        assertThat(poller.poll(sender).isWorthRetrying()).isTrue();
        assertThat(poller.poll(sender).state()).isEqualTo(SourceStatus.State.UP);

        assertThat(Duration.ofNanos(arrivals.get(2) - arrivals.get(0))).isGreaterThanOrEqualTo(Duration.ofSeconds(1));
        assertThat(fred.requests()).hasSize(4);
        assertThat(sent).extracting(MacroValue::indicator).containsExactlyInAnyOrder("A", "B", "C");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "/", "/fred", "/fred/series/observations"})
    void addressMayBeABaseOrTheEndpoint(String path) {
        Settings settings = new Settings(Map.of("TICKWEAVE_FRED_API_URL", fred.url(path)));
        assertThat(FredSettings.from(settings).apiUrl()).hasToString(fred.url(API));
    }

    @ParameterizedTest
    @CsvSource({
        "TICKWEAVE_FRED_SERIES, DGS10&x=1",
        "TICKWEAVE_FRED_HISTORY, 90000d",
        "TICKWEAVE_FRED_URL, fred",
        "FRED_API_KEY, a b"
    })
    void wrongSettingIsNamed(String name, String value) {
        assertThatThrownBy(() -> FredSettings.from(new Settings(Map.of(name, value))))
                .isInstanceOf(SettingException.class)
                .hasMessageStartingWith(name);
    }

    private static String page(int count, int offset, String window, String... datesAndVintages) {
        return "{\"realtime_start\":\"%s\",\"realtime_end\":\"%s\",\"count\":%d,\"offset\":%d,\"observations\":[%s]}"
                .formatted(
                        window,
                        window.equals(TODAY) ? TODAY : "9999-12-31",
                        count,
                        offset,
                        Stream.of(datesAndVintages)
                                .map(row -> row.replaceFirst(
                                        "(.+) (.+)", "{\"date\":\"$1\",\"realtime_start\":\"$2\",\"value\":\"1\"}"))
                                .collect(Collectors.joining(",")));
    }

    private Outcome poll(String series, String key) {
        return poller(series, key, "1095d").poll(sender);
    }

    private FredPoller poller(String series, String key, String history) {
        FredSettings settings = FredSettings.from(new Settings(Map.of(
                "TICKWEAVE_FRED_SERIES",
                series,
                "FRED_API_KEY",
                key,
                "TICKWEAVE_FRED_HISTORY",
                history,
                "TICKWEAVE_FRED_URL",
                fred.url(""),
                "TICKWEAVE_FRED_API_URL",
                fred.url(""))));
        return new FredPoller(settings, new Fetcher(vertx, CLOCK, Duration.ofSeconds(30)), CLOCK);
    }
}
