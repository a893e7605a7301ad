package dev.tickweave.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.tickweave.core.market.TickJson;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormatsTest extends Scratch {
    @Test
    void dumpRowBecomesAReplayedTradeKeyedByItsInstrument() {
        TopicRecord first = records(NAME, DUMP.getBytes(UTF_8)).get(0);
        assertThat(first.topic()).isEqualTo("trades_topic");
        assertThat(first.key()).asString(UTF_8).isEqualTo("binance:BTCUSDT");
        assertThat(first.value()).asString(UTF_8).isEqualTo("""
                {"symbol":"BTCUSDT","price":61837.63,"quantity":0.02,"trade_id":5000000001,"side":"sell",\
                "timestamp":1723161255342,"venue":"binance","origin":"replay"}""");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "9,100,2,7,9,1767225600039409,False,True",
                "agg_trade_id,price,quantity,first_trade_id,last_trade_id,transact_time,is_buyer_maker\n9,100,2,7,9,1767225600039409,False",
                "8,0,0,-1,-1,1767225600039408,True,True\n9,100,2,7,9,1767225600039409,False,True",
                "[{'a':9,'p':'100','q':'2','f':7,'l':9,'T':1767225600039409,'m':false,'M':true}]",
                "[{'info':{'a':9,'p':'100','q':'2','f':7,'l':9,'T':1767225600039409,'m':false},"
                        + "'symbol':'BTC/USDT','id':'9','timestamp':1767225600039,'price':100.0,'amount':2.0}]"
            })
    void aggregateKeepsItsRangeOfIds(String content) {
        assertThat(read(content.replace('\'', '"')))
                .singleElement()
                .asString()
                .contains("\"BTCUSDT\"", "\"trade_id\":7,\"last_trade_id\":9,\"side\":\"buy\"", "1767225600039409");
    }

    @Test
    void coinMarginedQuantityIsTheBaseAmountNotTheContracts() {
        byte[] row = "1,60000,3,0.005,1723161255342,true".getBytes(UTF_8);
        assertThat(lines(records("BTCUSD_PERP-trades-2024-08.csv", row)).get(0))
                .contains("BTCUSD_PERP", "\"quantity\":0.005");
    }

    @Test
    void layoutOfTheJsonDoesNotMatter() {
        List<String> expected = read(FRAME + "\n" + FRAME);
        assertThat(expected).hasSize(2);
        assertThat(read("[\n" + FRAME + ",\n" + FRAME + ",\n]")).isEqualTo(expected);
        assertThat(read((FRAME + FRAME).replace(",", ",\n"))).isEqualTo(expected);
        assertThat(read("1723161254.5: {\"result\":null,\"id\":1}\n1723161254.6: " + FRAME + "\n2024-08-08T23:54:15Z "
                        + FRAME))
                .isEqualTo(expected);
    }

    @Test
    void coinbaseTradeCountsOnceWhicheverFrameComesFirst() {
        String rest = "'trade_id':%d,'product_id':'BTC-USD','price':'1','time':'2021-04-17T16:43:30Z'}\n";
        String match = "{'type':'match','side':'sell','size':'2'," + rest;
        String ticker = "{'type':'ticker','side':'buy','last_size':'2'," + rest;
        assertThat(read((match + ticker + ticker + match).formatted(1, 1, 2, 2).replace('\'', '"')))
                .hasSize(2)
                .allMatch(trade -> trade.contains("\"side\":\"buy\""));
    }

    @Test
    void invalidTopicRecordsPassThroughUnchanged() {
        List<String> invalid = List.of(
                "{\"symbol\": \"BTCUSDT\"}",
                TRADE.replace("61837.63", "-1"),
                TRADE.replace("1723161255342", "\"NaT\""),
                "42");
        List<TopicRecord> records = records(NAME, (String.join("\n", invalid) + "\n" + TRADE).getBytes(UTF_8));
        assertThat(lines(records)).startsWith(invalid.toArray(String[]::new)).hasSize(5);
        assertThat(records).extracting(TopicRecord::topic).containsOnly("trades_topic");
        assertThat(records)
                .extracting(record -> record.timeMicros().isPresent())
                .containsExactly(false, false, false, false, true);
        assertThat(lines(records).get(4)).contains("\"origin\":\"replay\"");
    }

    @Test
    void rowThatBreaksARuleBecomesADeadLetterForThatRule() {
        for (String content : List.of(DUMP.replace("61837.63", "-1"), FRAME.replace("61837.63", "-1") + "\n" + FRAME)) {
            byte[] letter = read(content).get(0).getBytes(UTF_8);
            assertThatThrownBy(() -> TickJson.read(letter)).hasMessage("price -1 is not positive");
        }
    }

    @Test
    void oneFileMayHoldEveryTopic() {
        String mixed = String.join("\n", TRADE, read(NEWS).get(0), read(FRED).get(0));
        assertThat(records(NAME, mixed.getBytes(UTF_8)))
                .extracting(TopicRecord::topic, TopicRecord::estimated)
                .containsExactly(tuple("trades_topic", false), tuple("news_topic", false), tuple("fred_topic", true));
    }

    @Test
    void topicColumnsReadLikeTopicRecords() {
        assertThat(read("Trade ID;Symbol;Price;Quantity;Timestamp\n7;BTCUSDT;61.837,63;0,02;08.08.2024 23:54:15,342"))
                .isEqualTo(read(TRADE));
        assertThat(read(TRADE.replace("symbol", "Symbol")
                        .replace("price", "Price")
                        .replace("trade_id", "TRADE_ID")))
                .isEqualTo(read(TRADE));
        assertThat(read(TRADE.replace("1723161255342", "\"8 Aug 2024 23:54:15.342\"")))
                .isEqualTo(read(TRADE));
    }

    @Test
    void symbolCalledTotalIsStillData() {
        assertThat(
                        read(
                                "symbol,price,quantity,timestamp,trade_id\nTOTAL,1,1,1723161255342,1\nTOTAL,1,1,1723161255342,2"))
                .hasSize(2);
    }

    @Test
    void vintagesKeepTheirReleaseDaysWithoutAnEnvelope() {
        String csv = """
                realtime_start,realtime_end,date,value
                2019-02-28,2019-03-27,2018-10-01,20891.367
                2019-03-28,2019-07-25,2018-10-01,20865.14""";
        assertThat(lines(records("GDP.csv", csv.getBytes(UTF_8))).get(1))
                .contains("\"GDP\"", "20865.14", "quarterly", "2019-03-28T23:59:59.999999Z");
    }

    @Test
    void zipGivesEveryEntryUnderItsOwnNameAndSkipsTheRest() {
        byte[] archive = zip(
                "README.txt",
                "Hello",
                "a/ETHUSDT-trades-2024.csv",
                DUMP,
                "__MACOSX/a/._x",
                "x",
                "data.csv",
                DUMP,
                "daily.csv",
                FRED);
        assertThat(records("SOLUSDT.zip", archive))
                .extracting(record -> new String(record.key(), UTF_8))
                .containsExactly(
                        "binance:ETHUSDT",
                        "binance:ETHUSDT",
                        "binance:SOLUSDT",
                        "binance:SOLUSDT",
                        "T10Y2Y",
                        "T10Y2Y",
                        "T10Y2Y");
    }

    @Test
    void joinedGzipFilesAreReadToTheEnd() {
        ByteArrayOutputStream joined = new ByteArrayOutputStream();
        joined.writeBytes(gzip(DUMP.getBytes(UTF_8)));
        joined.writeBytes(gzip(DUMP.getBytes(UTF_8)));
        assertThat(read(joined.toByteArray())).hasSize(4);
    }

    @Test
    void optionOutranksTheFileNameButNotTheContent() {
        options = new ReadOptions("ethusdt", null, ReadOptions.NONE.spelling());
        assertThat(read(DUMP).get(0)).contains("ETHUSDT");
        assertThat(read(FRAME).get(0)).contains("BTCUSDT");
    }

    @ParameterizedTest
    @CsvSource({
        "Copy of BTCUSDT-trades-2024-08 (1).CSV, BTCUSDT",
        "btcusdt_20240808.gz, BTCUSDT",
        "XRP_ETH-trades.json.gz, XRPETH",
        "BTC-USD.json, BTCUSD",
        "trades.csv,",
        "my-trades.csv,",
        "entry.csv,"
    })
    void fileNameGivesASymbolOnlyIfItLooksLikeOne(String name, String symbol) {
        assertThat(FileNames.symbol("/data/ETHUSDT/" + name)).isEqualTo(Optional.ofNullable(symbol));
    }

    @Test
    void recordsArriveLongBeforeTheFileHasBeenRead() throws IOException {
        for (String content : List.of(DUMP.repeat(20_000), "[" + (FRAME + ",").repeat(20_000) + FRAME + "]")) {
            Path file = Files.writeString(folder.resolve(NAME), content);
            AtomicLong read = new AtomicLong();
            List<Long> readAtEachRecord = new ArrayList<>();
            Recording.of(file, options).read(record -> readAtEachRecord.add(read.get()), read::set);
            assertThat(readAtEachRecord.get(readAtEachRecord.size() / 2)).isLessThan(Files.size(file) * 2 / 3);
            assertThat(read).hasValue(Files.size(file));
        }
    }
}
