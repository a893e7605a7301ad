package dev.tickweave.lake;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.store.Store;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Measures whether a table stays as quick and small as it was, over commits that its clock puts five seconds apart.
 * Not part of the build: docs/lake.md has the command.
 */
class LakeEndurance {
    private static final int COMMITS = Integer.getInteger("commits", 5_000);
    /** About two cleaning intervals, so that each stretch holds the same upkeep. */
    private static final int STRETCH = 500;
    /** The log and the replaced files fill their two hours, and are first cleaned, in this many commits. */
    private static final int FILLING = 2_000;

    private static final List<String> HEADINGS =
            List.of("commit ms", "upkeep ms", "open ms", "live files", "all files", "heap MB");

    @TempDir
    Path folder;

    @Test
    void aTableStaysFlat() throws IOException {
        ManualClock clock = new ManualClock();
        LakeSettings settings = new WatchedStore(folder, clock).settings(LakeSettings.Format.DELTA);
        Map<Integer, double[]> stretches = new TreeMap<>();
        try (Store store = LakeStore.open(settings, clock)) {
            Feed feed = new Feed(store, Rows.TICKS);
            for (int done = 0; done < COMMITS; done += STRETCH) {
                double committing = 0;
                double tidying = 0;
                for (long commit = done; commit < done + STRETCH; commit++) {
                    List<List<Object>> rows = Rows.ticks(commit * 100, commit * 100 + 100);
                    committing += millis(() -> feed.write(rows));
                    tidying += millis(() -> store.upkeep("ticks"));
                    clock.advance(Duration.ofSeconds(5));
                }
                double opening = IntStream.range(0, 5)
                        .mapToDouble(attempt -> millis(() -> Rows.describe(settings, Rows.TICKS)))
                        .min()
                        .orElseThrow();
                stretches.put(done + STRETCH, new double[] {
                    committing / STRETCH,
                    tidying / STRETCH,
                    opening,
                    Rows.describe(settings, Rows.TICKS).fileCount(),
                    Rows.files(folder, "").size(),
                    heapMegabytes()
                });
            }
        }
        System.out.printf(
                "%-12s%s%n", "commits", HEADINGS.stream().map("%12s"::formatted).collect(Collectors.joining()));
        stretches.forEach((commits, figures) -> print(commits.toString(), figures));
        double[] filled = stretches.get(FILLING);
        double[] last = stretches.get(COMMITS);
        print(
                "last/" + FILLING,
                IntStream.range(0, last.length)
                        .mapToDouble(i -> last[i] / filled[i])
                        .toArray());

        AtomicLong rows = new AtomicLong();
        try (LakeReader reader = LakeReader.open(settings)) {
            reader.table("ticks").orElseThrow().read(RowFilter.ALL, row -> rows.incrementAndGet());
        }
        assertThat(rows).hasValue(COMMITS * 100L);
        assertThat(last[HEADINGS.indexOf("live files")]).isLessThan(30);
        assertThat(last[HEADINGS.indexOf("all files")]).isLessThan(1.25 * filled[HEADINGS.indexOf("all files")]);
    }

    private static double millis(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e6;
    }

    private static double heapMegabytes() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6;
    }

    private static void print(String label, double[] figures) {
        System.out.printf(
                "%-12s%s%n",
                label, Arrays.stream(figures).mapToObj("%12.2f"::formatted).collect(Collectors.joining()));
    }
}
