package dev.tickweave.lake;

import static dev.tickweave.lake.Rows.BARS;
import static dev.tickweave.lake.Rows.NOON;
import static dev.tickweave.lake.Rows.TICKS;
import static dev.tickweave.lake.Rows.row;
import static dev.tickweave.lake.Rows.ticks;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.store.Store;
import dev.tickweave.core.store.StoreException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ExactlyOnceTest {
    @TempDir
    Path folder;

    private final ManualClock clock = new ManualClock();
    private final List<Store> stores = new ArrayList<>();

    private Store writer(LakeSettings settings) {
        Store store = LakeStore.open(settings, clock);
        stores.add(store);
        return store;
    }

    private Store writer() {
        return writer(Rows.onDisk(folder));
    }

    @AfterEach
    void close() {
        stores.forEach(Store::close);
    }

    @Test
    void aWriterThatWasReplacedCannotCommitWhatItsSuccessorHas() {
        Feed zombie = new Feed(writer(), TICKS).add(ticks(0, 5));
        new Feed(writer(), TICKS).write(ticks(0, 5));

        assertThat(zombie.commit()).isFalse();

        zombie.rewind();
        assertThat(zombie.next()).isEqualTo(1);
        assertThat(Rows.read(Rows.onDisk(folder), TICKS)).isEqualTo(ticks(0, 5));
    }

    @Test
    void losingTheVeryLastRaceDoublesNothing() {
        WatchedStore slow = new WatchedStore(folder, clock);
        Feed zombie = new Feed(writer(slow.settings(LakeSettings.Format.DELTA)), TICKS).add(ticks(0, 5));
        Feed successor = new Feed(writer(), TICKS);
        slow.hook = call -> {
            if (call.startsWith("before create") && successor.next() == 0) {
                successor.write(ticks(0, 5));
            }
        };

        assertThat(zombie.commit()).isFalse();
        assertThat(Rows.read(Rows.onDisk(folder), TICKS)).isEqualTo(ticks(0, 5));
    }

    @Test
    void writersOfDifferentPartitionsBothReviseOneFile() {
        Feed first = new Feed(writer(), BARS, 0);
        first.write(List.of(row(1L, NOON, "old"), row(2L, NOON, "old")));
        Feed second = new Feed(writer(), BARS, 1).add(List.of(row(2L, NOON, "new")));

        first.write(List.of(row(1L, NOON, "new")));

        assertThat(second.commit()).isTrue();
        assertThat(Rows.read(Rows.onDisk(folder), BARS))
                .containsExactlyInAnyOrder(row(1L, NOON, "new"), row(2L, NOON, "new"));
    }

    @Test
    void filesOldEnoughToHaveBeenSweptAreNeverCommitted() {
        Feed paused = new Feed(writer(), TICKS).add(ticks(0, 5));
        clock.advance(Duration.ofHours(3));

        assertThat(paused.commit()).isFalse();

        paused.rewind();
        paused.write(ticks(0, 5));
        assertThat(Rows.read(Rows.onDisk(folder), TICKS)).isEqualTo(ticks(0, 5));
    }

    @Test
    void aWriterThatSleptThroughLogExpiryStillSeesTheNewestVersion() {
        WatchedStore objects = new WatchedStore(folder, clock);
        Feed sleeper = new Feed(writer(), TICKS, 1);
        Store awake = writer(objects.settings(LakeSettings.Format.DELTA));
        Feed feed = new Feed(awake, TICKS, 0);
        for (long i = 0; i < 22; i++) {
            feed.write(ticks(i, i + 1));
            if (i == 11) {
                sleeper.rewind();
            }
        }
        clock.advance(Duration.ofHours(3));
        awake.upkeep("ticks");
        assertThat(folder.resolve("ticks/_delta_log/00000000000000000013.json")).doesNotExist();

        sleeper.write(ticks(22, 23));

        assertThat(Rows.read(Rows.onDisk(folder), TICKS)).containsExactlyInAnyOrderElementsOf(ticks(0, 23));
    }

    /** Record {@code n} holds key {@code n}, and revises key {@code n / 2}. Two writers compete for the one shard. */
    @ParameterizedTest
    @EnumSource(LakeSettings.Format.class)
    void failuresBeforeAndAfterAnyCallLoseAndDoubleNothing(LakeSettings.Format format) throws IOException {
        Random random = new Random(format.name().hashCode());
        WatchedStore objects = new WatchedStore(folder, clock);
        LakeSettings settings = objects.settings(format);
        List<Store> writers = List.of(writer(settings), writer(settings));
        List<Feed> feeds = writers.stream().map(store -> new Feed(store, BARS)).toList();
        Set<Integer> mustRewind = new HashSet<>();
        AtomicLong failures = new AtomicLong();
        objects.hook = call -> {
            if (random.nextInt(20) == 0) {
                failures.incrementAndGet();
                throw new UncheckedIOException(new IOException("failed " + call));
            }
        };
        int records = 30;
        while (feeds.stream().noneMatch(feed -> feed.stored() == records)) {
            int turn = random.nextInt(4) / 3;
            Feed feed = feeds.get(turn);
            clock.advance(Duration.ofMinutes(4));
            try {
                long next = feed.next();
                if (mustRewind.contains(turn)) {
                    feed.rewind();
                    mustRewind.remove(turn);
                } else if (feed.add(List.of(row(next, NOON, "v" + next), row(next / 2, NOON, "v" + next)))
                        .commit()) {
                    writers.get(turn).upkeep("bars");
                } else {
                    mustRewind.add(turn);
                }
            } catch (StoreException e) {
                assertThat(e).hasMessageContaining("failed ");
                mustRewind.add(turn);
            }
        }
        objects.hook = call -> {};
        feeds.get(0).rewind();

        List<List<Object>> expected = LongStream.range(0, records)
                .mapToObj(key -> row(key, NOON, "v" + (2 * key + 1 < records ? 2 * key + 1 : key)))
                .toList();
        assertThat(failures.get()).isGreaterThan(5);
        assertThat(Rows.read(settings, BARS)).containsExactlyInAnyOrderElementsOf(expected);
        if (format == LakeSettings.Format.PARQUET) {
            assertThat(Rows.readEveryFile(folder, BARS)).containsExactlyInAnyOrderElementsOf(expected);
        }
    }
}
