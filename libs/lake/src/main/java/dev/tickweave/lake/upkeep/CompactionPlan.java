package dev.tickweave.lake.upkeep;

import dev.tickweave.lake.log.DataFile;
import java.time.Duration;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Chooses files to merge. Files of a like size are merged once there are enough of them, so a row is rewritten only a
 * few times however long its partition grows. A partition that has gone quiet has all its small files merged.
 */
final class CompactionPlan {
    private static final int FILES_PER_MERGE = 10;

    /** Any two files under the last of these fit in one full file, so a merge always leaves fewer. */
    private static final long[] TIER_BYTES = {64 << 10, 512 << 10, 4 << 20, 32 << 20};

    private static final long MOST_BYTES = 64 << 20;
    private static final int MOST_FILES = 100;
    /** Catching up comes first: only the smallest files are merged while they are new. */
    private static final Duration SETTLED = Duration.ofMinutes(5);

    private static final Duration QUIET = Duration.ofHours(1);

    private CompactionPlan() {}

    /** Files of one partition, oldest first; empty if nothing is due. */
    static List<DataFile> next(List<DataFile> files, long nowMillis) {
        Map<Optional<LocalDate>, List<DataFile>> partitions = files.stream()
                .sorted(Comparator.comparingLong(DataFile::modifiedMillis))
                .collect(Collectors.groupingBy(file -> Optional.ofNullable(file.date())));
        return partitions.values().stream()
                .map(partition -> due(partition, nowMillis))
                .max(Comparator.comparingInt(List::size))
                .orElse(List.of());
    }

    private static List<DataFile> due(List<DataFile> partition, long nowMillis) {
        List<DataFile> small = partition.stream()
                .filter(file -> tier(file) < TIER_BYTES.length)
                .toList();
        if (small.size() > 1 && isOlder(partition.get(partition.size() - 1), QUIET, nowMillis)) {
            return limited(small);
        }
        Map<Integer, List<DataFile>> tiers = small.stream()
                .filter(file -> tier(file) == 0 || isOlder(file, SETTLED, nowMillis))
                .collect(Collectors.groupingBy(CompactionPlan::tier, TreeMap::new, Collectors.toList()));
        return tiers.values().stream()
                .filter(tier -> tier.size() >= FILES_PER_MERGE)
                .findFirst()
                .map(CompactionPlan::limited)
                .orElse(List.of());
    }

    private static List<DataFile> limited(List<DataFile> files) {
        int count = 0;
        for (long bytes = 0; count < Math.min(files.size(), MOST_FILES); count++) {
            bytes += files.get(count).size();
            if (bytes > MOST_BYTES) {
                break;
            }
        }
        return files.subList(0, count);
    }

    private static int tier(DataFile file) {
        return (int)
                Arrays.stream(TIER_BYTES).filter(limit -> file.size() >= limit).count();
    }

    private static boolean isOlder(DataFile file, Duration age, long nowMillis) {
        return nowMillis - file.modifiedMillis() >= age.toMillis();
    }
}
