package dev.tickweave.rules.gaps;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.table.Tables;
import dev.tickweave.rules.Events;
import dev.tickweave.rules.Rig;
import dev.tickweave.rules.task.Journal;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Feeds whose ids prove nothing, aggregates with ids of their own, and prints that set no price. */
class IdKindsTest {
    private final Rig rig = new Rig();

    @Test
    void idsThatSkipRaiseNoHoleAndReplayingThemDoublesNothing() {
        Random random = new Random(16);
        List<Trade> trades = new ArrayList<>();
        for (long id = 1, i = 0; i < 60 * 1_200; i++, id += 1 + random.nextInt(5)) {
            trades.add(trade(TradeId.rising(id), (double) i / 20, "100"));
        }

        rig.send(trades).commit().restart().send(trades).finish();

        assertThat(rig.rows.of(Tables.ENRICHED_TRADES)).hasSize(trades.size());
        assertThat(rig.rows.of(Tables.GAPS)).isEmpty();
        assertThat(rig.rows.of(Tables.ALERTS)).isEmpty();
        assertThat(rig.rows.of(Tables.DEAD_LETTERS)).isEmpty();
        assertThat(rig.rows.candles("1m", "status")).hasSize(60).containsOnly("unverified");
        assertThat(rig.rows.candles("1m", "volume")).containsOnly("1200");
    }

    @Test
    void memoryOfSkippingIdsDoesNotGrowWithTrades() {
        NavigableMap<String, byte[]> stored = new TreeMap<>();
        SkippingTradeIds seen = new SkippingTradeIds(
                new Journal(new TreeMap<>(), (key, value) -> stored.compute(key, (any, old) -> value)));
        for (int i = 0; i < 5 * SkippingTradeIds.MOST_IDS; i++) {
            seen.add(trade(TradeId.rising(3L * i), (double) i / 20, "100"));
            if (i % 10_000 == 0) {
                seen.save();
            }
        }
        seen.save();

        assertThat(stored.values().stream().mapToInt(entry -> entry.length).sum())
                .isLessThan(2 * SkippingTradeIds.MOST_IDS);
        assertThat(seen.isNew(trade(TradeId.rising(3), 0.05, "100"))).isFalse();
    }

    @Test
    void opaqueIdsAreOrderedByTimeAndThenByArrivalAndKeepTheirText() {
        rig.send(
                trade(TradeId.opaque("z"), 5, "102"),
                trade(TradeId.opaque("b"), 1, "100"),
                trade(TradeId.opaque("a"), 1, "101"));
        rig.commit()
                .restart()
                .send(
                        trade(TradeId.opaque("b"), 1, "100"),
                        trade(TradeId.opaque("m"), 5, "103"),
                        trade(TradeId.absent("row"), 3, "99"));

        assertThat(rig.finish().candles("1m", "open high low close volume status first_trade_id"))
                .containsExactly("100 103 99 103 5 unverified null");
        assertThat(rig.rows.of(Tables.ENRICHED_TRADES, "venue_trade_id")).containsExactly("z", "b", "a", "m", "null");
    }

    @Test
    void disconnectionIsAHoleInTime() {
        IntStream.of(10, 70, 130, 250, 310)
                .forEach(second -> rig.send(trade(TradeId.opaque("t" + second), second, "100")));
        rig.finish();

        rig.signal(new Signal.Resumed(Events.BTC, 0, Events.at(250)))
                .restart()
                .signal(new Signal.Resumed(Events.BTC, Events.at(130), Events.at(250)));

        assertThat(rig.finish().candles("1m", "status"))
                .containsExactly("unverified", "unverified", "incomplete", "incomplete", "unverified");
        assertThat(rig.rows.of(Tables.GAPS, "start_time end_time status"))
                .containsExactly(Events.at(130) + " " + Events.at(250) + " unrecoverable");
        assertThat(rig.rows.of(Tables.ALERTS, "alert_type value")).containsExactly("feed_gap 120.0");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void venuesOwnCandlesProveThoseThatEqualThem(boolean reportsFirst) {
        Instrument bybit = new Instrument("bybit", "BTCUSDT");
        BigDecimal carried = new BigDecimal("99");
        // Minutes 0 to 4 had a trade each. Minute 5 had two, of which one is lost.
        Signal reports = new Signal.Reported(
                bybit,
                IntStream.range(0, 10)
                        .filter(minute -> minute != 7)
                        .mapToObj(minute -> new ReportedCandle(
                                bybit,
                                Width.M1,
                                Events.at(minute * 60),
                                carried,
                                BigDecimal.valueOf(100),
                                carried,
                                BigDecimal.valueOf(100),
                                BigDecimal.valueOf(minute == 5 ? 2 : 1),
                                null,
                                null,
                                null,
                                null))
                        .toList());
        Function<Integer, Trade> inMinute = minute -> Trade.of(
                bybit,
                TradeId.opaque("t" + minute),
                BigDecimal.valueOf(100),
                BigDecimal.ONE,
                Side.BUY,
                Events.at(minute * 60),
                Origin.REPLAY,
                true);
        if (reportsFirst) {
            rig.signal(reports).restart();
        }
        rig.send(IntStream.range(0, 10).boxed().map(inMinute).toList()).finish();
        if (!reportsFirst) {
            rig.restart().signal(reports);
        }

        assertThat(rig.rows.candles("1m", "status open").subList(4, 8))
                .containsExactly("complete 100", "reported 99", "complete 100", "unverified 100");
        assertThat(rig.rows.candles("5m", "status")).containsExactly("complete", "unverified");

        rig.send(Trade.of(
                bybit,
                TradeId.opaque("lost"),
                BigDecimal.valueOf(100),
                BigDecimal.ONE,
                Side.BUY,
                Events.at(301),
                Origin.REPLAY,
                true));
        assertThat(rig.finish().candles("1m", "status volume").get(5)).isEqualTo("repaired 2");
    }

    @Test
    void aggregatesAreProvedByTheirOwnIdsAndCountTheirFills() {
        IntStream.of(1, 2, 3, 4, 6)
                .forEach(id -> rig.send(trade(new TradeId(IdKind.AGGREGATE, id, 10, null), id * 40, "100")));

        assertThat(rig.finish().candles("1m", "trade_count status"))
                .containsExactly("10 partial", "10 complete", "20 incomplete", "10 incomplete");
        assertThat(rig.rows.of(Tables.GAPS, "first_id last_id")).containsExactly("5 5");
    }

    @Test
    void anotherNumberingOfTheSameInstrumentIsRefused() {
        rig.send(Events.trade(1, 1, "100")).commit().restart().send(trade(TradeId.opaque("a"), 1, "100"));

        assertThat(rig.finish().candles("1m", "volume")).containsExactly("1");
        assertThat(rig.rows.of(Tables.DEAD_LETTERS, "reason"))
                .singleElement()
                .asString()
                .contains("recorded with consecutive ids");
    }

    @Test
    void printsThatSetNoPriceUseTheirIds() {
        rig.send(Events.trade(1, 59, "95"), print(2, 60, "86", "4")).commit().restart();
        rig.send(Events.trade(3, 61, "95.1"), Events.trade(4, 62, "95.2"), print(5, 63, "0", "0"))
                .commit()
                .restart();
        rig.send(Events.trade(6, 120, "95"));

        assertThat(rig.finish().candles("1m", "open high low close volume trade_count status"))
                .element(1)
                .isEqualTo("95.1 95.2 95.1 95.2 6 3 complete");
        assertThat(rig.rows.candles("5m", "low")).containsExactly("95");
        assertThat(rig.rows.of(Tables.ENRICHED_TRADES, "trade_id sets_price"))
                .containsExactly("1 true", "2 false", "3 true", "4 true", "6 true");
        assertThat(rig.rows.of(Tables.GAPS)).isEmpty();
        assertThat(rig.rows.of(Tables.ALERTS)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "trade_id":"a9-01","id_kind":"opaque" | a9-01 opaque unverified
            "venue_trade_id":"a9-01"              | a9-01 opaque unverified
            "id_kind":"opaque","trade_id":7       | 7 opaque unverified
            "id_kind":"rising","trade_id":"7"     | 7 rising unverified
            "trade_id":7                          | 7 consecutive partial
            """)
    void producerDeclaresItsKind(String id, String stored) {
        rig.send(Topics.TRADES, "{\"symbol\":\"X\",\"price\":1,\"quantity\":1,\"timestamp\":1709294400000," + id + "}")
                .finish();

        assertThat(rig.rows.of(Tables.ENRICHED_TRADES, "venue_trade_id id_kind").get(0) + " "
                        + rig.rows.candles("1m", "status").get(0))
                .isEqualTo(stored);
    }

    private static Trade trade(TradeId id, double seconds, String price) {
        return Trade.of(
                Events.BTC,
                id,
                new BigDecimal(price),
                BigDecimal.ONE,
                Side.BUY,
                Events.at(seconds),
                Origin.REPLAY,
                true);
    }

    private static Trade print(long id, double seconds, String price, String quantity) {
        return Trade.of(
                Events.BTC,
                TradeId.consecutive(id),
                new BigDecimal(price),
                new BigDecimal(quantity),
                Side.SELL,
                Events.at(seconds),
                Origin.LIVE,
                false);
    }
}
