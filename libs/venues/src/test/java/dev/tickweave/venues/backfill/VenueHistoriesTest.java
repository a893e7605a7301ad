package dev.tickweave.venues.backfill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.time.Micros;
import dev.tickweave.venues.Venues;
import dev.tickweave.venues.protocol.Http;
import java.math.BigDecimal;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each venue is asked for its past, and how its answer is read. The replies are in the venues' documented forms. */
class VenueHistoriesTest {
    private static final long HOUR = Micros.of(Instant.parse("2025-03-04T08:00:00Z"));

    private final List<String> asked = new ArrayList<>();

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            kraken          | BTC/USD       | /0/public/OHLC?pair=XBTUSD&interval=60&since=1741075199 | {'error':[],'result':{'XXBTZUSD':[[1741075200,'2','4','1','3','2.5','10',7]],'last':1}} | 10 null
            okx             | BTC-USDT      | /api/v5/market/history-candles?instId=BTC-USDT&bar=1H&after=1741078800000&before=1741075199999&limit=100 | {'code':'0','data':[['1741075200000','2','4','1','3','10','25','25','1']]} | 10 25
            okx             | BTC-USDT-SWAP | /api/v5/market/history-candles?instId=BTC-USDT-SWAP&bar=1H | {'code':'0','data':[['1741075200000','2','4','1','3','1000','10','25','1']]} | 10 25
            bybit           | BTCUSD        | /v5/market/kline?category=inverse&symbol=BTCUSD&interval=60&start=1741075200000&end=1741078799999 | {'retCode':0,'result':{'list':[['1741075200000','2','4','1','3','25','10']]}} | 10 25
            bybit-spot      | BTCUSDT       | /v5/market/kline?category=spot&symbol=BTCUSDT | {'retCode':0,'result':{'list':[['1741075200000','2','4','1','3','10','25']]}} | 10 25
            binance-futures | BTCUSDT       | /fapi/v1/klines?symbol=BTCUSDT&interval=1h&startTime=1741075200000 | [[1741075200000,'2','4','1','3','10',1741078799999,'25',7,'4','10','0']] | 10 25
            """)
    void candlesComeInTheBaseAsset(String venue, String symbol, String request, String reply, String volumes)
            throws InterruptedException {
        CandlePage page = history(venue, List.of(reply))
                .candles(new Instrument(venue, symbol), Width.H1, HOUR, HOUR + Micros.HOUR);

        assertThat(asked).singleElement().asString().startsWith(request);
        assertThat(page.candles())
                .map(bar -> bar.startMicros() + " " + bar.open() + bar.high() + bar.low() + bar.close() + " "
                        + bar.volume() + " " + bar.quoteVolume())
                .containsExactly(HOUR + " 2413 " + volumes);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            okx   | BTC-USDT-SWAP | {'code':'0','data':[{'fundingTime':'%d','realizedRate':'0.1'}]}
            bybit | BTCUSDT       | {'retCode':0,'result':{'list':[{'fundingRateTimestamp':'%d','fundingRate':'0.1'}]}}
            """)
    void fundingIsPagedBackToTheStart(String venue, String symbol, String page) throws InterruptedException {
        List<String> pages = LongStream.of(8, 0, -8)
                .mapToObj(hours -> page.formatted((HOUR + hours * Micros.HOUR) / Micros.MILLI))
                .toList();
        Instrument perpetual = new Instrument(venue, symbol);

        List<Signal> settled =
                List.copyOf(history(venue, pages).funding(perpetual, HOUR - Micros.HOUR, HOUR + Micros.DAY));

        BigDecimal rate = new BigDecimal("0.1");
        assertThat(settled)
                .containsExactly(
                        new FundingSettled(perpetual, HOUR, rate),
                        new FundingSettled(perpetual, HOUR + 8 * Micros.HOUR, rate));
    }

    @Test
    void krakensErrorInsideASuccessIsAnError() {
        VenueHistory kraken = history("kraken", List.of("{'error':['EQuery:Unknown asset pair']}"));

        assertThatThrownBy(
                        () -> kraken.candles(new Instrument("kraken", "NOPE/USD"), Width.M1, HOUR, HOUR + Micros.HOUR))
                .hasMessage("Kraken has no such pair");
    }

    private VenueHistory history(String venue, List<String> replies) {
        Http canned = (url, headers) -> {
            asked.add(url.getRawPath() + "?" + url.getRawQuery());
            return new Http.Reply(200, Map.of(), replies.get(asked.size() - 1).replace('\'', '"'));
        };
        return Venues.named(venue)
                .history(new HistoryAccess(new Settings(Map.of()), canned, Clock.systemUTC(), notice -> {}))
                .orElseThrow();
    }
}
