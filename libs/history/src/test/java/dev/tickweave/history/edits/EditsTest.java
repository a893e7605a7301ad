package dev.tickweave.history.edits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.macro.Frequency;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.forget.Selection;
import dev.tickweave.history.rejoin.Rejoin;
import dev.tickweave.history.rejoin.StoredContext;
import dev.tickweave.history.stores.Days;
import dev.tickweave.history.stores.Stores;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.lake.LakeStore;
import dev.tickweave.rules.Events;
import dev.tickweave.rules.alerts.custom.RuleFile;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each edit must leave what the stream gives for the right input alone. */
class EditsTest {
    private static final SeededHistory HISTORY = SeededHistory.of(new Random(7));
    private static final Edit REJOIN = new Edit.Join(Days.all(), Days.all(), true, new Days());

    @TempDir
    static Path shared;

    private static MemoryFolder healthy;
    private static Map<String, List<String>> expected;

    @TempDir
    Path scratch;

    private MemoryFolder folder;

    @BeforeAll
    static void streamEverythingAtOnce() {
        healthy = new MemoryFolder(shared);
        healthy.stream(HISTORY.all());
        expected = healthy.tables();
    }

    @BeforeEach
    void openFolder() {
        folder = new MemoryFolder(scratch);
    }

    @Test
    void aRepairOfHealthyStoresChangesNothing() {
        assertThat(healthy.make(new Edit.Repair()).changes()).isEmpty();
    }

    @Test
    void newsThatCameAfterItsTradesFailsTheAuditUntilARejoinThatWasCutShortIsFinished() {
        folder.stream(except(record -> record instanceof Article || record instanceof MacroValue));
        folder.stream(HISTORY.all());
        assertThat(folder.audit())
                .anyMatch(
                        line -> line.matches("enriched_trades: .* carries no article, and should carry article a\\d+"))
                .anyMatch(line -> line.matches("trade_news_pairs: article a\\d+ is paired with 0 trades .*"))
                .anyMatch(line -> line.matches("candles: .* has news_count 0 and not 1"));

        folder.progress = (doing, done, days) ->
                assertThat(done).as("days before the kill").isLessThan(3);
        assertThatThrownBy(() -> folder.make(REJOIN)).hasMessageContaining("days before the kill");
        folder.progress = (doing, done, days) -> {};
        folder.finishPending();

        folder.assertHolds(expected);
        assertThat(folder.audit()).isEmpty();
        assertThat(folder.pending.all()).isEmpty();
    }

    @Test
    void theRightTradesCanFollowWrongOnesThatWereForgotten() {
        long from = SeededHistory.MIDNIGHT + 7 * Micros.MINUTE;
        long to = SeededHistory.LATER + 10 * Micros.MINUTE;
        Predicate<Object> inRange =
                record -> record instanceof Trade trade && trade.timeMicros() >= from && trade.timeMicros() < to;
        List<Object> given = new ArrayList<>(except(inRange));
        HISTORY.trades().stream()
                .filter(inRange)
                .filter(trade -> trade.id() % 100 != 0)
                .forEach(trade -> given.add(new Trade(
                        Events.BTC,
                        trade.id(),
                        trade.id(),
                        BigDecimal.valueOf(1 + trade.id() % 2),
                        BigDecimal.ONE,
                        Side.BUY,
                        trade.timeMicros(),
                        Origin.REPLAY)));
        folder.stream(given);
        assertThat(folder.rows(Tables.ALERTS)).anyMatch(alert -> alert.contains("price_spike"));

        folder.forget(new Selection(null, "BTCUSDT", null, null, from, to));

        MemoryFolder neverGiven = new MemoryFolder(scratch.resolve("never"));
        neverGiven.stream(except(inRange.or(record ->
                record instanceof ReportedCandle report && report.instrument().equals(Events.BTC))));
        folder.assertHolds(neverGiven.tables());
        assertThat(folder.rows(Tables.ALERTS)).isEqualTo(neverGiven.rows(Tables.ALERTS));
        assertThat(folder.rig.holes).isEqualTo(neverGiven.rig.holes);

        folder.replay(HISTORY.all());
        folder.assertHolds(expected);
        assertThat(folder.audit()).isEmpty();
    }

    @Test
    void aForgottenSourceSeriesOrInstrumentLeavesNoTraceAndCanComeAgain() {
        folder.stream(HISTORY.all());
        folder.forget(new Selection(null, null, "blog", null, Long.MIN_VALUE, Long.MAX_VALUE));
        folder.forget(new Selection(null, null, null, "RATE", Long.MIN_VALUE, Long.MAX_VALUE));
        folder.forget(new Selection("binance", "ETHUSDT", null, null, Long.MIN_VALUE, Long.MAX_VALUE));

        MemoryFolder neverGiven = new MemoryFolder(scratch.resolve("never"));
        neverGiven.stream(except(record -> record instanceof MacroValue
                || (record instanceof ReportedCandle report
                        && report.instrument().equals(SeededHistory.ETH))
                || (record instanceof Article article && "Blog".equals(article.source()))));
        folder.assertHolds(neverGiven.tables());

        folder.replay(HISTORY.all());
        folder.assertHolds(expected);
    }

    @Test
    void theUsersAlertsAreNeitherRemovedNorRaisedAgain() throws IOException {
        Path rules = Files.writeString(scratch.resolve("alerts.yaml"), """
                alerts:
                  - {name: busy, volume: {above: 0.001, within: 1m}, quiet: 1h}
                  - {name: stories, headline: {asset: BTC}}
                  - {name: crowded, funding: {above: 0.05%}}
                """);
        folder.variables = Map.of(RuleFile.SETTING, rules.toString());
        folder.loseBroker();
        Signal funding = new FundingSettled(Events.BTC, SeededHistory.MIDNIGHT, new BigDecimal("0.001"));
        folder.stream(HISTORY.all());
        folder.rig.signal(funding);
        folder.stream(List.of());
        List<String> raised = folder.rows(Tables.ALERTS);
        assertThat(raised.toString()).contains(", busy, ", ", stories, ", ", crowded, ");

        folder.make(REJOIN);
        folder.make(new Edit.Repair());
        folder.rig.signal(funding);
        folder.replay(HISTORY.all());

        assertThat(folder.rows(Tables.ALERTS)).isEqualTo(raised);
    }

    @Test
    void aForgottenSourceOrSeriesTakesTheAlertsThatItRaised() throws IOException {
        Path rules = Files.writeString(scratch.resolve("alerts.yaml"), """
                alerts:
                  - name: hacks
                    headline: {words: [hack]}
                  - name: rates
                    macro: {series: RATE}
                """);
        folder.variables = Map.of(RuleFile.SETTING, rules.toString());
        folder.loseBroker();
        long time = SeededHistory.MIDNIGHT;
        long later = SeededHistory.LATER;
        LocalDate day = Micros.toDate(time);
        folder.stream(List.of(
                new Article("one", "Exchange hack drains wallets", null, "Blog", null, time, time, 0.0, List.of("BTC")),
                new Article("two", "Bridge hack is confirmed", null, "Wire", null, later, later, 0.0, List.of("ETH")),
                MacroValue.released("RATE", day, BigDecimal.ONE, Frequency.DAILY, day.plusDays(1))));
        assertThat(folder.rows(Tables.ALERTS)).hasSize(3);

        folder.forget(new Selection(null, null, "Blog", null, Long.MIN_VALUE, Long.MAX_VALUE));
        folder.forget(new Selection(null, null, null, "RATE", Long.MIN_VALUE, Long.MAX_VALUE));

        assertThat(folder.rows(Tables.ALERTS)).singleElement().asString().contains("Bridge hack");
    }

    @Test
    void anEnricherOnANewBrokerGoesOnFromTheLake() {
        long cut = SeededHistory.MIDNIGHT + 17 * Micros.MINUTE;
        folder.stream(except(record -> record instanceof Trade trade && trade.timeMicros() >= cut));
        folder.loseBroker();
        folder.make(new Edit.Repair());

        folder.stream(HISTORY.all());

        folder.assertHolds(expected);
    }

    @Test
    void aRepairMendsDoubledRowsOverwrittenCandlesAndSkippedRawTrades() {
        folder.stream(HISTORY.all());
        folder.loseBroker();
        folder.stream(except(record -> record instanceof Trade trade && trade.id() % 3 > 0));
        folder.edit(stores -> stores.replace(Tables.RAW_TRADES, SeededHistory.MIDNIGHT, each -> {}));
        assertThat(folder.audit()).anyMatch(line -> line.matches("news: a\\d+ is in the lake twice"));

        folder.make(new Edit.Repair());

        folder.assertHolds(expected);
        assertThat(folder.audit()).isEmpty();
    }

    @Test
    void aWholeCandleWhoseTradesNoStoreHasIsKeptAsReported() {
        folder.stream(HISTORY.trades());
        long whole = folder.rows(Tables.CANDLES).stream()
                .filter(row -> row.contains("whole"))
                .count();
        folder.edit(stores -> Stream.of(Tables.RAW_TRADES, Tables.ENRICHED_TRADES)
                .forEach(table -> stores.replace(table, SeededHistory.MIDNIGHT, each -> {})));

        folder.make(new Edit.Repair());

        assertThat(folder.rows(Tables.CANDLES)).anyMatch(row -> row.contains("reported"));
        assertThat(folder.rows(Tables.CANDLES).stream().filter(row -> row.matches(".*(whole|reported).*")))
                .hasSize((int) whole);
        assertThat(folder.audit()).isEmpty();
    }

    @ParameterizedTest
    @Tag("slow")
    @EnumSource(names = {"AGGREGATE", "RISING", "OPAQUE"})
    void everyKindOfIdPassesTheAuditAndComesOutOfARepairUnchanged(IdKind kind) {
        List<Object> given = new ArrayList<>(HISTORY.articles());
        for (Trade trade : HISTORY.trades()) {
            long id = trade.id();
            TradeId identity = switch (kind) {
                case RISING -> TradeId.rising(id * 3);
                case OPAQUE -> TradeId.opaque("fill-" + id);
                default -> new TradeId(kind, id, 1 + id % 3, null);
            };
            boolean isVoid = id % 97 == 0;
            given.add(Trade.of(
                    Events.BTC,
                    identity,
                    isVoid ? BigDecimal.ZERO : trade.price(),
                    isVoid ? BigDecimal.ZERO : trade.quantity(),
                    trade.side(),
                    trade.timeMicros(),
                    Origin.REPLAY,
                    !isVoid && id % 50 != 0));
        }
        folder.stream(given);
        Map<String, List<String>> streamed = folder.tables();
        assertThat(folder.audit()).isEmpty();

        folder.loseBroker();
        folder.make(new Edit.Repair());
        folder.stream(given);

        folder.assertHolds(streamed);
    }

    @Test
    void candlesThatHaveOutlivedTheirTradesStayAsTheyAre() {
        folder.stream(HISTORY.all());
        LakeSettings trimming = new LakeSettings(
                "lake",
                folder.location.connector(),
                LakeSettings.Format.DELTA,
                Duration.ZERO,
                Optional.of(Duration.ofDays(1)));
        Clock dayAfter = Clock.fixed(Micros.toInstant(SeededHistory.MIDNIGHT + Micros.DAY), ZoneOffset.UTC);
        try (Store lake = LakeStore.open(trimming, dayAfter)) {
            Stream.of(Tables.RAW_TRADES, Tables.ENRICHED_TRADES, Tables.TRADE_NEWS_PAIRS)
                    .forEach(table -> lake.upkeep(table.name()));
        }
        assertThat(folder.rows(Tables.ENRICHED_TRADES).size())
                .isLessThan(HISTORY.trades().size());
        assertThat(folder.audit()).isEmpty();

        assertThat(folder.make(new Edit.Repair()).changes()).isEmpty();
    }

    @Test
    void rescoringRenewsOurOwnTagsAndLeavesThoseOfTheSource() {
        long time = SeededHistory.MIDNIGHT;
        Trade trade = new Trade(
                new Instrument("binance", "FOOUSDT"),
                1,
                1,
                BigDecimal.ONE,
                BigDecimal.ONE,
                Side.BUY,
                time + 2,
                Origin.REPLAY);
        folder.stream(List.of(
                new Article("ours", "Foocoin opens an office", null, null, null, time, time, 0.25, null),
                new Article(
                        "theirs", "Foocoin opens another", null, null, null, time + 1, time + 1, 0.25, List.of("ETH")),
                trade));
        assertThat(folder.rows(Tables.ENRICHED_TRADES)).noneMatch(row -> row.contains("Foocoin"));

        folder.variables = Map.of("TICKWEAVE_ASSETS", "FOO=Foocoin");
        folder.make(new Edit.Join(new Days(), new Days(), true, Days.all()));

        assertThat(folder.rows(Tables.ENRICHED_TRADES))
                .singleElement()
                .asString()
                .contains("Foocoin opens an office, 0.25");
        assertThat(folder.audit()).isEmpty();
    }

    @Test
    void storiesAreThoseOfArrivalInOrderAfterARejoinOrAForget() {
        folder.stream(List.of(report("second", 2), report("third", 3)));
        folder.stream(List.of(report("first", 1)));

        folder.make(REJOIN);
        assertThat(stories()).containsExactly("first", "first", "first");

        folder.forget(new Selection(null, null, "first", null, Long.MIN_VALUE, Long.MAX_VALUE));
        assertThat(stories()).containsExactly("second", "second");
    }

    @Test
    void rowOfTheFirstReleaseGetsTodaysTagsAndAStoryOnlyWhenRescored() {
        long time = SeededHistory.MIDNIGHT;
        folder.stream(List.of(
                new Article("old", "Singer launches an NFT", null, null, null, time, time, 0.25, List.of("*"))));
        folder.edit(stores -> stores.replace(
                Tables.NEWS,
                Stores.UNDATED,
                stores.rows(Tables.NEWS, Stores.UNDATED).map(row -> {
                    row[Tables.NEWS.indexOf("story_id")] = null;
                    return row;
                })));

        folder.make(REJOIN);
        assertThat(folder.rows(Tables.NEWS)).singleElement().asString().contains("[*], null");

        folder.make(new Edit.Join(new Days(), new Days(), true, Days.all()));
        assertThat(folder.rows(Tables.NEWS)).singleElement().asString().contains("[], old");
    }

    private static Article report(String outlet, int minute) {
        long time = SeededHistory.MIDNIGHT + minute * Micros.MINUTE;
        return new Article(outlet, "Zorp exchange hacked", null, outlet, null, time, time, null, null);
    }

    private List<Object> stories() {
        List<Object> stories = new ArrayList<>();
        folder.edit(stores -> stores.rows(Tables.NEWS, Stores.UNDATED)
                .forEach(row -> stories.add(row[Tables.NEWS.indexOf("story_id")])));
        return stories;
    }

    @Test
    void articlesAreHeldASpanAtATimeAndGiveTheSameJoins() {
        Stores joined = healthy.edit(stores -> {
            StoredContext fewAtATime = new StoredContext(
                    stores.rows(Tables.NEWS, Stores.UNDATED), stores.rows(Tables.MACRO, Stores.UNDATED), 1);
            assertThat(fewAtATime.on(SeededHistory.MIDNIGHT - Micros.DAY))
                    .isNotSameAs(fewAtATime.on(SeededHistory.MIDNIGHT));
            new Rejoin(stores, fewAtATime, healthy.progress).run(Days.all(), Days.all());
        });
        assertThat(joined.changes()).isEmpty();
    }

    private static List<Object> except(Predicate<Object> left) {
        return HISTORY.all().stream().filter(left.negate()).toList();
    }
}
