package dev.tickweave.lake;

import static dev.tickweave.lake.Rows.BARS;
import static dev.tickweave.lake.Rows.NOON;
import static dev.tickweave.lake.Rows.TICKS;
import static dev.tickweave.lake.Rows.row;
import static dev.tickweave.lake.Rows.ticks;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.table.Tables;
import dev.tickweave.testkit.BucketFront;
import dev.tickweave.testkit.TestBucket;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("slow")
class BucketIT {
    private static TestBucket signed;
    private static TestBucket unsigned;

    private final ManualClock clock = new ManualClock();

    @BeforeAll
    static void start() throws IOException {
        signed = TestBucket.start();
        unsigned = TestBucket.startWithoutSignatures();
    }

    @AfterAll
    static void stop() {
        signed.close();
        unsigned.close();
    }

    private static LakeSettings settings(Map<String, String> env, String... changes) {
        for (int i = 0; i < changes.length; i += 2) {
            env.put(changes[i], changes[i + 1]);
        }
        return LakeSettings.from(new Settings(env));
    }

    @ParameterizedTest
    @ValueSource(strings = {"delta", "parquet"})
    void aTableIsWrittenRevisedTidiedAndResumed(String format) throws IOException {
        LakeSettings settings = settings(signed.env("my lake/" + format), "STORAGE_FORMAT", format);
        List<Object> revised = row(0L, NOON, "revised");
        try (Store store = LakeStore.open(settings, clock)) {
            Feed feed = new Feed(store, BARS);
            for (long id = 0; id < 11; id++) {
                feed.write(ticks(id, id + 1));
            }
            feed.write(List.of(revised));
            store.upkeep("bars");
        }
        clock.advance(Duration.ofHours(3));
        try (Store store = LakeStore.open(settings, clock)) {
            assertThat(new Feed(store, BARS).next()).isEqualTo(12);
            store.upkeep("bars");
            store.upkeep("bars");
        }

        assertThat(Rows.read(settings, BARS)).hasSize(11).contains(revised).containsAll(ticks(1, 11));
        Path stored = signed.objects().resolve("my lake/" + format);
        assertThat(Rows.files(stored, ".snappy.parquet")).hasSize(1);
        assertThat(Rows.files(stored, ".json")).hasSize(4);
        try (LakeReader reader = LakeReader.open(settings)) {
            assertThat(reader.tables()).containsExactly("bars");
        }
    }

    @Test
    void aLargeFileIsReadInRanges() {
        LakeSettings settings = settings(signed.env("large"));
        Random random = new Random(1);
        List<List<Object>> rows = LongStream.range(0, 5_000)
                .mapToObj(id -> row(id, NOON, new BigInteger(800, random).toString(16)))
                .toList();
        try (Store store = LakeStore.open(settings, clock)) {
            new Feed(store, TICKS).write(rows);
        }

        assertThat(Rows.read(settings, TICKS).equals(rows)).isTrue();
    }

    @Test
    void aWrongKeyIsExplainedAndNotRepeated() {
        try (Store store = LakeStore.open(settings(signed.env("denied"), "AWS_SECRET_ACCESS_KEY", "hush"), clock)) {
            assertThatThrownBy(() -> new Feed(store, TICKS))
                    .isInstanceOf(StoreException.class)
                    .hasMessageContainingAll("s3://bucket/denied", "403", "AWS_")
                    .hasMessageNotContaining("hush");
        }
    }

    @Test
    void aCommitWhoseReplyWasLostCountsOnce() throws IOException {
        try (BucketFront front = new BucketFront(unsigned.url(), false)) {
            LakeSettings settings = settings(unsigned.env("lost"), "AWS_ENDPOINT_URL", front.url());
            try (Store store = LakeStore.open(settings, clock)) {
                Feed feed = new Feed(store, TICKS).add(ticks(0, 3));
                front.repliesToLose.set(1);

                assertThat(feed.commit()).isTrue();
            }
            assertThat(front.repliesToLose).hasValue(0);
            assertThat(Rows.read(settings, TICKS)).isEqualTo(ticks(0, 3));
        }
    }

    @Test
    void aStoreThatIgnoresTheConditionIsNeverWritten() throws IOException {
        try (BucketFront front = new BucketFront(unsigned.url(), true);
                Store store =
                        LakeStore.open(settings(unsigned.env("unsafe"), "AWS_ENDPOINT_URL", front.url()), clock)) {
            assertThatThrownBy(() -> new Feed(store, Tables.CANDLES))
                    .isInstanceOf(StoreException.class)
                    .hasMessageContainingAll("overwrote", "gs://");
        }
        assertThat(unsigned.objects().resolve("unsafe/candles")).doesNotExist();
    }

    @Test
    void googlesOwnConditionGuardsCommitsThere() throws IOException {
        try (BucketFront front = new BucketFront(unsigned.url(), true)) {
            LakeSettings settings = settings(
                    unsigned.env(""), "LAKEHOUSE_PATH", "gs://bucket/google lake", "AWS_ENDPOINT_URL", front.url());
            try (Store store = LakeStore.open(settings, clock)) {
                Feed feed = new Feed(store, TICKS).add(ticks(0, 3));
                front.repliesToLose.set(1);

                assertThatThrownBy(feed::commit)
                        .isInstanceOf(StoreException.class)
                        .hasMessageContaining("500");

                feed.rewind();
                assertThat(feed.next()).isEqualTo(1);
                feed.write(ticks(3, 6));
            }
            assertThat(Rows.read(settings, TICKS)).containsExactlyInAnyOrderElementsOf(ticks(0, 6));
        }
    }
}
