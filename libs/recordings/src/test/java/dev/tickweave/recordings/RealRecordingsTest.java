package dev.tickweave.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.market.Trade;
import dev.tickweave.testkit.Samples;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RealRecordingsTest extends Scratch {
    @ParameterizedTest
    @CsvSource({
        "binance_ws/btcusdt_20240808.gz, 9757",
        "binance_ws/raw_stream_trade_frames.jsonl, 3",
        "binance_ws/aggtrade_kline_20210404.txt.gz, 1910",
        "binance_dumps/BTCUSDT-aggTrades-2026-01-01-head.csv, 3000",
        "binance_dumps/BTCUSDT-trades-2025-01-01-excerpt.csv, 10",
        "binance_dumps/XRP_ETH-trades.json.gz, 12477",
        "coinbase_ws/exchange_20210417.txt.gz, 107",
        "coinbase_ws/single_frames.jsonl, 2",
        "yahoo/pricing_messages.jsonl, 14",
        "newsapi/everything_bitcoin_2024-08.json, 100",
        "newsapi/everything_bitcoin_2024-10_removed.json, 99",
        "rss/coindesk_20260925.xml, 3",
        "fred/fredgraph_DGS10_old_header.csv, 1250",
        "fred/DGS10_new_header.csv, 15835",
        "fred/fredgraph_multi_new_header.csv, 624",
        "fred/api_observations_fedfunds.json, 828",
        "fred/api_observations_usd_jpy.json, 6102",
        "fred/api_observations_GDP_all_vintages.json, 2954"
    })
    void sampleGivesItsStatedRowsAndWhatIsPrintedReadsBackTheSame(String sample, int rows) {
        List<TopicRecord> records = records(Samples.path(sample));
        assertThat(records).hasSize(rows).allMatch(record -> record.timeMicros().isPresent());
        List<String> printed = lines(records);
        assertThat(read(String.join("\n", printed))).isEqualTo(printed);
    }

    @Test
    void dumpAddsUpToBinancesOwnKlines() {
        BigDecimal takerBuys = records(Samples.path("binance_dumps/BTCUSDT-trades-2019-04-01-head.csv.gz")).stream()
                .map(record -> (Trade) TickJson.read(record.value()).tick())
                .filter(trade -> trade.side() == Side.BUY)
                .map(Trade::quantity)
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        BigDecimal stated = Samples.lines("binance_dumps/BTCUSDT-5m-2019-04-01-head.csv").stream()
                .map(kline -> new BigDecimal(kline.split(",", -1)[9]))
                .reduce(BigDecimal.ZERO, BigDecimal::add);
        assertThat(takerBuys).isEqualByComparingTo(stated);
        assertThat(summary.records()).isEqualTo(136_612);
    }
}
