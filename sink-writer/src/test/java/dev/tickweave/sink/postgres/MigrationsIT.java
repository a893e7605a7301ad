package dev.tickweave.sink.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.settings.DatabaseUrl;
import dev.tickweave.core.store.Declaration;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.sink.warehouse.Sql;
import dev.tickweave.testkit.TestDatabase;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class MigrationsIT {
    private static final String NINE_COLUMNS = """
            create table enriched_trades (
                symbol text not null, price float8, quantity float8, trade_time timestamp, news_title text not null,
                sentiment float8, news_time timestamp, window_start timestamp, window_end timestamp);
            insert into enriched_trades select 'BTCUSDT', 1, 1, '2020-01-01', 'old' from generate_series(1, 2)""";

    private static TestDatabase server;
    private Sql sql;

    @BeforeAll
    static void start() {
        server = TestDatabase.start();
    }

    @AfterAll
    static void stop() {
        server.close();
    }

    @BeforeEach
    void newDatabase() throws SQLException {
        sql = new Sql(server.newDatabase());
    }

    @Test
    void everyFileIsListedAndTheTablesMatchTheirDeclarations() throws IOException {
        assertThat(Sql.migrationFiles())
                .map(file -> file.getFileName().toString())
                .isEqualTo(Migrations.FILES);
        migrate();

        assertThat(sql.rows("""
                select name, array_to_string(key, ','), time_column, per_record, (
                    select string_agg(attname || ' ' || replace(typname, '_text', 'text[]'), ', ' order by attnum)
                    from pg_attribute join pg_type on pg_type.oid = atttypid where attrelid = name::regclass and attnum > 0)
                from tickweave_tables"""))
                .containsExactlyInAnyOrderElementsOf(Tables.ALL.stream()
                        .filter(table -> table.is(Table.Trait.WAREHOUSE))
                        .map(table -> String.join(
                                "|",
                                table.name(),
                                String.join(",", table.key()),
                                table.timeColumn(),
                                String.valueOf(table.is(Table.Trait.PER_RECORD)),
                                new Declaration(table).columnList()))
                        .toList());
    }

    @Test
    void pastingTwiceAndThenMigratingGivesTheSameSchemaAsMigrating() throws Exception {
        String indexes = "select indexdef from pg_indexes where schemaname = 'public' order by 1";
        sql.pasteMigrations();
        sql.run("insert into instruments (venue, symbol, asset) values ('kraken', 'XBT/USD', 'BTC')");
        sql.run("insert into candles (venue, symbol, width, window_start) values ('kraken', 'XBT/USD', '1m', now())");
        sql.pasteMigrations();
        migrate();
        assertThat(sql.rows("select asset from latest_prices")).containsExactly("BTC");
        Sql fresh = new Sql(server.newDatabase());
        Migrations.apply(DatabaseUrl.parse(fresh.url()));

        assertThat(sql.rows(indexes)).isEqualTo(fresh.rows(indexes)).isNotEmpty();
    }

    @Test
    void nineColumnTableIsAdoptedAndItsRowsOutliveRetention() {
        sql.run(NINE_COLUMNS);
        migrate();
        sql.run(
                "insert into enriched_trades (venue, symbol, trade_id, trade_time) values ('binance', 'BTCUSDT', 1, '2020-01-01')");

        assertThat(sql.rows("select tickweave_trim('enriched_trades', now(), 10)"))
                .containsExactly("1");
        assertThat(sql.rows("select news_title, trade_id from enriched_trades"))
                .containsExactly("old|null", "old|null");
    }

    @Test
    void someoneElsesTableIsRefusedByNameAndLeftAsItWas() {
        sql.run("create table news (id int)");

        assertThatThrownBy(this::migrate)
                .hasMessageContaining("Table news cannot be written")
                .hasMessageNotContaining("\n");
        assertThat(sql.rows("select relnatts, relrowsecurity from pg_class where relname = 'news'"))
                .containsExactly("1|false");
    }

    @Test
    void publicKeysCanDoNothingAndTheReaderCanOnlyRead() {
        sql.resembleSupabase();
        sql.run(NINE_COLUMNS);
        sql.run("create role tenant login createrole password 'pw'; grant create on schema public to tenant; "
                + "alter table enriched_trades owner to tenant; "
                + "alter default privileges for role tenant grant all on tables to anon, authenticated; "
                + "alter default privileges for role tenant grant all on functions to anon, authenticated");
        sql.run(
                "do $$ begin grant tickweave_reader to tenant with admin option; exception when undefined_object then null; end $$");
        Sql tenant = new Sql(sql.url().replaceFirst("//.*@", "//tenant:pw@"));
        Migrations.apply(DatabaseUrl.parse(tenant.url()));
        tenant.run("select tickweave_declare_table('later', 'at timestamptz', '{at}', 'at')");

        String relations = " from pg_class where relnamespace = 'public'::regnamespace and relkind in ('r', 'v') and ";
        assertThat(sql.rows("select relname" + relations + """
                (has_table_privilege('anon', oid, 'select, insert, update, delete, truncate')
                or has_table_privilege('authenticated', oid, 'select, insert, update, delete, truncate')
                or has_table_privilege('tickweave_reader', oid, 'insert, update, delete, truncate')
                or not has_table_privilege('tickweave_reader', oid, 'select')
                or relkind = 'r' and not relrowsecurity)""")).isEmpty();
        assertThat(
                        sql.rows(
                                "select proname from pg_proc where pronamespace = 'public'::regnamespace and has_function_privilege('anon', oid, 'execute')"))
                .containsExactlyInAnyOrder("tickweave_asset", "trades_with_news");
        assertThatThrownBy(() -> tenant.run("set role tickweave_reader; delete from enriched_trades"))
                .hasMessageContaining("permission denied");
        tenant.run(
                "do $$ begin set role tickweave_reader; assert (select count(*) from trades_with_news()) = 2; end $$");
    }

    @Test
    void viewsAndTheBatchJoinAnswerAsDocumented() {
        migrate();
        sql.run("""
                set timezone = 'UTC';
                insert into candles (venue, symbol, width, window_start, window_end, open, close, macro) values
                    ('binance', 'BTCUSDT', '1m', '2024-01-02 00:00', '2024-01-02 00:01', 100, 102, '{"DGS10": 4}'),
                    ('binance', 'BTCUSDT', '1m', '2024-01-02 00:01', '2024-01-02 00:02', 102, 103, null),
                    ('coinbase', 'ETH-USD', '1m', '2024-01-02 00:00', '2024-01-02 00:01', 7, 7, null);
                insert into news (news_id, title, source, published_at, known_at, assets) values
                    ('edge', 'A day old', 'Wire', '2024-01-01 00:00', '2024-01-01 00:00:10', '{BTC}'),
                    ('seen', 'Known in time', 'Wire', '2024-01-01 23:59', '2024-01-01 23:59:30', '{BTC}'),
                    ('late', 'Known too late', 'Blog', '2024-01-02 00:00', '2024-01-02 00:01', '{*}');
                insert into enriched_trades (venue, symbol, trade_id, trade_time) values
                    ('binance', 'BTCUSDT', 1, '2024-01-02 00:00'), ('binance', 'BTCUSDT', 2, '2024-02-01 00:00');
                insert into news_impact (news_id, venue, symbol, sentiment, return_5m) values
                    ('edge', 'binance', 'BTCUSDT', 0.15, 0.25), ('seen', 'binance', 'BTCUSDT', 0.9, 0.75),
                    ('late', 'binance', 'BTCUSDT', -0.5, null);
                insert into sources (source, delay_ms) values ('binance', 250)""");

        assertThat(sql.rows("select asset, price from latest_prices order by 1"))
                .containsExactly("BTC|103", "ETH|7");
        assertThat(sql.rows("select news_id, ten_year_yield from candles_with_context order by asset, window_start"))
                .containsExactly("seen|4", "late|null", "null|null");
        assertThat(sql.rows("select source, events, median_seconds from arrival_delay order by kind, source"))
                .containsExactly("binance|1|0.25", "Blog|1|60.0", "Wire|2|20.0");
        assertThat(sql.rows("select source, tone, articles, count_5m, avg_return_5m from news_impact_summary"))
                .contains("Wire|positive|2|2|0.5", "all|negative|1|0|null", "all|all|3|2|0.5");
        assertThat(sql.rows("select trade_id, news_id, known from trades_with_news() order by 1, 2"))
                .containsExactly("1|edge|true", "1|late|false", "1|seen|true", "2|null|null");
        assertThat(sql.rows("select news_id from trades_with_news('59 seconds', to_time => '2024-01-03 00:00Z')"))
                .containsExactly("late");
        for (String symbol : List.of(
                "BTCUSDT",
                "DOTUSD",
                "OPUSDT",
                "BTCTUSD",
                "WBTCBTC",
                "BTCFDUSD",
                "SHIBDOGE",
                "XRP_ETH",
                "BTC-USD",
                "-X",
                "AAPL",
                "USD")) {
            assertThat(sql.rows("select tickweave_asset('" + symbol + "')"))
                    .containsExactly(new Instrument("any", symbol).asset());
        }
    }

    private void migrate() {
        Migrations.apply(DatabaseUrl.parse(sql.url()));
    }
}
