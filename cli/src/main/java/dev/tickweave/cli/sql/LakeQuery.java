package dev.tickweave.cli.sql;

import dev.tickweave.cli.duckdb.DuckDb;
import dev.tickweave.cli.output.ResultTarget;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.RowFilter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One run of {@code sql}. */
public final class LakeQuery {
    private final QueryText query;
    private final RowFilter days;
    private final ResultTarget target;

    /** {@code days} narrows the partitioned tables. */
    public LakeQuery(QueryText query, RowFilter days, ResultTarget target) {
        this.query = query;
        this.days = days;
        this.target = target;
    }

    public void run(Supplier<LakeReader> opener) throws IOException {
        // Loading DuckDB takes about as long as reading a Delta log, so the two go side by side.
        CompletableFuture<DuckDb> starting = CompletableFuture.supplyAsync(LakeQuery::start);
        try (LakeReader lake = opener.get()) {
            LakeViews views = new LakeViews(lake, query, days);
            run(started(starting), views);
        } finally {
            started(starting).close();
        }
    }

    private void run(DuckDb duck, LakeViews views) throws IOException {
        try {
            query.requireOneThatOnlyReads(duck.connection());
            duck.execute("set parquet_metadata_cache = true");
            Stream<String> lakeFiles = views.create(duck, target.terminal()).stream();
            String readable = Stream.concat(lakeFiles, query.files().stream())
                    .distinct()
                    .map(DuckDb::literal)
                    .collect(Collectors.joining(", "));
            duck.execute("set allowed_paths = [" + readable + "]::varchar[];"
                    + " set allowed_directories = [" + DuckDb.literal(duck.scratch()) + "];"
                    + " set enable_external_access = false; set lock_configuration = true");
            new QueryResult(duck, query.sql()).writeTo(target);
        } catch (SQLException e) {
            throw failure(e, views);
        }
    }

    /** DuckDB's message without its copy of the query, on one line. */
    private static Failure failure(SQLException thrown, LakeViews views) {
        String message = String.valueOf(thrown.getMessage())
                .replaceFirst("(?s)^.*pending query result\\s+Error: ", "")
                .replaceFirst("(?s)\\s+LINE \\d+:.*", "")
                .replaceAll("\\s*\\n\\s*", " ");
        if (message.startsWith("Catalog Error: Table with name")) {
            message = message.replaceFirst("!.*", "") + ". The lake has " + String.join(", ", views.names());
        } else if (message.startsWith("Permission Error")) {
            message = message.replaceFirst(" - file system.*", "")
                    + ". A query reads the lake, and existing files that it names in single quotes";
        }
        boolean usersMistake = message.matches("(Catalog|Binder|Parser|Permission) Error.*");
        return usersMistake ? Failure.ofUsage(message) : Failure.ofRun(message);
    }

    private static DuckDb start() {
        try {
            return DuckDb.open();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static DuckDb started(CompletableFuture<DuckDb> starting) {
        try {
            return starting.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
