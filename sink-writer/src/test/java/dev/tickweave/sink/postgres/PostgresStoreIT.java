package dev.tickweave.sink.postgres;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.tickweave.core.settings.DatabaseUrl;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.store.TableRefusedException;
import dev.tickweave.core.table.Tables;
import dev.tickweave.embedded.Loopback;
import dev.tickweave.sink.Courier;
import dev.tickweave.sink.SampleRows;
import dev.tickweave.sink.warehouse.Retention;
import dev.tickweave.sink.warehouse.Sql;
import dev.tickweave.sink.warehouse.WarehouseContract;
import dev.tickweave.testkit.SelfSigned;
import dev.tickweave.testkit.TestDatabase;
import dev.tickweave.testkit.Tools;
import io.vertx.core.Vertx;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PostgresStoreIT extends WarehouseContract {
    private static Vertx vertx;

    @BeforeAll
    static void startVertx() {
        vertx = Vertx.vertx();
    }

    @AfterAll
    static void stopVertx() {
        vertx.close();
    }

    @Override
    protected Store open(Retention retention) {
        return new PostgresStore(vertx, DatabaseUrl.parse(sql.url()), retention);
    }

    @Test
    void lockedTableIsSetAsideWithItsPositionUnmoved() throws SQLException {
        try (Connection other = TestDatabase.connect(sql.url());
                Statement statement = other.createStatement()) {
            statement.execute("begin; lock table enriched_trades");

            assertThatThrownBy(() -> courier.commit(SampleRows.trades(1, 1))).isInstanceOf(TableRefusedException.class);
            courier.commit(Tables.CANDLES, List.of(SampleRows.candle(0, "1")));
        }
        assertThat(store.position(Courier.shardOf(Tables.ENRICHED_TRADES))).isEmpty();
    }

    @Test
    void droppedTableIsMadeAgainAndReadFromTheStart() {
        courier.commit(SampleRows.ROLLUP, List.of(SampleRows.flight("a", 1)));
        sql.run("drop table flights");
        byte[] next = SampleRows.batch(SampleRows.ROLLUP, List.of(SampleRows.flight("b", 2)));

        assertThatThrownBy(() -> courier.commit(next)).isInstanceOf(TableRefusedException.class);

        assertThat(courier.commitFrom(OptionalLong.of(1), next)).isFalse();
        assertThat(store.position(Courier.shardOf(SampleRows.ROLLUP))).isEmpty();
    }

    @Test
    void wrongPasswordIsNamedButNotShown() {
        assertThatThrownBy(() -> write(sql.url() + "?password=hunter2"))
                .isInstanceOf(StoreException.class)
                .isNotInstanceOf(TableRefusedException.class)
                .hasMessageContaining("password authentication failed")
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void eachTlsModeChecksWhatLibpqChecks(@TempDir Path folder) throws Exception {
        assertThatThrownBy(() -> write(sql.url() + "?sslmode=require")).isInstanceOf(StoreException.class);

        SelfSigned own = SelfSigned.create(folder);
        Path trusted = own.certificateFile();
        try (TestDatabase secured = TestDatabase.start()) {
            secured.offerTls(own);
            write(secured.url() + "?sslmode=verify-full&sslrootcert=" + trusted);
            write(secured.newDatabase() + "?sslmode=require");
            String otherName = secured.url().replace("127.0.0.1", "localhost");
            write(otherName + "?sslmode=verify-ca&sslrootcert=" + trusted);

            assertThatThrownBy(() -> write(otherName + "?sslmode=verify-full&sslrootcert=" + trusted))
                    .isInstanceOf(StoreException.class);
            assertThatThrownBy(() -> write(secured.url() + "?sslmode=verify-full"))
                    .isInstanceOf(StoreException.class);
        }
    }

    @Test
    void migratesAndWritesThroughATransactionPooler(@TempDir Path folder) throws Exception {
        Path pgbouncer = Tools.path("pgbouncer");
        Sql behind = new Sql(server.newDatabase());
        DatabaseUrl direct = DatabaseUrl.parse(behind.url());
        int port = Loopback.freePort();
        // Every transaction gets a session with nothing left in it.
        Path config = Files.writeString(
                folder.resolve("pgbouncer.ini"),
                String.join(
                        "\n",
                        "[databases]",
                        "pooled = host=127.0.0.1 port=%d dbname=%s user=%s password=%s"
                                .formatted(direct.port(), direct.database(), direct.user(), direct.password()),
                        "[pgbouncer]",
                        "listen_addr = 127.0.0.1",
                        "listen_port = " + port,
                        "unix_socket_dir =",
                        "auth_type = any",
                        "pool_mode = transaction",
                        "server_reset_query_always = 1",
                        "ignore_startup_parameters = extra_float_digits",
                        System.getProperty("user.name").equals("root") ? "user = nobody" : "",
                        ""));
        Process pooler = new ProcessBuilder(pgbouncer.toString(), config.toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        try (Store pooled = connect("postgresql://anyone@127.0.0.1:" + port + "/pooled?pgbouncer=true")) {
            await().until(() -> Files.readString(folder.resolve("log")).contains("process up"));
            for (long id = 0; id < 3; id++) {
                new Courier(pooled).commit(SampleRows.trades(id, 1));
            }
        } finally {
            pooler.destroyForcibly();
        }
        assertThat(behind.rows("select count(*) from enriched_trades")).containsExactly("3");
    }

    private static void write(String url) {
        try (Store store = connect(url)) {
            new Courier(store).commit(SampleRows.trades(1, 1));
        }
    }

    private static Store connect(String url) {
        return new PostgresStore(vertx, DatabaseUrl.parse(url), new Retention(null, Clock.systemUTC()));
    }
}
