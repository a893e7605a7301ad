package dev.tickweave.sink.warehouse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.settings.DatabaseUrl;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.store.TableRefusedException;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.ColumnType;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.sink.Courier;
import dev.tickweave.sink.SampleRows;
import dev.tickweave.testkit.TestDatabase;
import java.math.BigDecimal;
import java.time.Clock;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What the warehouse promises, by either way in. */
public abstract class WarehouseContract {
    protected static TestDatabase server;
    protected Sql sql;
    protected Store store;
    protected Courier courier;

    protected abstract Store open(Retention retention) throws Exception;

    @BeforeAll
    static void startServer() {
        server = TestDatabase.start();
    }

    @AfterAll
    static void stopServer() {
        server.close();
    }

    @BeforeEach
    void openStore() throws Exception {
        sql = new Sql(server.newDatabase());
        Clock clock = Clock.fixed(Micros.toInstant(SampleRows.START + Micros.DAY + 2 * Micros.SECOND), ZoneOffset.UTC);
        store = open(new Retention(Duration.ofDays(1), clock));
        courier = new Courier(store);
        assertThat(store.position(Courier.shardOf(Tables.NEWS))).isEmpty();
    }

    @AfterEach
    void closeStore() {
        store.close();
    }

    @Test
    void positionsAreListedWithTheirWitnesses() {
        courier.checkPositionsAreListed(Tables.CANDLES, SampleRows.candle(0, "1"));
    }

    @Test
    void everyTypeArrivesExactlyAndNullsStayNull() {
        Map<String, Object> full = Map.of(
                "group",
                "a'); drop table flights; -- \"é😀\\",
                "window_start",
                SampleRows.START + 1,
                "count",
                Long.MAX_VALUE,
                "mean",
                0.1,
                "total",
                new BigDecimal("12345678901234567890.000000000000000010"),
                "closed",
                true,
                "day",
                LocalDate.of(1947, 1, 1),
                "detail",
                "{\"GDP\":20865.140}",
                "tags",
                List.of("NULL", "a,\"b\\", "*"));
        courier.commit(SampleRows.ROLLUP, List.of(full, Map.of("group", "b", "window_start", SampleRows.START)));

        assertThat(sql.rows("""
                select "group", (window_start at time zone 'UTC')::text, count, mean, total::text, closed, day::text,
                    detail::text, to_json(tags)::text from flights order by 1"""))
                .containsExactly(
                        full.get("group") + "|2024-08-08 12:00:00.000001|9223372036854775807|0.1|"
                                + "12345678901234567890.00000000000000001|true|1947-01-01|{\"GDP\": 20865.140}|"
                                + "[\"NULL\",\"a,\\\"b\\\\\",\"*\"]",
                        "b|2024-08-08 12:00:00|null|null|null|null|null|null|null");
    }

    @Test
    void tradesKeepTheirTimesInUtcAndComingAgainChangeNothing() {
        sql.run("alter database " + DatabaseUrl.parse(sql.url()).database() + " set timezone = 'Asia/Tokyo'");
        store.close();

        courier.commit(SampleRows.trades(1, 2));
        courier.commit(SampleRows.trades(2, 2));

        assertThat(sql.rows(
                        "select price, trade_time::text, macro->>'DGS10', news_time from enriched_trades order by 1"))
                .containsExactly(
                        "1.0|2024-08-08 12:00:01|3.99|null",
                        "2.0|2024-08-08 12:00:02|3.99|null",
                        "3.0|2024-08-08 12:00:03|3.99|null");
        assertThat(courier.refusals()).isEmpty();
    }

    @Test
    void laterRevisionWinsWithinABatchAndAcrossCommits() {
        courier.commit(
                Tables.CANDLES,
                List.of(SampleRows.candle(0, "1"), SampleRows.candle(1, "2"), SampleRows.candle(0, "3")));
        courier.commit(Tables.CANDLES, List.of(SampleRows.candle(1, "4")));

        assertThat(sql.rows("select close from candles order by window_start")).containsExactly("3", "4");
    }

    @Test
    void writerWithAnOldPositionChangesNothing() {
        courier.commit(Tables.CANDLES, List.of(SampleRows.candle(0, "1")));
        courier.commit(Tables.CANDLES, List.of(SampleRows.candle(0, "2")));
        byte[] stale = SampleRows.batch(Tables.CANDLES, List.of(SampleRows.candle(0, "1")));

        assertThat(courier.commitFrom(OptionalLong.empty(), stale)).isFalse();
        assertThat(courier.commitFrom(OptionalLong.of(1), stale)).isFalse();

        assertThat(sql.rows("select close from candles")).containsExactly("2");
        assertThat(store.position(Courier.shardOf(Tables.CANDLES))).hasValue(2);
        assertThat(store.position(new Shard("candles", "made-anew", 0))).isEmpty();
    }

    @Test
    void refusedRowsAreSingledOutAndTheRestStored() {
        sql.run("alter table enriched_trades add constraint not_thirds check (trade_id % 3 <> 0)");

        courier.commit(SampleRows.trades(1, 7));

        assertThat(sql.rows("select trade_id from enriched_trades order by 1"))
                .containsExactly("1", "2", "4", "5", "7");
        assertThat(courier.refusals())
                .satisfiesExactly(
                        first -> assertThat(first).startsWith("2: ").contains("not_thirds"),
                        second -> assertThat(second).startsWith("5: "));
    }

    @Test
    void declaredTableGainsColumnsButIsNeverRetypedAndNeverTakesAnothersName() {
        sql.run("create table mine (id int); insert into mine values (1)");
        courier.commit(SampleRows.ROLLUP, List.of(SampleRows.flight("old", 1)));
        courier.commit(
                SampleRows.rollup("flights", new Column("speed", ColumnType.LONG)),
                List.of(SampleRows.flight("new", 2)));

        assertThatThrownBy(() -> courier.commit(
                        SampleRows.rollup("flights", new Column("speed", ColumnType.TEXT)),
                        List.of(SampleRows.flight("x", 3))))
                .isInstanceOf(TableRefusedException.class)
                .hasMessageContaining("Table flights cannot be written: its column speed is bigint, not text");
        assertThatThrownBy(() -> courier.commit(SampleRows.rollup("mine"), List.of(SampleRows.flight("x", 3))))
                .isInstanceOf(TableRefusedException.class)
                .hasMessageContaining("Table mine cannot be written");

        assertThat(sql.rows("select count, speed from flights order by 1")).containsExactly("1|null", "2|null");
        assertThat(
                        sql.rows(
                                "select columns->-1->>'name', key::text from tickweave_tables where name in ('flights', 'mine')"))
                .containsExactly("speed|{group,window_start}");
        assertThat(sql.rows("select * from mine")).containsExactly("1");
    }

    @Test
    void retentionTrimsOnlyOldPerTradeRows() {
        courier.commit(SampleRows.trades(0, 4));
        courier.commit(Tables.CANDLES, List.of(SampleRows.candle(-60, "1")));

        Stream.of("enriched_trades", "candles", "not_there").forEach(store::upkeep);

        assertThat(sql.rows("select trade_id from enriched_trades order by 1")).containsExactly("2", "3");
        assertThat(sql.rows("select close from candles")).containsExactly("1");
    }
}
