package dev.tickweave.sink.postgres;

import dev.tickweave.core.settings.DatabaseUrl;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.sink.store.Replies;
import dev.tickweave.sink.warehouse.Fault;
import dev.tickweave.stage.PgConnections;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.pgclient.PgConnection;
import io.vertx.pgclient.PgException;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * One connection of the reactive client, for a thread that waits for each reply. An error from the server is thrown as
 * its {@link PgException}; any other failure as a {@link StoreException}.
 */
final class BlockingConnection implements AutoCloseable {
    private static final Duration CONNECT_PATIENCE = Duration.ofSeconds(10);
    private static final Duration PATIENCE = Duration.ofSeconds(40);
    /**
     * Settings are local to the transaction, which is all that a pooler keeps together. A writer that freezes while it
     * holds locks is thrown out by the time that Kafka gives its partitions to another.
     */
    private static final String BEGIN = "begin isolation level read committed; set local statement_timeout = '30s'; "
            + "set local lock_timeout = '1s'; set local idle_in_transaction_session_timeout = '10s'; set local jit = off";

    private final DatabaseUrl url;
    private final PgConnection connection;
    private volatile boolean closed;

    BlockingConnection(Vertx vertx, DatabaseUrl url) {
        this.url = url;
        this.connection = waitFor(PgConnection.connect(vertx, options(url)), CONNECT_PATIENCE, url);
        connection.closeHandler(nothing -> closed = true).exceptionHandler(unasked -> close());
    }

    boolean isClosed() {
        return closed;
    }

    /** Commits if {@code keep} says so of the work's result, and otherwise rolls back. */
    <T> T transaction(Supplier<T> work, Predicate<T> keep) {
        boolean ended = false;
        try {
            run(BEGIN);
            T result = work.get();
            run(keep.test(result) ? "commit" : "rollback");
            ended = true;
            return result;
        } catch (PgException e) {
            if (Fault.of(e.getSqlState()) != Fault.SERVER) {
                run("rollback");
                ended = true;
            }
            throw e;
        } finally {
            if (!ended) {
                close();
            }
        }
    }

    /** One statement in a transaction of its own. */
    RowSet<Row> alone(String sql, Tuple arguments) {
        return transaction(() -> run(sql, arguments), rows -> true);
    }

    void run(String sql) {
        waitFor(connection.query(sql).execute(), PATIENCE, url);
    }

    RowSet<Row> run(String sql, Tuple arguments) {
        return waitFor(connection.preparedQuery(sql).execute(arguments), PATIENCE, url);
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            connection.close();
        }
    }

    private static PgConnectOptions options(DatabaseUrl url) {
        return PgConnections.options(url, "tickweave-sink-writer")
                .setCachePreparedStatements(!url.transactionPooler())
                .setPreparedStatementCacheSqlLimit(Integer.MAX_VALUE);
    }

    private static <T> T waitFor(Future<T> reply, Duration patience, DatabaseUrl url) {
        try {
            return Replies.await(url.toString(), reply.toCompletionStage().toCompletableFuture(), patience);
        } catch (StoreException e) {
            throw e.getCause() instanceof PgException fromServer ? fromServer : e;
        }
    }
}
