package dev.tickweave.core.candle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WiderCandlesTest {
    private static final Instrument BTC = new Instrument("binance", "BTCUSDT");
    private static final long LONG_AFTER = 400 * Micros.DAY;

    private final List<Object[]> stored = new ArrayList<>();

    @Test
    void partsAddUpAndTheWeakestStatusStands() {
        store(Width.M5, 0, "complete");
        store(Width.M5, 5, "reported")[CandleColumns.TRADE_COUNT] = null;
        store(Width.M5, 10, "repaired");

        assertThat(built(
                        Width.M15,
                        LONG_AFTER,
                        "width open high low close volume vwap trade_count news_count sentiment status"))
                .containsExactly("15m 100 112 99 111 6 105 null 3 0.5 reported");
    }

    @Test
    void aPartThatIsAbsentForNoKnownReasonMakesItIncomplete() {
        IntStream.of(0, 10, 15, 20, 35, 40).forEach(minute -> store(Width.M5, minute, "reported"));

        assertThat(built(Width.M15, LONG_AFTER, "status")).containsExactly("incomplete", "incomplete", "incomplete");
    }

    @Test
    void tradesCanProveAPartEmptyAlsoFromTheNextWindow() {
        store(Width.M5, 5, "complete");
        store(Width.M5, 20, "complete")[CandleColumns.LAST_TRADE_ID] = 7L;
        store(Width.M5, 30, "partial")[CandleColumns.FIRST_TRADE_ID] = 8L;

        assertThat(built(Width.M15, LONG_AFTER, "status macro"))
                .containsExactly("complete null", "complete null", "incomplete {}");
    }

    @Test
    void aWindowThatHasNotEndedIsOpen() {
        store(Width.M1, 0, "complete");

        assertThat(built(Width.H1, Micros.MINUTE, "status")).containsExactly("open");
    }

    @Test
    void eachWindowComesFromTheWidthThatRanksHighest() {
        store(Width.M5, 0, "partial");
        IntStream.range(0, 5).forEach(minute -> store(Width.M1, minute, "reported"));
        store(Width.M5, 5, "reported");
        store(Width.M1, 5, "complete");
        store(Width.M1, 6, "partial");
        store(Width.M3, 9, "reported");
        store(Width.M5, 10, "complete");
        store(Width.H1, 0, "reported");

        assertThat(built(Width.M5, LONG_AFTER, "status volume"))
                .containsExactly("reported 10", "reported 2", "complete 2");
        assertThat(built(Width.M15, LONG_AFTER, "status volume")).containsExactly("reported 14");
        assertThat(built(Width.H1, LONG_AFTER, "status volume")).containsExactly("reported 2");
    }

    @Test
    void ofTwoReportsTheFullerHasPrecedence() {
        BigDecimal one = BigDecimal.ONE;
        ReportedCandle early = new ReportedCandle(BTC, Width.M1, 0, one, one, one, one, one, one, one, 1L, null);
        ReportedCandle bare =
                new ReportedCandle(BTC, Width.M1, 0, one, one, one, one, BigDecimal.TEN, null, null, null, null);
        ReportedCandle full =
                new ReportedCandle(BTC, Width.M1, 0, one, one, one, one, new BigDecimal("10.00"), one, one, 1L, null);

        assertThat(Stream.of(early, bare, full).map(ReportedCandle::precedence))
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(bare.differences(full.toCandleRow(0, null, null))).isEmpty();
        assertThat(early.differences(full.toCandleRow(0, null, null))).containsExactly("volume");
    }

    private Object[] store(Width width, int minute, String status) {
        BigDecimal open = BigDecimal.valueOf(100 + minute);
        BigDecimal two = BigDecimal.valueOf(2);
        Object[] row = new ReportedCandle(
                        BTC,
                        width,
                        minute * Micros.MINUTE,
                        open,
                        open.add(two),
                        open.subtract(BigDecimal.ONE),
                        open.add(BigDecimal.ONE),
                        two,
                        open.multiply(two),
                        null,
                        3L,
                        null)
                .toCandleRow(1, 0.5, "{}");
        row[CandleColumns.STATUS] = status;
        stored.add(row);
        return row;
    }

    private List<String> built(Width width, long nowMicros, String columns) {
        List<String> rows = new ArrayList<>();
        WiderCandles wider = new WiderCandles(
                width,
                nowMicros,
                row -> rows.add(Stream.of(columns.split(" "))
                        .map(column -> String.valueOf(row[Tables.CANDLES.indexOf(column)]))
                        .collect(Collectors.joining(" "))));
        stored.stream()
                .sorted(Comparator.comparingLong(CandleColumns::startMicros))
                .forEach(wider::add);
        wider.finish();
        return rows;
    }
}
