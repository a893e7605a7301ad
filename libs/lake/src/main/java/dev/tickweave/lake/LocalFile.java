package dev.tickweave.lake;

import dev.tickweave.core.table.Table;
import dev.tickweave.lake.log.DataFile;
import dev.tickweave.lake.objects.DiskStore;
import dev.tickweave.lake.objects.ObjectStore;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.DoubleConsumer;

/**
 * A table's Parquet file on this machine's disk.
 *
 * @param hasEveryColumn false if it may have been written before the table gained a column
 */
public record LocalFile(Path path, boolean hasEveryColumn) {
    private static final int DOWNLOADS_AT_ONCE = 16;
    private static final int PIECE_BYTES = 4 << 20;

    /** @param logFolder where a plain Parquet table keeps the files that are not in its own folder */
    static List<LocalFile> of(
            ObjectStore store,
            Table table,
            String logFolder,
            List<DataFile> files,
            Path spare,
            DoubleConsumer shareCopied)
            throws IOException {
        ExecutorService downloads = Executors.newFixedThreadPool(DOWNLOADS_AT_ONCE);
        try {
            List<LocalFile> local = new ArrayList<>();
            List<Future<?>> copies = new ArrayList<>();
            for (DataFile file : files) {
                String published = table.name() + "/" + file.relativeKey();
                String key =
                        logFolder.equals(table.name()) || store.stat(published).isPresent()
                                ? published
                                : logFolder + "/" + file.relativeKey();
                Path path = store instanceof DiskStore disk ? disk.pathOf(key) : spare.resolve(key);
                if (!(store instanceof DiskStore)) {
                    copies.add(downloads.submit(() -> copy(store, key, file.size(), path)));
                }
                local.add(new LocalFile(path, describesEveryColumn(file, table)));
            }
            for (int i = 0; i < copies.size(); i++) {
                copies.get(i).get();
                shareCopied.accept((i + 1.0) / copies.size());
            }
            return local;
        } catch (ExecutionException e) {
            throw new IOException(String.valueOf(e.getCause()), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted", e);
        } finally {
            downloads.shutdownNow();
        }
    }

    /** Statistics have a key for each of a file's columns but its lists. Within a text, the quotes would be escaped. */
    private static boolean describesEveryColumn(DataFile file, Table table) {
        String statistics = file.statistics();
        return statistics != null
                && table.columns().stream().allMatch(column -> statistics.contains('"' + column.name() + "\":"));
    }

    private static Path copy(ObjectStore store, String key, long size, Path to) throws IOException {
        Files.createDirectories(to.getParent());
        byte[] piece = new byte[(int) Math.min(size, PIECE_BYTES)];
        try (OutputStream out = Files.newOutputStream(to)) {
            for (long position = 0; position < size; position += piece.length) {
                int length = (int) Math.min(piece.length, size - position);
                store.read(key, position, piece, 0, length);
                out.write(piece, 0, length);
            }
        }
        return to;
    }
}
