package dev.tickweave.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.core.time.Micros;
import dev.tickweave.recordings.text.Spelling;
import dev.tickweave.rules.Rig;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that name a venue, count in contracts, or have ids that prove nothing. */
class VenueFilesTest extends Scratch {
    private static final String TARDIS = "exchange,symbol,timestamp,local_timestamp,id,side,price,amount\n";
    private static final String FUTURES_DUMP =
            "id,price,qty,quote_qty,time,is_buyer_maker\n7,100,2,200,1705311000000,true";
    private static final String SWAP =
            "{'arg':{'channel':'trades'},'data':[{'instId':'FOO-USDT-SWAP','tradeId':'9','count':'3','px':'4','sz':'5','side':'buy','ts':'1705311000000'}]}";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            a.csv | TARDIS binance-futures,ETHUSDT,1705311001000000,1705311001009000,9000,sell,2503.0,10 | binance-futures:ETHUSDT consecutive 9000 10
            a.csv | TARDIS deribit,ETH-PERPETUAL,1585699209920000,1585699209934201,ETH-70,buy,200,50     | deribit:ETH-PERPETUAL rising ETH-70 0.25
            a.csv | TARDIS okex-swap,BTC-USDT-SWAP,1585699209920000,1585699209934201,5,unknown,200,50    | okx:BTC-USDT-SWAP consecutive 5 0.5
            a.csv | TARDIS kraken,XBT/USD,1585699209920000,1585699209934201,,buy,200,50                  | kraken:BTC/USD opaque null 50
            a.csv | TARDIS gemini,BTCUSD,1585699209920000,1585699209934201,88,buy,200,50                 | gemini:BTCUSD rising 88 50
            a.csv | exchange,symbol,price,qty,time,id;Kraken,XBT/EUR,1,2,1705311000000,3                 | kraken:BTC/EUR consecutive 3 2
            a.csv | venue,symbol,price,quantity,timestamp,trade_id;mine,X,1,2,1705311000000,9f-aa        | mine:X opaque 9f-aa 2
            a.jsonl | {'exchange':'COINBASE','symbol':'BTC-USD','side':'buy','amount':0.5,'price':4,'id':'700','timestamp':1705311000.123456,'receipt_timestamp':1} | coinbase:BTC-USD consecutive 700 0.5
            a.jsonl | {'exchange':'BYBIT','symbol':'BTC-USDT-PERP','side':'buy','amount':1,'price':4,'id':'a-b','timestamp':1705311000.1,'receipt_timestamp':1}    | bybit:BTCUSDT opaque a-b 1
            a.jsonl | {'e':'trade','E':1,'T':1705311000000,'s':'SOLUSDT','t':7001,'p':'0','q':'0','X':'NA','m':true} | binance-futures:SOLUSDT consecutive 7001 0
            a.json | [{'info':['4','2',1705311000.5,'b','l','',77],'symbol':'BTC/USD','id':'77','timestamp':1705311000500,'price':4,'amount':2}] | kraken:BTC/USD consecutive 77 2
            ETH_USDT-trades.json      | [[1705311000000,'900',null,'buy',2500.1,0.5,1250.05]] | binance:ETHUSDT consecutive 900 0.5
            ETH_USDT_USDT-trades.json | [[1705311000000,'900',null,'buy',2500.1,0.5,1250.05]] | binance-futures:ETHUSDT aggregate 900 0.5
            BTCUSDT-trades-2024.csv   | id,price,qty,quote_qty,time,is_buyer_maker;7,100,2,200,1705311000000,true  | binance-futures:BTCUSDT consecutive 7 2
            BTCUSDT-trades-2024.csv   | id,price,qty,quote_qty,time,is_buyer_maker;7,100,2,200,1705311000000,True  | binance:BTCUSDT consecutive 7 2
            BTCUSDT-aggTrades-2024.csv     | 9,100,2,70,72,1705311000000,false   | binance-futures:BTCUSDT aggregate 9 2
            BTCUSD_PERP-aggTrades-2024.csv | 9,50000,2,70,72,1705311000000,false | binance:BTCUSD_PERP consecutive 70 0.004
            BTCUSDT_2024-01-15.csv         | id,timestamp,price,volume,side;1,1705311000000,4,2,buy | bybit-spot:BTCUSDT opaque null 2
            a.csv | instrument_name,trade_id,side,price,size,created_time;ETH-USD-SWAP,4,buy,2000,1e2,1705311000000 | okx:ETH-USD-SWAP consecutive 4 0.5
            BTC-USDT-SWAP-trades-2022-01-01.csv | trade_id/交易id,side/交易方向,size/数量,price/价格,created_time/成交时间;4,buy,3,2000,1705311000000 | okx:BTC-USDT-SWAP consecutive 4 0.03
            """)
    void tradeLandsUnderItsVenueInTheBaseAsset(String name, String content, String expected) {
        assertThat(shown(name, content.replace("TARDIS ", TARDIS).replace(';', '\n')))
                .containsExactly(expected);
        assertThat(summary.notes()).isEmpty();
    }

    @Test
    void ccxtTradesSavedByPandasKeepTheIdsOfTheirFills() {
        String csv = """
                info,timestamp,datetime,symbol,id,side,price,amount,cost
                "{'a': '190', 'p': '42000.1', 'q': '0.75', 'f': '4400', 'l': '4402', 'T': '1705311000000', 'm': False, 'M': True}",\
                1705311000000,2024-01-15T09:30:00.000Z,BTC/USDT,190,buy,42000.1,0.75,31500.075""";

        assertThat(read(csv))
                .singleElement()
                .asString()
                .contains("\"BTCUSDT\"", "\"trade_id\":4400,\"last_trade_id\":4402");
    }

    @Test
    void dumpUnderASymbolOfItsOwnLandsWhereItAlwaysDid() {
        options = new ReadOptions("BTCUSDT-PERP", null, Spelling.DETECT);

        assertThat(shown(NAME, FUTURES_DUMP)).containsExactly("binance:BTCUSDT-PERP consecutive 7 2");
    }

    @Test
    void venueOptionOutranksAFormatButNotTheContentAndSaysSo() {
        options = new ReadOptions("SOLUSDT", null, null, Spelling.DETECT, MarketOptions.ofVenue("binance-futures"));

        assertThat(shown("a.csv", DUMP).get(0)).startsWith("binance-futures:SOLUSDT");
        assertThat(summary.notes()).isEmpty();
        assertThat(shown("a.csv", TARDIS + "coinbase,BTC-USD,1705311001000000,1,9,sell,2,1"))
                .containsExactly("coinbase:BTC-USD consecutive 9 1");
        assertThat(String.join("\n", summary.notes()))
                .contains("--symbol SOLUSDT was not used", "--venue binance-futures was not used");
    }

    @Test
    void contractOfUnknownSizeIsAskedForOrTakenFromAList() throws IOException {
        assertThat(refusal(SWAP.replace('\'', '"'))).contains("okx:FOO-USDT-SWAP", "--contract-size");

        with(new MarketOptions(null, null, ContractSize.parse("size", "100USDT"), InstrumentLists.among(List.of())));
        assertThat(shown("a.json", SWAP)).containsExactly("okx:FOO-USDT-SWAP consecutive 7 125");

        String list = "{'code':'0','data':[{'instId':'FOO-USDT-SWAP','ctType':'linear','ctVal':'10','ctMult':'1'}]}";
        with(new MarketOptions(
                null,
                null,
                null,
                InstrumentLists.among(
                        List.of(Files.writeString(folder.resolve("list.json"), list.replace('\'', '"'))))));
        assertThat(shown("a.json", SWAP)).containsExactly("okx:FOO-USDT-SWAP consecutive 7 50");
        assertThat(lines(records(folder.resolve("a.json"))).get(0)).contains("\"contract_size\":10");
    }

    @Test
    void identicalRowsWithNoIdsAreSeparateTradesYetReplayDoublesNothing() {
        byte[] rows = "price,quantity,timestamp\n1,2,1705311000\n1,2,1705311000\n1,2,1705311001".getBytes(UTF_8);

        Rig rig = new Rig().send(tradesOf(records(NAME, rows))).commit().send(tradesOf(records(NAME, rows)));

        assertThat(rig.finish().candles("1m", "volume trade_count status")).containsExactly("6 3 unverified");
    }

    @ParameterizedTest
    @CsvSource({"mine, 100, RISING", "binance, 100, CONSECUTIVE", "binance, 10000, RISING"})
    void idsThatMostlySkipAreTakenToProveNothing(String venue, int count, IdKind kind) throws IOException {
        String rows = IntStream.range(0, count)
                .mapToObj(i -> venue + ",X,1,1," + (1705311000 + i) + "," + (3 * i))
                .collect(Collectors.joining("\n"));
        Recording file = Recording.of(
                Files.writeString(folder.resolve("a.csv"), "venue,symbol,price,quantity,timestamp,trade_id\n" + rows),
                options);
        file.read(record -> {});
        List<TopicRecord> sent = new ArrayList<>();

        file.read(sent::add);

        assertThat(tradesOf(sent)).extracting(Trade::idKind).containsOnly(kind);
    }

    @Test
    void userKnowsBestWhatAnUnknownVenuesIdsShow() {
        with(new MarketOptions(null, IdKind.CONSECUTIVE, null, InstrumentLists.among(List.of())));

        assertThat(shown("a.csv", TARDIS + "gemini,BTCUSD,1585699209920000,1,88,buy,200,50"))
                .containsExactly("gemini:BTCUSD consecutive 88 50");
    }

    @Test
    void rowsAboutContractsMayStandAmongTopicRecords() {
        String contract = "\n{'venue':'okx','symbol':'BTC-USDT-SWAP',";
        String rows = contract + "'funding_time':'2024-03-02T00:00:00Z','rate':-0.0001}"
                + contract + "'time':'2024-03-02T00:00:00Z','mark_price':62000.5,'open_interest':7}"
                + contract + "'time':'2024-03-02T00:00:01Z','position':'long','price':62000,'quantity':0.5}";

        assertThat(signalsOf(records(NAME, (TRADE + rows.replace('\'', '"')).getBytes(UTF_8))))
                .hasExactlyElementsOfTypes(FundingSettled.class, DerivativeValues.class, Liquidation.class);
    }

    @Test
    void fileThatRunsFromNewToOldKeepsTheOrderOfEachInstant() {
        String header = "timestamp,symbol,side,size,price,tickDirection,trdMatchID\n";
        String rows =
                "1569974396.5,BTCUSDT,Buy,1,13,x,c\n1569974390.5,BTCUSDT,Buy,1,12,x,b\n1569974390.5,BTCUSDT,Buy,1,11,x,a";

        Rig rig = new Rig().send(tradesOf(records(NAME, (header + rows).getBytes(UTF_8))));

        assertThat(rig.finish().candles("1m", "open close")).containsExactly("11 13");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            bybit_liquidations.csv | TARDIS bybit,BTCUSD,1705311000000000,1,,sell,50000,100 | "position":"long","price":50000,"quantity":0.002
            a.csv | exchange,symbol,timestamp,local_timestamp,funding_timestamp,funding_rate,predicted_funding_rate,open_interest,last_price,index_price,mark_price;okex-swap,BTC-USDT-SWAP,1705311000000000,1,,0.0001,,300,1,2,3 | "mark_price":3,"index_price":2,"funding_rate":0.0001,"next_funding_time_us":null,"open_interest":3.00
            BTCUSDT-fundingRate-2024-01.csv | calc_time,funding_interval_hours,last_funding_rate;1704067200004,8,0.00037409 | "binance-futures","symbol":"BTCUSDT","type":"funding","rate":0.00037409,"time_us":1704067200000000
            a.csv | create_time,symbol,sum_open_interest,sum_open_interest_value;2024-01-01 00:05:00,BTCUSDT,74006.266,3 | "open_interest":74006.266,"time_us":1704067500000000
            a.csv | venue,symbol,funding_time,rate;okx,BTC-USD-SWAP,2024-01-01T00:00:00Z,-0.5 | "type":"funding","rate":-0.5
            """)
    void tablesAboutContractsAreReadAndReadAgainFromWhatInspectPrints(String name, String content, String expected) {
        List<String> printed = lines(records(
                name, content.replace("TARDIS ", TARDIS).replace(';', '\n').getBytes(UTF_8)));

        assertThat(printed).singleElement().asString().contains(expected);
        assertThat(read(printed.get(0))).isEqualTo(printed);
    }

    @Test
    void tradesOfAnotherMarketCannotJoinAnInstrument() {
        long time = 1_723_161_255 * Micros.SECOND;
        Instrument pair = new Instrument("binance", "BTCUSDT");
        TradeExtent spot = new TradeExtent(
                pair, IdKind.CONSECUTIVE, 3_735_683_259L, time, 3_735_690_000L, time + 5 * Micros.MINUTE);

        assertThat(new TradeExtent(pair, IdKind.CONSECUTIVE, 5_266_583_935L, time, 5_266_605_247L, time + Micros.SECOND)
                        .conflictWith(spot))
                .isPresent();
        assertThat(new TradeExtent(pair, IdKind.CONSECUTIVE, 1, time + Micros.DAY, 2, time + Micros.DAY)
                        .conflictWith(spot))
                .isPresent();
        assertThat(new TradeExtent(pair, IdKind.OPAQUE, 1, time, 2, time).conflictWith(spot))
                .isPresent();
        assertThat(new TradeExtent(
                                pair, IdKind.CONSECUTIVE, 109_344_068, time - 1_956 * Micros.DAY, 3_735_683_300L, time)
                        .conflictWith(spot))
                .isEmpty();
    }

    private void with(MarketOptions market) {
        options = new ReadOptions(null, null, null, Spelling.DETECT, market);
    }

    private List<String> shown(String name, String content) {
        return tradesOf(records(name, content.replace('\'', '"').getBytes(UTF_8))).stream()
                .map(trade -> String.join(
                        " ",
                        trade.instrument().key(),
                        trade.idKind().label(),
                        trade.venueId(),
                        Decimals.toPlain(trade.quantity())))
                .toList();
    }
}
