package dev.tickweave.dashboard;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.BoundingBox;
import dev.tickweave.testkit.ServiceProcess;
import dev.tickweave.testkit.TestDatabase;
import dev.tickweave.testkit.Tools;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The page in real Chromium. Any console message or script error fails the test. */
class PageIT {
    private static final Instant RECORDED = Instant.parse("2019-04-01T12:00:00Z");
    private static final String MARKUP =
            "<img src=x onerror=document.title='taken'><script>alert(1)</script> &amp; <b>bold</b>";

    private static TestDatabase database;
    private static ServiceProcess dashboard;
    private static Playwright playwright;
    private static Browser browser;

    private final List<String> complaints = new ArrayList<>();
    private Page page;

    @BeforeAll
    static void start() throws IOException {
        Path chromium = Tools.path("chromium", "chromium-browser", "google-chrome");
        database = TestDatabase.start();
        dashboard = ServiceProcess.start("dashboard", database.env());
        Fixtures.migrate(database.url());
        playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        browser = playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(chromium)
                        .setArgs(List.of(
                                "--disable-gpu",
                                "--disable-quic",
                                "--disable-background-networking",
                                "--disable-component-update",
                                "--disable-sync")));
        PlaywrightAssertions.setDefaultAssertionTimeout(30_000);
        dashboard.awaitReady();
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable part : new AutoCloseable[] {playwright, dashboard, database}) {
            if (part != null) {
                part.close();
            }
        }
    }

    @BeforeEach
    void openAnEmptyTab() {
        sql("""
                truncate candles, enriched_trades, news, news_impact, alerts, macro, gaps, dead_letters, sources;
                truncate derivatives, funding, liquidations, forecasts;
                drop table if exists country_stats; delete from tickweave_tables where name = 'country_stats'""");
        page = browser.newPage(
                new Browser.NewPageOptions().setViewportSize(1280, 800).setTimezoneId("Asia/Kolkata"));
        page.onConsoleMessage(message -> complaints.add(message.text()));
        page.onPageError(complaints::add);
    }

    @AfterEach
    void theConsoleStaysEmpty() {
        page.close();
        Assertions.assertThat(complaints).isEmpty();
    }

    @Test
    void anEmptyStoreSaysWhatToDoAndThenFillsInLive() throws IOException {
        page.navigate(dashboard.url("/").toString());
        assertThat(page.locator("#empty-title")).hasText("Nothing is recorded yet");
        assertThat(page.getByText("./tickweave demo")).isVisible();
        assertThat(page.locator("#simulated")).isHidden();

        Fixtures.loadMarket(database.url(), Instant.now().truncatedTo(ChronoUnit.MINUTES));
        assertThat(page.locator("#price")).hasText("4,100.00");
        assertThat(page.locator("#freshness")).hasText("Live, but RSS is down");
        assertThat(page.locator("#readout")).containsText("C4,100.00");

        sql("update candles set close = 4123.45, high = 4125 where status = 'open' and symbol = 'BTCUSDT'");
        assertThat(page.locator("#price")).hasText("4,123.45");
        assertThat(page.locator("#readout")).containsText("H4,125.00");
    }

    @Test
    void switchingInstrumentChangesTheChartTheHeadlinesAndTheAddress() throws IOException {
        openRecording();
        assertThat(page.locator("#freshness")).containsText("History, to 1 Apr 2019");
        assertThat(page.locator("#headlines li").first()).containsText("5m around+2.00%");
        page.locator(".ticker").getByText("ETHUSDT").click();
        page.locator("#widths [value='5m']").click();
        assertThat(page).hasURL(Pattern.compile("/\\?venue=binance&symbol=ETHUSDT&width=5m&to=2019-04-01T12:"));
        assertThat(page.locator("#readout")).containsText("C140.00");
        assertThat(page.locator("#headlines .title"))
                .hasText(new String[] {"Central bank leaves rates unchanged", "Ethereum upgrade is delayed"});

        page.reload();
        assertThat(page.locator("#price")).hasText("140.00");
        page.goBack();
        page.goBack();
        assertThat(page.locator("#price")).hasText("4,100.00");
    }

    @Test
    void anAlertOpensItsEvidence() throws IOException {
        openRecording();
        page.locator(".marker.alert").click();
        Locator dialog = page.locator("dialog");
        assertThat(dialog).containsText("BTCUSDT rose 2.00% in 30 s");
        assertThat(dialog.locator(".figures")).containsText("Reference price4,100.00");
        assertThat(dialog.locator(".title")).hasText("Regulator approves a spot Bitcoin fund");
        assertThat(page).hasURL(Pattern.compile("alert=spike"));
        page.keyboard().press("Escape");
        assertThat(page).not().hasURL(Pattern.compile("alert="));
        page.locator(".alert-row").press("Enter");
        assertThat(dialog).isVisible();
    }

    @Test
    void markupInAHeadlineStaysTextAndOnlyWebAddressesAreLinks() throws IOException {
        openRecording();
        sql("""
                insert into news values ('markup', $$%1$s$$, null, $$%1$s$$, 'javascript:alert(1)',
                    '2019-04-01T11:50Z', now(), -0.9, '{BTC}');
                update alerts set evidence = jsonb_build_object('summary', $$%1$s$$,
                    'headlines', (select jsonb_agg(to_jsonb(news)) from news where news_id = 'markup'))""".formatted(MARKUP));
        Locator headline = page.locator("#headlines li").first();
        assertThat(headline.locator(".title")).hasText(MARKUP);
        assertThat(headline.locator("a")).hasCount(0);
        assertThat(page.locator("#headlines a").first()).hasAttribute("href", "https://example.com/approval");

        page.locator(".marker.negative").last().hover();
        assertThat(page.locator(".tip")).containsText(MARKUP);
        page.locator(".alert-row").click();
        assertThat(page.locator("dialog .title")).hasText(MARKUP);
        assertThat(page.locator("img[src=x], body script, dialog a, dialog b, .title b"))
                .hasCount(0);
    }

    @Test
    void theKeyboardReadsCandlesAndTheMacroValuesKnownAtEach() throws IOException {
        openRecording();
        Locator chart = page.locator("#chart");
        assertThat(page.locator("#macro")).containsText("2.41%");
        for (int i = 0; i < 4; i++) {
            chart.press("ArrowLeft");
        }
        assertThat(page.locator("#readout")).containsText("1 Apr 2019 11:57 UTC");
        assertThat(page.locator("#macro")).containsText("2.39%");
        for (int i = 0; i < 17; i++) {
            chart.press("ArrowLeft");
        }
        assertThat(page.locator("#spoken")).hasText(Pattern.compile("11:40: .* incomplete"));
        chart.press("-");
        assertThat(page).hasURL(Pattern.compile("&bars=\\d+&at=2019-04-01T11:40:00Z$"));
    }

    @Test
    void draggingPansAndADateJumpsToWhatIsStored() throws IOException {
        openRecording();
        BoundingBox plot = page.locator(".u-over").boundingBox();
        page.mouse().move(plot.x + 100, plot.y + 5);
        page.mouse().down();
        page.mouse().move(plot.x + 400, plot.y + 5);
        page.mouse().up();
        assertThat(page).hasURL(Pattern.compile("to=2019-04-01T11:"));

        sql("update candles set window_start = '2019-01-15T08:00Z' where status = 'partial' and width = '1m'");
        assertThat(page.locator("#jump")).hasAttribute("min", "2019-01-15");
        page.locator("#jump").hover();
        page.locator("#jump").fill("2019-01-15");
        assertThat(page.locator("#readout")).containsText("15 Jan 2019 08:00 UTC");
        page.locator("#latest").click();
        assertThat(page.locator("#readout")).containsText("1 Apr 2019 12:00 UTC");
    }

    @Test
    void staleDataAndALostConnectionAreSaidOnAPhoneToo() throws IOException {
        Fixtures.loadMarket(
                database.url(), Instant.now().truncatedTo(ChronoUnit.MINUTES).minus(Duration.ofMinutes(10)));
        page.setViewportSize(360, 740);
        page.navigate(dashboard.url("/").toString());
        assertThat(page.locator("#freshness")).hasText("Stale");
        assertThat(page.locator("#notice")).containsText("No BTCUSDT trade has been stored for");
        assertThat(page.locator("#sources")).containsText(Pattern.compile("RSSdown for .* HTTP 503"));
        Assertions.assertThat(page.evaluate("document.documentElement.scrollWidth"))
                .isEqualTo(360);
        page.locator("#dead-letters").click();
        assertThat(page.locator("dialog")).containsText("price \"abc\" is not a number");

        dashboard.kill();
        try {
            assertThat(page.locator("#freshness")).hasText("Disconnected");
        } finally {
            dashboard.restart().awaitReady();
        }
        assertThat(page.locator("#freshness")).hasText("Stale");
        // The browser itself reports each attempt to reach the dead server.
        complaints.removeIf(complaint -> complaint.contains("net::ERR_"));
    }

    @Test
    void aSimulatedMarketIsLabelledEvenWithoutADatabase() {
        try (ServiceProcess demo = ServiceProcess.start("dashboard", Map.of("TICKWEAVE_SIMULATED", "true"))) {
            page.navigate(demo.awaitOk("/q/health/live").url("/").toString());
            assertThat(page.getByText("Simulated market", new Page.GetByTextOptions().setExact(true)))
                    .isVisible();
            assertThat(page.locator("#empty-detail")).containsText("DATABASE_URL is not set");
            page.close();
        }
    }

    @Test
    void aRollupSortsByAnyColumn() throws IOException {
        openRecording();
        page.locator("#to-rollups").click();
        Locator countries = page.locator("#rollup-rows td:first-child");
        assertThat(countries).hasText(new String[] {"Japan", "Norway", "Chile"});
        page.locator("th").getByText("avg_altitude").click();
        assertThat(countries).hasText(new String[] {"Norway", "Chile", "Japan"});
        page.locator("th").getByText("avg_altitude").press("Enter");
        assertThat(page.locator("#rollup-rows td:last-child")).hasText(new String[] {"9,100.50", "10,250.25", "–"});
        page.locator("#earlier-window").click();
        assertThat(page.locator("#rollup-window")).hasText("1 Apr 2019 11:55 to 12:00 UTC");
    }

    @Test
    void aLinkShowsTheSameInstrumentSpanAndCandleOnAnyScreenAndAnyDay() throws IOException {
        openRecording();
        page.locator("#widths [value='5m']").click();
        page.locator(".u-over").click(new Locator.ClickOptions().setPosition(400, 5));
        assertThat(page).hasURL(Pattern.compile("&at="));
        assertThat(page.locator("#download")).hasAttribute("href", Pattern.compile("width=5m"));
        assertThat(page.locator("#readout")).containsText(Pattern.compile("^1 Apr 2019 (09|10|11):.*Trades"));
        String reading = page.locator("#readout").textContent();
        String span = page.locator("#download").getAttribute("href");
        String link = page.url();
        sql("""
                insert into candles (venue, symbol, width, window_start, open, high, low, close, status)
                select 'binance', symbol, '5m', '2024-08-08', 1, 1, 1, 1, 'reported'
                from unnest('{AAAUSDT, BTCUSDT}'::text[]) as symbol""");

        page.mouse().move(0, 0);
        page.setViewportSize(360, 740);
        page.navigate(link);

        assertThat(page.locator("#readout")).hasText(reading);
        assertThat(page.locator("#download")).hasAttribute("href", span);
    }

    @Test
    void movingTheChartLetsGoOfACandleThatIsNoLongerInView() throws IOException {
        openRecording();
        Locator chart = page.locator("#chart");
        chart.press("ArrowLeft");
        chart.press("PageUp");

        assertThat(page.locator("#readout")).containsText(Pattern.compile("1 Apr 2019 1[01]:\\d\\d UTC.*Trades"));
        assertThat(page.locator("#macro")).containsText("2.39%");
        assertThat(page.locator("#macro-time"))
                .hasText(page.locator("#readout span").first().textContent());

        page.locator("#latest").press("Enter");
        assertThat(page.locator("#readout")).containsText("1 Apr 2019 12:00 UTC");
        assertThat(page.locator("#macro")).containsText("2.41%");
        assertThat(page.locator("#latest")).isFocused();
        assertThat(page.locator("#headlines [tabindex='0']")).hasCount(1);
    }

    @Test
    @Tag("slow")
    void aHoleLeadsToItsPlaceAndIsNotAQuietMarket() throws IOException {
        Fixtures.loadMarket(database.url(), RECORDED);
        sql("""
                delete from candles where window_start between '2019-04-01T11:41Z' and '2019-04-01T11:49Z';
                update gaps set end_time = '2019-04-01T11:50:10Z' where status = 'open'""");
        page.navigate(dashboard.url("/").toString());
        page.locator("#holes").click();
        assertThat(page.locator("dialog")).containsText("1 Apr 2019 11:50:10");
        page.goBack();
        assertThat(page.locator("dialog")).isHidden();

        page.goForward();
        page.getByText("1 Apr 2019 11:40:00").click();
        page.mouse().move(0, 0);
        assertThat(page.locator("#readout")).containsText("11:40 UTC");
        assertThat(page.locator("dialog")).isHidden();
        page.locator("#chart").press("ArrowRight");

        assertThat(page.locator("#readout")).hasText("1 Apr 2019 11:41 UTCmissing: a hole in the record");
    }

    @Test
    @Tag("slow")
    void movesAfterAHeadlineStartAtItsMomentAndARepairedHoleIsSaidToBe() throws IOException {
        Fixtures.loadMarket(database.url(), RECORDED);
        sql("""
                update news_impact set published_at = '2019-04-01T11:19:50Z';
                insert into enriched_trades (venue, symbol, trade_id, price, trade_time)
                values ('binance', 'BTCUSDT', 101, 90, '2019-04-01 11:19:00'), ('binance', 'BTCUSDT', 102, 100, '2019-04-01 11:19:49'),
                    ('binance', 'BTCUSDT', 103, 101.8, '2019-04-01 11:20:40'), ('binance', 'BTCUSDT', 104, 50, '2019-04-01 11:20:51');
                insert into alerts values ('BTCUSDT', 4100, 'feed_gap', 1, '2019-04-01T11:11Z', 'gap', 'binance', 11,
                    '{"summary": "BTCUSDT is missing 11 trades", "first_id": 100, "last_id": 110}', true)""");
        page.navigate(dashboard.url("/").toString());

        assertThat(page.locator("#headlines li").first()).containsText("1m after+1.80%5m around+2.00%");
        assertThat(page.locator("#alerts")).containsText("missed 11 trades, since repaired");
    }

    @Test
    @Tag("slow")
    void aSearchNarrowsTheHeadlinesAndTheStudy() throws IOException {
        openRecording();
        page.locator("#match").fill("approved");
        assertThat(page.locator("#headlines .title")).hasText(new String[] {"Regulator approves a spot Bitcoin fund"});

        page.locator("#study").click();

        assertThat(page.locator("dialog")).containsText("around 1 headline on BTC with \"approved\"");
        assertThat(page.locator("dialog .study")).hasCount(2);
        assertThat(page.locator("dialog")).containsText("too few");
    }

    @Test
    @Tag("slow")
    void whatTheAddressOrADateAsksForInVainIsSaid() throws IOException {
        openRecording();
        page.locator("#jump").fill("2021-01-01");
        assertThat(page.locator("#notice")).containsText("1 Jan 2021 is outside what is stored");

        page.navigate(dashboard.url("/?page=rollups&rollup=cities").toString());
        assertThat(page.locator("#notice")).containsText("No rollup is named cities");
    }

    @Test
    @Tag("slow")
    void aRollupsAlertLeadsToItsWindow() throws IOException {
        Fixtures.loadMarket(database.url(), RECORDED);
        sql("""
                insert into alerts values ('Japan', null, 'country_stats', 100, '2019-04-01T12:00Z', 'busy', null, 180,
                    '{"summary": "Japan: flight_count is 180, above 100"}', true)""");
        page.navigate(dashboard.url("/?page=rollups").toString());
        page.locator("#rollup-alerts").getByText("Japan: flight_count is 180").click();
        page.getByText("Show its window").click();
        assertThat(page.locator("#rollup-window")).hasText("1 Apr 2019 11:55 to 12:00 UTC");

        page.locator("#jump-window").fill("2019-04-01T11:58");
        assertThat(page.locator("#rollup-window")).hasText("1 Apr 2019 11:58 to 12:03 UTC");
    }

    @Test
    @Tag("slow")
    void fundingAndTheForecastAreThoseKnownAtTheCandle() throws IOException {
        Fixtures.loadMarket(database.url(), RECORDED);
        sql("""
                insert into derivatives (venue, symbol, time, funding_rate, open_interest)
                values ('binance', 'BTCUSDT', '2019-04-01T11:00Z', 0.0001, 500), ('binance', 'BTCUSDT', '2019-04-01T11:45Z', 0.0003, 600);
                insert into forecasts (venue, symbol, made_at, horizon, model, volatility, return_p05, return_p95, realized_volatility)
                values ('binance', 'BTCUSDT', '2019-04-01T10:00Z', '1h', 'network', 0.01, 0, 0, 0.02),
                    ('binance', 'BTCUSDT', '2019-04-01T10:00Z', '1h', 'har', 0.04, 0, 0, 0.02),
                    ('binance', 'BTCUSDT', '2019-04-01T11:00Z', '1h', 'network', 0.01, ln(0.99), ln(1.02), null)""");
        page.navigate(dashboard.url("/?symbol=BTCUSDT&at=2019-04-01T11:30:00Z").toString());

        // The losses are 4 - ln 4 - 1 and 1/4 + ln 4 - 1.
        assertThat(page.locator("#outlook span")).hasText(new String[] {
            "Funding0.0100%", "Open interest500", "1h forecast, 90%−1.00% to +2.00%", "Loss over HAR’s in 1 hour2.54"
        });
    }

    private void openRecording() throws IOException {
        Fixtures.loadMarket(database.url(), RECORDED);
        page.navigate(dashboard.url("/").toString());
        assertThat(page.locator("#readout")).containsText("1 Apr 2019 12:00 UTC");
    }

    private static void sql(String statements) {
        TestDatabase.query(database.url(), statements);
    }
}
