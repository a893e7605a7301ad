package dev.tickweave.sink.postgres;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.settings.DatabaseUrl;
import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Declaration;
import dev.tickweave.core.store.Delivery;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.store.TableRefusedException;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.Table;
import dev.tickweave.sink.store.DeliveredRow;
import dev.tickweave.sink.store.UncommittedRows;
import dev.tickweave.sink.warehouse.Fault;
import dev.tickweave.sink.warehouse.Retention;
import dev.tickweave.sink.warehouse.Statements;
import io.vertx.core.Vertx;
import io.vertx.pgclient.PgException;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes a table's rows and their position in one transaction, which goes through only from the expected position. */
public final class PostgresStore implements Store {
    private static final String NAME = "postgres";
    private static final int FULL_ROWS = 16_000;
    private static final long PROBE_NANOS = TimeUnit.SECONDS.toNanos(2);

    private static final String OF_SHARD = " where store = $1 and table_name = $2 and topic_id = $3 and partition = $4";
    private static final String READ_POSITION = "select next_offset from public.tickweave_positions" + OF_SHARD;
    private static final String READ_POSITIONS =
            "select topic_id, partition, next_offset from public.tickweave_positions where store = $1 and table_name = $2";
    private static final String FIRST_POSITION =
            "insert into public.tickweave_positions values ($1, $2, $3, $4, $5) on conflict do nothing";
    private static final String MOVE_POSITION =
            "update public.tickweave_positions set next_offset = $5" + OF_SHARD + " and next_offset = $6";

    private final Vertx vertx;
    private final DatabaseUrl url;
    private final Retention retention;
    private final UncommittedRows pending = new UncommittedRows();
    private final Map<Table, Insert> declared = new HashMap<>();
    private @Nullable BlockingConnection session;
    private long answeredNanos = System.nanoTime();

    public PostgresStore(Vertx vertx, DatabaseUrl url, Retention retention) {
        this.vertx = vertx;
        this.url = url;
        this.retention = retention;
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Duration commitInterval() {
        return Duration.ZERO;
    }

    @Override
    public boolean takes(RowBatch batch) {
        return batch.table().is(Table.Trait.WAREHOUSE);
    }

    @Override
    public OptionalLong position(Shard shard) {
        return withSession(
                shard.table(),
                session -> session.alone(READ_POSITION, key(shard)).stream()
                        .mapToLong(row -> row.getLong(0))
                        .findFirst());
    }

    @Override
    public Optional<Map<Shard, Long>> positions(String table) {
        return Optional.of(withSession(
                table,
                session -> session.alone(READ_POSITIONS, Tuple.of(NAME, table)).stream()
                        .collect(Collectors.toMap(
                                row -> new Shard(table, row.getString(0), row.getInteger(1)), row -> row.getLong(2)))));
    }

    @Override
    public void add(Delivery delivery) {
        pending.add(delivery);
    }

    @Override
    public boolean isFull(String table) {
        return pending.count(table) >= FULL_ROWS;
    }

    @Override
    public boolean commit(String table, List<Advance> advances) {
        List<List<DeliveredRow>> statements = Statements.split(pending.take(table));
        return withSession(table, session -> {
            statements.forEach(rows -> declare(session, rows.get(0).table()));
            try {
                return write(session, advances, statements, rows -> {
                    Insert insert = insertOf(rows);
                    session.run(insert.hopefulSql(), insert.arguments(rows));
                });
            } catch (PgException e) {
                if (Fault.of(e.getSqlState()) != Fault.ROW) {
                    throw e;
                }
                return write(
                        session,
                        advances,
                        statements,
                        rows -> Statements.writeOrRefuse(rows, some -> attempt(session, some)));
            }
        });
    }

    @Override
    public void discard(String table) {
        pending.discard(table);
    }

    @Override
    public void upkeep(String table) {
        retention.trimIfDue(
                table,
                (before, atMost) -> withSession(
                        table,
                        session -> session.alone(
                                        "select public.tickweave_trim($1, $2, $3)",
                                        Tuple.of(table, before.atOffset(ZoneOffset.UTC), atMost))
                                .iterator()
                                .next()
                                .getInteger(0)));
        if (System.nanoTime() - answeredNanos > PROBE_NANOS) {
            // Readiness should tell of an outage even while there is nothing to write.
            withSession(table, session -> session.alone("select 1", Tuple.tuple()));
        }
    }

    @Override
    public void close() {
        if (session != null) {
            session.close();
            session = null;
        }
    }

    private static boolean write(
            BlockingConnection session,
            List<Advance> advances,
            List<List<DeliveredRow>> statements,
            Consumer<List<DeliveredRow>> insert) {
        return session.transaction(
                () -> {
                    // Positions go first: their row locks make a second writer wait, and then fail its check.
                    boolean ours = advances.stream().allMatch(advance -> move(session, advance));
                    if (ours) {
                        statements.forEach(insert);
                    }
                    return ours;
                },
                ours -> ours);
    }

    private static boolean move(BlockingConnection session, Advance advance) {
        Tuple arguments = key(advance.shard()).addLong(advance.next());
        advance.expected().ifPresent(arguments::addLong);
        return session.run(advance.expected().isPresent() ? MOVE_POSITION : FIRST_POSITION, arguments)
                        .rowCount()
                == 1;
    }

    private Optional<String> attempt(BlockingConnection session, List<DeliveredRow> rows) {
        Insert insert = insertOf(rows);
        // A deferred constraint would otherwise fail the whole commit, with no row to blame.
        session.run("set constraints all immediate; savepoint attempt");
        try {
            session.run(insert.carefulSql(), insert.arguments(rows));
            session.run("release attempt");
            return Optional.empty();
        } catch (PgException e) {
            if (Fault.of(e.getSqlState()) != Fault.ROW) {
                throw e;
            }
            session.run("rollback to attempt; release attempt");
            return Optional.of(e.getErrorMessage());
        }
    }

    private void declare(BlockingConnection session, Table table) {
        if (!declared.containsKey(table)) {
            session.alone(
                    "select 1 from public.tickweave_declare_table($1, $2, $3, $4, $5)",
                    Tuple.of(
                            table.name(),
                            new Declaration(table).columnList(),
                            table.key().toArray(String[]::new),
                            table.timeColumn(),
                            table.is(Table.Trait.PER_RECORD)));
            declared.put(table, new Insert(table));
        }
    }

    private Insert insertOf(List<DeliveredRow> rows) {
        return requireNonNull(declared.get(rows.get(0).table()));
    }

    private <T> T withSession(String table, Function<BlockingConnection, T> work) {
        try {
            T result = work.apply(session());
            answeredNanos = System.nanoTime();
            return result;
        } catch (PgException e) {
            if (Fault.of(e.getSqlState()) == Fault.SERVER || session == null) {
                throw new StoreException(url + " answered: " + e.getErrorMessage(), e);
            }
            // Someone has changed the schema, so the next try checks it all again.
            close();
            throw new TableRefusedException(url + " answered, for table " + table + ": " + e.getErrorMessage());
        }
    }

    private BlockingConnection session() {
        if (session == null || session.isClosed()) {
            session = null;
            declared.clear();
            BlockingConnection opened = new BlockingConnection(vertx, url);
            try {
                if (!isMigrated(opened)) {
                    Migrations.apply(url);
                }
            } catch (RuntimeException e) {
                opened.close();
                throw e;
            }
            session = opened;
        }
        return session;
    }

    /** Spares each start and reconnection the time, the second connection and the lock that Flyway takes. */
    private static boolean isMigrated(BlockingConnection session) {
        // Protecting the history is the last step of a migration.
        String isProtected = "select 1 from pg_class where oid = to_regclass($1::text) and relrowsecurity";
        String applied = "select 1 from public." + Migrations.HISTORY + " where success and script = any ($1)";
        return session.alone(isProtected, Tuple.of("public." + Migrations.HISTORY))
                                .rowCount()
                        == 1
                && session.alone(applied, Tuple.tuple().addArrayOfString(Migrations.FILES.toArray(String[]::new)))
                                .rowCount()
                        >= Migrations.FILES.size();
    }

    private static Tuple key(Shard shard) {
        return Tuple.tuple()
                .addString(NAME)
                .addString(shard.table())
                .addString(shard.topicId())
                .addInteger(shard.partition());
    }
}
