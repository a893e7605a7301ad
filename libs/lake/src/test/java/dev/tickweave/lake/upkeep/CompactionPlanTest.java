package dev.tickweave.lake.upkeep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.lake.log.DataFile;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CompactionPlanTest {
    private static final long COMMIT_MILLIS = 5_000;

    @ParameterizedTest
    @ValueSource(longs = {3_000, 60_000, 400_000})
    void aDayOfCommitsLeavesFewFilesAndRewritesEachByteAFewTimes(long bytesPerCommit) {
        List<DataFile> files = new ArrayList<>();
        long written = 0;
        long rewritten = 0;
        long day = Duration.ofDays(1).toMillis();
        for (long now = 0; now < day + Duration.ofHours(2).toMillis(); now += COMMIT_MILLIS) {
            if (now < day) {
                files.add(file(bytesPerCommit, now));
                written += bytesPerCommit;
            }
            List<DataFile> sources = CompactionPlan.next(files, now);
            if (!sources.isEmpty()) {
                long bytes = sources.stream().mapToLong(DataFile::size).sum();
                files.removeAll(sources);
                rewritten += bytes;
                files.add(file(bytes, now));
            }
            assertThat(small(files)).isLessThan(100);
        }

        assertThat(small(files)).isLessThanOrEqualTo(1);
        assertThat(rewritten).isBetween(written, 5 * written);
    }

    @Test
    void filesOfDifferentDatesAreNeverMerged() {
        List<DataFile> files = IntStream.range(0, 20)
                .mapToObj(day -> new DataFile("part-" + day, LocalDate.ofEpochDay(day), 1_000, 0, null))
                .toList();

        assertThat(CompactionPlan.next(files, Duration.ofDays(30).toMillis())).isEmpty();
    }

    private static long small(List<DataFile> files) {
        return files.stream().filter(file -> file.size() < 32 << 20).count();
    }

    private static DataFile file(long bytes, long nowMillis) {
        return new DataFile("part-" + nowMillis + "-" + bytes, LocalDate.EPOCH, bytes, nowMillis, null);
    }
}
