package dev.tickweave.history.backfill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.candle.Width;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.sources.FredSettings;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.recordings.TopicRecord;
import dev.tickweave.testkit.LoopbackArchive;
import dev.tickweave.testkit.Samples;
import dev.tickweave.testkit.StubSite;
import dev.tickweave.venues.backfill.Dataset;
import dev.tickweave.venues.backfill.HistoryAccess;
import dev.tickweave.venues.backfill.VenueHistory;
import dev.tickweave.venues.binance.BinanceKlines;
import dev.tickweave.venues.coinbase.CoinbaseCandles;
import dev.tickweave.venues.protocol.Http;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Backfills against a loopback archive, into a list. */
class BackfillTest {
    private static final Instrument BTC = new Instrument("binance", "BTCUSDT");
    private static final Clock NOW = Clock.fixed(Instant.parse("2024-03-03T02:30:00Z"), ZoneOffset.UTC);
    private static final String MONTHLY = "/data/spot/monthly/klines/BTCUSDT/1h/BTCUSDT-1h-";
    private static final String DAILY = "/data/spot/daily/klines/BTCUSDT/1h/BTCUSDT-1h-";

    private final StubSite site = new StubSite();
    private final List<TopicRecord> sent = new ArrayList<>();
    private final List<String> said = new ArrayList<>();
    private final Map<String, String> variables = new HashMap<>(Map.of(
            "TICKWEAVE_BINANCE_ARCHIVE_URL", site.url(""),
            "TICKWEAVE_BINANCE_REST_URL", site.url(""),
            "TICKWEAVE_COINBASE_REST_URL", site.url("")));

    @TempDir
    Path folder;

    private LakeReader lake;
    private Backfill backfill;

    @BeforeEach
    void open() {
        lake = LakeReader.open(LakeSettings.from(
                new Settings(Map.of("LAKEHOUSE_PATH", folder.resolve("lake").toString()))));
        StoredReports stored = new StoredReports(() -> lake);
        BackfillOutput output = new BackfillOutput() {
            @Override
            public void send(TopicRecord record) {
                if (record.candle() == null || stored.offer(record.candle()) == StoredReports.Verdict.NEW) {
                    sent.add(record);
                }
            }

            @Override
            public void flush() {}

            @Override
            public void say(String message) {
                said.add(message);
            }

            @Override
            public void progress(String work, double share) {
                assertThat(share).isBetween(0.0, 1.0);
            }
        };
        backfill = new Backfill(folder, lake, stored, output, new Retries(Duration.ofMillis(1), said::add), NOW);
    }

    @AfterEach
    void close() {
        site.close();
        lake.close();
    }

    @Test
    void monthsComeInMonthlyFilesDaysInDailyOnesAndTheLastHoursOverRest() throws Exception {
        publish(MONTHLY + "2024-02.zip", zip(klines("2024-02-10", "2024-03-01")));
        publish(DAILY + "2024-03-01.zip", zip(klines("2024-03-01", "2024-03-02")));
        serveKlinesFrom("2024-02-10");

        assertThat(candles("2020-01-01")).isEqualTo("530 downloaded, 0 already stored");

        assertThat(sent.stream().map(record -> record.candle().startMicros()).sorted())
                .containsExactlyElementsOf(
                        hours("2024-02-10", "2024-03-03T02:00Z").boxed().toList());
        assertThat(said)
                .containsExactly(
                        "BTCUSDT 1h candles: 36,554 to download, about 1.8 MB",
                        "BTCUSDT 1h candles: binance has none before 2024-02-10T00:00:00Z, which may be the listing");
        assertThat(asked(DAILY + "2023")).isEmpty();
        assertThat(asked("/api/v3/klines")).hasSizeLessThan(8);
    }

    @Test
    void aSecondRunDownloadsNothingEvenWhereTheVenueHasAnOutage() throws Exception {
        publish(
                MONTHLY + "2024-02.zip",
                zip(klines("2024-02-01", "2024-02-07T05:00Z") + klines("2024-02-07T08:00Z", "2024-03-01")));
        serveKlinesFrom("2024-03-01");
        candles("2024-02-01");
        int requests = site.requests().size();

        assertThat(candles("2024-02-01")).isEqualTo("0 downloaded, 743 already stored");
        assertThat(site.requests()).hasSize(requests);
        assertThat(said)
                .last()
                .asString()
                .endsWith("has 3 missing, between 2024-02-07T05:00:00Z and 2024-02-07T08:00:00Z");
    }

    @Test
    void aDamagedFileIsFetchedAgainAndNoneOfItIsStored() throws Exception {
        byte[] good = zip(klines("2024-03-01", "2024-03-02"));
        publish(DAILY + "2024-03-01.zip", good);
        Deque<byte[]> replies =
                new ArrayDeque<>(List.of(zip(klines("2024-03-01", "2024-03-02").replace(",11,", ",12,")), good));
        site.on(DAILY + "2024-03-01.zip", request -> new StubSite.Answer(200, replies::remove, Map.of()));

        candles("2024-03-01", "2024-03-02");

        assertThat(sent).hasSize(24).allMatch(record -> record.candle().close().intValue() == 11);
        assertThat(said).contains("BTCUSDT-1h-2024-03-01.zip: it does not match its checksum. Trying again");
    }

    @Test
    void aFileThatStaysDamagedFailsTheRequest() throws IOException {
        publish(DAILY + "2024-03-01.zip", zip(klines("2024-03-01", "2024-03-02")));
        site.on(DAILY + "2024-03-01.zip", request -> StubSite.Answer.of(200, "<html>Sign in</html>"));

        assertThatThrownBy(() -> candles("2024-03-01", "2024-03-02"))
                .hasMessageEndingWith("does not match its checksum");
        assertThat(sent).isEmpty();
    }

    @Test
    void aLaterRunFetchesOnlyTheRestOfAFile() throws Exception {
        byte[] whole = zip(klines("2024-03-01", "2024-03-02"));
        String path = DAILY + "2024-03-01.zip";
        publish(path, whole);
        site.on(
                path,
                request -> request.headers().containsKey("range")
                        ? StubSite.Answer.of(503, "")
                        : new StubSite.Answer(200, () -> Arrays.copyOf(whole, 100), Map.of()));
        site.on(path + ".CHECKSUM", request -> StubSite.Answer.of(503, ""));
        assertThatThrownBy(() -> candles("2024-03-01", "2024-03-02")).hasMessageEndingWith("HTTP 503");

        publish(path, whole);
        site.on(
                path,
                request -> new StubSite.Answer(
                        "bytes=100-".equals(request.headers().get("range")) ? 206 : 500,
                        () -> Arrays.copyOfRange(whole, 100, whole.length),
                        Map.of()));

        assertThat(candles("2024-03-01", "2024-03-02")).startsWith("24 downloaded");
    }

    @Test
    void aRateLimitIsWaitedOut() throws Exception {
        List<Long> times = new CopyOnWriteArrayList<>();
        site.on("/products/BTC-USD/candles", request -> {
            times.add(System.nanoTime());
            return times.size() == 1
                    ? StubSite.Answer.of(429, "").with("Retry-After", "1")
                    : StubSite.Answer.of(200, "[[1709254800,9,12,10,11,5],[1709251200,13,12,10,11,5]]");
        });

        backfill.send(
                request(new Instrument("coinbase", "BTC-USD"), Dataset.CANDLES, "2024-03-01", "2024-03-01T02:00Z"),
                CoinbaseCandles.from(access()));

        assertThat(Duration.ofNanos(times.get(1) - times.get(0))).isGreaterThan(Duration.ofMillis(990));
        assertThat(asked("/products").get(1).query())
                .isEqualTo(
                        Map.of("granularity", "3600", "start", "2024-03-01T00:00:00Z", "end", "2024-03-01T01:59:59Z"));
        assertThat(Arrays.asList(sent.get(0).candle().toRow()).subList(5, 10)).hasToString("[10, 12, 9, 11, 5]");
        assertThatThrownBy(() -> SignalJson.read(sent.get(1).value())).hasMessage("high 12 is under low 13");
    }

    @Test
    void settingOnlyTheArchiveTurnsOffThePublicRestHost() throws IOException {
        variables.remove("TICKWEAVE_BINANCE_REST_URL");
        publish(DAILY + "2024-03-01.zip", zip(klines("2024-03-01", "2024-03-02")));
        Http unreachable = (url, headers) -> {
            throw new AssertionError("Asked " + url);
        };
        VenueHistory venue = BinanceKlines.spot(
                new HistoryAccess(new Settings(variables), unreachable, Clock.systemUTC(), said::add));

        assertThatThrownBy(() -> backfill.send(request(BTC, Dataset.CANDLES, "2024-03-01", "2024-03-03"), venue))
                .hasMessageEndingWith("TICKWEAVE_BINANCE_ARCHIVE_URL is set, but TICKWEAVE_BINANCE_REST_URL is not");
        assertThat(sent).hasSize(24);
    }

    @Test
    void anUnknownSymbolIsAFailure() {
        site.on("/api/v3/klines", request -> StubSite.Answer.of(400, "{\"code\":-1121,\"msg\":\"Invalid symbol.\"}"));

        assertThatThrownBy(() -> candles("2024-03-01")).hasMessageEndingWith("Binance has no such symbol");
    }

    @Test
    void tradesBeforeTheListingAreANoteButADayLackingAfterItIsAFailure() throws Exception {
        publish(
                "/data/spot/daily/trades/BTCUSDT/BTCUSDT-trades-2024-02-03.zip",
                zip("7,10,1,10,1706918400500,True,True\n"));

        assertThat(trades("2024-02-01", "2024-02-04")).isEqualTo("1 file downloaded");
        assertThat(said).last().asString().contains("none before 2024-02-03");
        assertThat(sent).singleElement().extracting(TopicRecord::topic).isEqualTo(Topics.TRADES);
        assertThatThrownBy(() -> trades("2024-02-03", "2024-02-05")).hasMessageEndingWith("no file for 2024-02-04");
    }

    @Test
    void binancesOwnFileMatchesItsOwnChecksum() throws Exception {
        for (String name : List.of("BTCUSDT-1m-2020-01-01.zip", "BTCUSDT-1m-2020-01-01.zip.CHECKSUM")) {
            byte[] real = Files.readAllBytes(Samples.path("binance_vision/" + name));
            site.on(
                    "/data/spot/daily/klines/BTCUSDT/1m/" + name,
                    request -> new StubSite.Answer(200, () -> real, Map.of()));
        }
        BackfillRequest day = new BackfillRequest(BTC, Dataset.CANDLES, Width.M1, at("2020-01-01"), at("2020-01-02"));

        assertThat(backfill.send(day, BinanceKlines.spot(access()))).isEqualTo("1,440 downloaded, 0 already stored");
        assertThat(said).hasSize(1);
    }

    @Test
    void fredIsReadFromBeforeTheFirstCandle() {
        site.on(
                "/graph/fredgraph.csv",
                request -> StubSite.Answer.of(200, "observation_date,DGS10\n2017-01-03,2.45\n"));
        FredSettings fred = FredSettings.from(
                new Settings(Map.of("TICKWEAVE_FRED_URL", site.url(""), "TICKWEAVE_FRED_SERIES", "DGS10")));

        backfill.sendMacro(fred, new UrlHttp(), at("2018-06-01"));

        assertThat(asked("/graph").get(0).query()).containsEntry("cosd", "2016-01-01");
        assertThat(sent).singleElement().extracting(TopicRecord::topic).isEqualTo(Topics.FRED);
    }

    private String candles(String from) throws IOException, InterruptedException {
        return backfill.send(
                new BackfillRequest(BTC, Dataset.CANDLES, Width.H1, at(from), Long.MAX_VALUE),
                BinanceKlines.spot(access()));
    }

    private String candles(String from, String to) throws IOException, InterruptedException {
        return backfill.send(request(BTC, Dataset.CANDLES, from, to), BinanceKlines.spot(access()));
    }

    private String trades(String from, String to) throws IOException, InterruptedException {
        return backfill.send(request(BTC, Dataset.TRADES, from, to), BinanceKlines.spot(access()));
    }

    private HistoryAccess access() {
        return new HistoryAccess(new Settings(variables), new UrlHttp(), Clock.systemUTC(), said::add);
    }

    private List<StubSite.Request> asked(String pathStart) {
        return site.requests().stream()
                .filter(request -> request.path().startsWith(pathStart))
                .toList();
    }

    private void publish(String path, byte[] file) {
        LoopbackArchive.publish(site, path, file);
    }

    private void serveKlinesFrom(String listing) {
        LoopbackArchive.serveKlines(site, Micros.toInstant(at(listing)), NOW.instant());
    }

    private static BackfillRequest request(Instrument instrument, Dataset dataset, String from, String to) {
        return new BackfillRequest(instrument, dataset, Width.H1, at(from), at(to));
    }

    private static LongStream hours(String from, String to) {
        return LongStream.iterate(at(from), time -> time < at(to), time -> time + Micros.HOUR);
    }

    private static String klines(String from, String to) {
        return LoopbackArchive.klines(Duration.ofHours(1), Micros.toInstant(at(from)), Micros.toInstant(at(to)));
    }

    private static byte[] zip(String csv) {
        return LoopbackArchive.zip(csv);
    }

    private static long at(String time) {
        return Times.parse("time", time);
    }
}
