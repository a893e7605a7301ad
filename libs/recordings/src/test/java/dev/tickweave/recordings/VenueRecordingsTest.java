package dev.tickweave.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.Rig;
import dev.tickweave.rules.Rows;
import dev.tickweave.testkit.Samples;
import dev.tickweave.venues.Venues;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real recordings of each venue, against figures that come from the venue itself or were summed apart from this code. */
class VenueRecordingsTest extends Scratch {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            kraken/rest_trades_XBTUSDT_20251110.json.gz          | kraken:BTC/USDT         | consecutive 1000 10218208..10219207       | 93.10181737  | 9869687.766051657
            kraken/ws_v2_trades_BTCUSD_20260926.jsonl            | kraken:BTC/USD          | consecutive 52 109183836..109183887       | 0.98667816   | 82980.712691758
            kraken/BCHEUR.csv                                    | kraken:BCH/EUR          | opaque 148                                | 426.64478477 | 38628.8710108571
            okx/ws_20220513.txt.gz                               | okx:BTC-USDT            | consecutive 69 338476307..338476375       | 3.48657495   | 105393.143833072
            okx/ws_20220513.txt.gz                               | okx:BTC-USD-220527      | consecutive 4 7849..7852                  |              | 3500
            okx/ws_trades_all_20261113.jsonl                     | okx:ETH-USDT-SWAP       | consecutive 3 4507740104..4507740106      | 5.739        | 11164.13409
            bybit/ws_linear_20260809.txt.gz                      | bybit:BTCUSDT           | opaque 56                                 | 7.039        | 458338.8156
            bybit/ws_linear_20260809.txt.gz                      | bybit:ETHUSDT           | opaque 23                                 | 11.67        | 22436.0625
            bybit/ws_linear_20260809.txt.gz                      | bybit:DOGEUSDT          | opaque 83                                 | 446624       | 31511.59068
            bybit/ws_spot_20260809.txt.gz                        | bybit-spot:BTCUSDT      | rising 11                                 | 0.013138     | 855.814955
            bybit/ws_spot_20260809.txt.gz                        | bybit-spot:ETHUSDT      | rising 9                                  | 1.68421      | 3239.2074251
            bybit/BTCUSD2019-10-01-head.csv.gz                   | bybit:BTCUSD            | opaque 15000                              |              | 142655651
            binance_usdm/rest_replies.jsonl.gz                   | binance-futures:LTCUSDT | aggregate 500 19427407..19427906          | 744.396      | 37020.24325
            binance_usdm/btcusdt_20230404.gz binance_usdm/btcusdt_20230405.gz | binance-futures:BTCUSDT | consecutive 12935 3535186032..3535198966 | 1189.086 | 33468021.5792
            binance_usdm/btcusdt_20240808.gz                     | binance-futures:BTCUSDT | consecutive 21313 5266583935..5266605247  | 2429.366     | 149845680.8898
            deribit/rest_last_trades_ETH-PERPETUAL_20251221.json | deribit:ETH-PERPETUAL   | consecutive 10 203024587..203024596       |              | 115
            bitstamp/ws_20220105.txt.gz                          | bitstamp:ETHUSD         | rising 10                                 | 34.91894724  | 132725.2246516008
            bitstamp/rest_transactions_btcusd_20190614.json      | bitstamp:BTCUSD         | rising 383                                | 208.3857859  | 1709201.785693639
            hyperliquid/btc_20250126.gz                          | hyperliquid:BTC         | opaque 64                                 | 0.92773      | 97461.50584
            coinbase_advanced/ws_20260809.txt.gz                 | coinbase:BTC-USD        | consecutive 147 1068571991..1068572137    | 1.24903697   | 81295.9720766118
            coinbase_advanced/ws_20260809.txt.gz                 | coinbase:ETH-USD        | consecutive 132 833140679..833140810      | 70.43699852  | 135199.7220236746
            tardis/binance-futures_trades_2020-02-22_BTCUSDT-head.csv.gz | binance-futures:BTCUSDT | consecutive 9999 42377944..42387942 | 4024.301    | 38968735.96843
            """)
    void tradesAddUp(String files, String instrument, String ids, BigDecimal size, BigDecimal worth) {
        List<Trade> trades = distinct(Stream.of(files.split(" ")).flatMap(file -> trades(file).stream()), instrument);

        IdKind kind = trades.get(0).idKind();
        String range = kind.proves()
                ? " " + trades.get(0).id() + ".."
                        + trades.get(trades.size() - 1).id()
                : "";
        assertThat(kind.label() + " " + trades.size() + range).isEqualTo(ids);
        if (size == null) {
            // An inverse contract is so many dollars, and its quantity a quotient of 18 places.
            assertThat(worth(trades).setScale(6, RoundingMode.HALF_EVEN)).isEqualByComparingTo(worth);
        } else {
            assertThat(volume(trades)).isEqualByComparingTo(size);
            assertThat(worth(trades)).isEqualByComparingTo(worth);
        }
    }

    @Test
    void candlesOfKrakensTradesAreKrakensOwn() {
        Rig rig = new Rig().clock(1e8).send(trades("kraken/rest_trades_XBTUSDT_20251110.json.gz"));
        List<String> ours = rig.finish().candles("1m", "symbol window_start open high low close volume trade_count");
        long from = Micros.of(Instant.parse("2025-11-10T17:24:00Z"));

        List<String> theirs = records(Samples.path("kraken/rest_ohlc_XBTUSDT_20251110.json.gz")).stream()
                .map(TopicRecord::candle)
                .filter(bar -> bar != null && bar.startMicros() >= from && bar.tradeCount() > 0)
                .map(bar -> bar.instrument().symbol() + " " + bar.startMicros() + " "
                        + Stream.of(bar.open(), bar.high(), bar.low(), bar.close(), bar.volume())
                                .map(Decimals::toPlain)
                                .collect(Collectors.joining(" "))
                        + " " + bar.tradeCount())
                .toList();

        assertThat(ours.subList(1, ours.size())).hasSize(273).isEqualTo(theirs);
        List<String> statuses = rig.rows.candles("1m", "status");
        assertThat(statuses.get(0)).isEqualTo("partial");
        assertThat(statuses.subList(1, 273)).containsOnly("complete");
    }

    @ParameterizedTest
    @CsvSource({
        "linear, bybit:BTCUSDT, 1786310860441, 55, 7.035, 458078.3588",
        "linear, bybit:ETHUSDT, 1786310854124, 23, 11.67, 22436.0625",
        "linear, bybit:DOGEUSDT, 1786310859696, 62, 345445, 24372.57867",
        "spot, bybit-spot:BTCUSDT, 1786310858562, 10, 0.012527, 816.0141706",
        "spot, bybit-spot:ETHUSDT, 1786310860819, 9, 1.68421, 3239.2074251"
    })
    void bybitsTradesGiveItsRunningKline(
            String market, String instrument, long untilMillis, int count, String volume, String turnover) {
        long start = Micros.of(Instant.parse("2026-08-09T21:27:00Z"));
        Stream<Trade> minute = trades("bybit/ws_" + market + "_20260809.txt.gz").stream()
                .filter(trade -> trade.timeMicros() >= start && trade.timeMicros() <= untilMillis * Micros.MILLI);

        Rows rows = new Rig().clock(1e8).send(distinct(minute, instrument)).finish();

        assertThat(rows.candles("1m", "trade_count volume quote_volume status"))
                .containsExactly(count + " " + volume + " " + turnover + " unverified");
        assertThat(rows.of(Tables.GAPS)).isEmpty();
    }

    @Test
    void futuresAggregatesGiveBinancesRunningKlines() {
        List<Trade> trades = trades("binance_usdm/ws_aggtrade_20210722.txt.gz");
        assertThat(trades).hasSize(91);
        assertThat(worth(trades)).isEqualByComparingTo("37718.22059");
        assertThat(new Rig().send(trades).finish().of(Tables.GAPS)).isEmpty();

        long start = Micros.of(Instant.parse("2021-07-22T22:26:00Z"));
        Map.of("SUSHIUSDT", "499 18", "CTKUSDT", "9806 36", "KEEPUSDT", "3675 5")
                .forEach((symbol, kline) -> {
                    List<Trade> minute = distinct(
                            trades.stream().filter(trade -> trade.timeMicros() >= start), "binance-futures:" + symbol);
                    // The last kline was sent before the capture ended, so it is the total after some aggregate.
                    assertThat(IntStream.rangeClosed(1, minute.size())
                                    .mapToObj(count -> minute.subList(0, count))
                                    .map(sofar -> Decimals.toPlain(volume(sofar)) + " "
                                            + sofar.stream()
                                                    .mapToLong(Trade::count)
                                                    .sum()))
                            .contains(kline);
                });
    }

    @Test
    void captureAcrossAFundingTimeGivesItsRateAndNoFalseSpike() {
        Rig rig = new Rig();
        for (String day : List.of("04", "05")) {
            List<TopicRecord> records = records(Samples.path("binance_usdm/btcusdt_202304" + day + ".gz"));
            rig.send(tradesOf(records));
            signalsOf(records).forEach(rig::signal);
        }
        long midnight = Micros.of(Instant.parse("2023-04-05T00:00:00Z"));

        assertThat(rig.finish().of(Tables.FUNDING, "venue funding_time rate"))
                .containsExactly("binance-futures " + midnight + " 0.0000276");
        assertThat(rig.rows.of(Tables.DERIVATIVES)).hasSize(9);
        assertThat(rig.rows.of(Tables.ALERTS)).isEmpty();
        assertThat(rig.rows.candles("1m", "high")).isNotEmpty().doesNotContain("28722.5");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bybit/single_frames.jsonl        | PIPPINUSDT SHORT 2846, AVAXUSDT LONG 75, AVAXUSDT LONG 7.6
            binance_usdm/single_frames.jsonl | BTCUSDT SHORT 0.014
            deribit/single_frames.jsonl      | BTC-PERPETUAL LONG 0.250587, BTC-PERPETUAL LONG 0.560727
            """)
    void liquidationsNameThePositionThatWasClosed(String file, String expected) {
        assertThat(signalsOf(records(Samples.path(file))).stream()
                        .flatMap(signal -> signal instanceof Liquidation each ? Stream.of(each) : Stream.empty())
                        .map(each -> each.instrument().symbol() + " " + each.position() + " "
                                + Decimals.toPlain(each.quantity().setScale(6, RoundingMode.HALF_EVEN))))
                .containsExactly(expected.split(", "));
    }

    @Test
    void okxsChannelsGiveASwapsValuesAndItsLastSettlement() {
        List<TopicRecord> records = records(Samples.path("okx/single_frames.jsonl"));
        Instrument swap = new Instrument("okx", "BTC-USDT-SWAP");

        assertThat(tradesOf(records)).map(Trade::id).containsExactly(1_033_093_064L, 84_834_539L);
        assertThat(signalsOf(records))
                .contains(
                        new FundingSettled(swap, 1_794_528_000_000_000L, new BigDecimal("0.0001000000000000")),
                        new DerivativeValues(
                                swap,
                                1_794_554_432_091_000L,
                                new BigDecimal("69148.5"),
                                new BigDecimal("69182.9"),
                                new BigDecimal("-0.0000469094731554"),
                                1_794_556_800_000_000L,
                                null));
        assertThat(summary.skipped().keySet()).anyMatch(kind -> kind.contains("contracts of unknown size"));
    }

    @Test
    void bybitsOpenInterestIsCountedOnOneSide() {
        DerivativeValues first =
                (DerivativeValues) signalsOf(records(Samples.path("bybit/ws_linear_20260809.txt.gz"))).stream()
                        .filter(signal -> signal instanceof DerivativeValues values
                                && values.instrument().symbol().equals("BTCUSDT"))
                        .findFirst()
                        .orElseThrow();

        // The venue's own singleOpenInterest.
        assertThat(first.openInterest()).isEqualByComparingTo("29945.866");
        assertThat(first.fundingRate()).isEqualByComparingTo("0.0001");
    }

    @ParameterizedTest
    @CsvSource({
        "bybit/rest_instruments_linear_20260809.json.gz, 800",
        "bybit/rest_instruments_spot_20260809.json.gz, 557",
        "okx/rest_instruments_SWAP_20220513.json.gz, 166",
        "okx/rest_instruments_FUTURES_20220513.json.gz, 104"
    })
    void namingRulesNeverContradictTheVenuesList(String file, int size) {
        Recording list = Recording.of(Samples.path(file), ReadOptions.NONE);
        list.read(record -> {});

        assertThat(list.survey().listed().values()).hasSize(size).allSatisfy(listed -> {
            InstrumentSpec named = Venues.describe(listed.instrument());
            assertThat(named).isEqualTo(named.contractSize() == null ? listed.withContract(null, false) : listed);
        });
    }

    @ParameterizedTest
    @CsvSource({
        "tardis/binance-futures_quotes_2020-02-22_BTCUSDT-head.csv.gz, 9999",
        "tardis/deribit_incremental_book_L2_BTC-PERPETUAL.csv, 15",
        "tardis/binance-futures_book_snapshot_5_BTCUSDT.csv, 10",
        "kraken/ws_v2_book_BTCUSD_20230730.json.gz, 509"
    })
    void booksAndQuotesAreSkippedAndCounted(String file, long count) {
        assertThat(records(Samples.path(file))).isEmpty();
        assertThat(summary.skipped()).containsEntry("order books and quotes", count);
    }

    private List<Trade> trades(String file) {
        return tradesOf(records(Samples.path(file)));
    }

    private static List<Trade> distinct(Stream<Trade> trades, String instrument) {
        Map<Long, Trade> byId = new TreeMap<>();
        trades.filter(trade -> trade.instrument().key().equals(instrument))
                .forEach(trade -> byId.put(trade.id(), trade));
        return List.copyOf(byId.values());
    }

    private static BigDecimal volume(List<Trade> trades) {
        return trades.stream().map(Trade::quantity).reduce(BigDecimal.ZERO, BigDecimal::add);
    }

    private static BigDecimal worth(List<Trade> trades) {
        return trades.stream()
                .map(trade -> trade.price().multiply(trade.quantity()))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
    }
}
