package dev.tickweave.lake;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.store.StoreException;
import dev.tickweave.lake.delta.DeltaTableLog;
import dev.tickweave.lake.delta.MountedStores;
import dev.tickweave.lake.log.PlainParquetLog;
import dev.tickweave.lake.log.TableLog;
import dev.tickweave.lake.objects.ObjectStore;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.util.Optional;

/** An open lake: what its writer and its reader share. */
final class Lake implements Closeable {
    private final String location;
    private final ObjectStore store;
    private final MountedStores.Mount mount;
    private final Clock clock;

    interface Call<T> {
        T run() throws IOException;
    }

    Lake(LakeSettings settings, Clock clock) {
        location = settings.location();
        store = settings.connector().get();
        mount = new MountedStores.Mount(store);
        this.clock = clock;
    }

    ObjectStore store() {
        return store;
    }

    /** The format in which this table exists, if it does. */
    Optional<LakeSettings.Format> formatOf(String table) throws IOException {
        if (DeltaTableLog.isAt(store, table)) {
            return Optional.of(LakeSettings.Format.DELTA);
        }
        return DeltaTableLog.isAt(store, manifestOf(table))
                ? Optional.of(LakeSettings.Format.PARQUET)
                : Optional.empty();
    }

    TableLog log(String table, LakeSettings.Format format, boolean writing) {
        return switch (format) {
            case DELTA -> new DeltaTableLog(mount, table, table, clock);
            case PARQUET ->
                new PlainParquetLog(new DeltaTableLog(mount, table, manifestOf(table), clock), store, table, writing);
        };
    }

    /** Runs a call, and turns any failure into one line that says what was being done and where. */
    <T> T attempt(String doing, Call<T> call) {
        try {
            return call.run();
        } catch (StoreException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new StoreException("Cannot " + doing + " in the lake at " + location + ": " + describe(e), e);
        }
    }

    @Override
    public void close() {
        mount.close();
        attempt("close the connection", () -> {
            store.close();
            return true;
        });
    }

    private static String manifestOf(String table) {
        return PlainParquetLog.MANIFESTS + "/" + table;
    }

    private static String describe(Exception failure) {
        Throwable cause = failure instanceof UncheckedIOException ? requireNonNull(failure.getCause()) : failure;
        String message = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
        // The JDK's file exceptions hold only a path, and their class says what happened.
        return cause.getClass() == IOException.class
                ? message
                : cause.getClass().getSimpleName() + " " + message;
    }
}
