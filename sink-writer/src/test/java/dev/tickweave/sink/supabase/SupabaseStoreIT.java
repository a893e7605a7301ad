package dev.tickweave.sink.supabase;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.settings.stores.SupabaseSettings;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.table.Tables;
import dev.tickweave.sink.Courier;
import dev.tickweave.sink.SampleRows;
import dev.tickweave.sink.warehouse.Retention;
import dev.tickweave.sink.warehouse.WarehouseContract;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Clock;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class SupabaseStoreIT extends WarehouseContract {
    private LoopbackPostgrest api;

    @Override
    protected Store open(Retention retention) throws IOException, SQLException {
        sql.resembleSupabase();
        sql.pasteMigrations();
        api = new LoopbackPostgrest(sql.url());
        return new SupabaseStore(new SupabaseSettings(api.url(), LoopbackPostgrest.SECRET_KEY), retention);
    }

    @AfterEach
    void stopApi() throws SQLException {
        api.close();
    }

    @Test
    void retryAfterALostReplyDoublesNothing() {
        api.loseReplies("POST /rest/v1/enriched_trades"::equals);
        assertThatThrownBy(() -> courier.commit(SampleRows.trades(1, 2_500)))
                .isExactlyInstanceOf(StoreException.class)
                .hasMessageContaining("HTTP 504");
        assertThat(store.position(Courier.shardOf(Tables.ENRICHED_TRADES))).isEmpty();

        api.loseReplies(request -> false);
        courier.commit(SampleRows.trades(1, 2_500));

        assertThat(sql.rows("select count(*) from enriched_trades")).containsExactly("2500");
        assertThat(courier.refusals()).isEmpty();
    }

    @Test
    void writerOvertakenInMidCommitHasTheNewerRevisionsWrittenAgain() {
        courier.commit(Tables.CANDLES, List.of(SampleRows.candle(0, "1")));
        api.beforeEach(request -> {
            if (request.equals("POST /rest/v1/candles")) {
                sql.run("update candles set close = 9; update tickweave_positions set next_offset = 9");
            }
        });

        assertThat(courier.commitFrom(
                        OptionalLong.of(1), SampleRows.batch(Tables.CANDLES, List.of(SampleRows.candle(0, "2")))))
                .isFalse();

        assertThat(sql.rows("select close, next_offset from candles, tickweave_positions"))
                .containsExactly("2|2");
    }

    @Test
    void olderServiceKeyWritesAndThePublicKeyIsToldWhyNot() {
        withKey(LoopbackPostgrest.SERVICE_ROLE_JWT).commit(SampleRows.trades(1, 1));

        assertThatThrownBy(() ->
                        withKey(LoopbackPostgrest.ANON_JWT).commitFrom(OptionalLong.of(1), SampleRows.trades(2, 1)))
                .hasMessageContaining("SUPABASE_KEY must be")
                .hasMessageNotContaining(LoopbackPostgrest.ANON_JWT);
        assertThat(sql.rows("select trade_id from enriched_trades")).containsExactly("1");
    }

    @Test
    void projectWithoutTheMigrationsIsToldToRunThem() {
        sql.run("drop table tickweave_positions");

        assertThatThrownBy(() -> store.position(Courier.shardOf(Tables.NEWS)))
                .hasMessageContaining("Run the files of sql/");
    }

    private Courier withKey(String key) {
        return new Courier(
                new SupabaseStore(new SupabaseSettings(api.url(), key), new Retention(null, Clock.systemUTC())));
    }
}
