package dev.tickweave.sink.reading;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.store.LogCheck;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.store.TableRefusedException;
import dev.tickweave.core.threads.RunLoop;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;

/**
 * Moves rows from one store's channel into that store, on a thread of its own, so that no store waits for another.
 * Every failure has the same cure: drop what is uncommitted, wait, and read on from the store's position.
 */
public final class StoreWorker {
    private static final Logger LOG = Logger.getLogger(StoreWorker.class);
    private static final Duration TICK = Duration.ofMillis(100);
    private static final Duration HURRIED_TICK = Duration.ofMillis(20);
    private static final long CHORES_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long UPKEEP_NANOS = TimeUnit.SECONDS.toNanos(3);

    private final Output output;
    private final StoreChannel channel;
    private final OffsetLookup offsetLookup;
    private final LogCheck logCheck;
    private final CommitMetrics metrics;
    private final RetryState retries;
    private final RunLoop loop = new RunLoop();
    private final Map<String, TableFeed> feeds = new LinkedHashMap<>();

    private volatile StoreStatus status = StoreStatus.NOT_JOINED;
    private volatile long hurryUntilNanos = System.nanoTime();
    private boolean joined;
    private long choresNanos = System.nanoTime();
    private long upkeepNanos = System.nanoTime();
    private Map<TopicPartition, OffsetAndMetadata> sentBookmarks = Map.of();
    private CompletableFuture<Boolean> sending = CompletableFuture.completedFuture(true);

    public StoreWorker(
            Output output,
            StoreChannels channels,
            OffsetLookup offsetLookup,
            LogCheck logCheck,
            DeadLetterSender letters,
            MeterRegistry meters,
            Clock clock) {
        this.output = output;
        this.offsetLookup = offsetLookup;
        this.logCheck = logCheck;
        this.metrics = new CommitMetrics(output.name(), letters, meters, clock);
        this.retries = new RetryState(output.name(), meters, clock);
        this.channel = channels.open(output);
    }

    /** Works until {@link #stop}, then commits what it has and closes the store. */
    public void run() throws InterruptedException {
        try (Store store = output.store();
                logCheck) {
            loop.run(this::work);
            feeds.values().forEach(this::commit);
            sendLastBookmarks(store);
        }
    }

    private Duration work() throws InterruptedException {
        boolean hurry = System.nanoTime() - hurryUntilNanos < 0;
        takeNotices();
        position();
        deliver(channel.next(hurry ? HURRIED_TICK : TICK));
        feeds.values().stream().filter(feed -> feed.isDue(hurry)).forEach(this::commit);
        chores(hurry);
        status = StoreStatus.of(joined, feeds.values(), retries);
        // Waiting for records was its rest.
        return Duration.ZERO;
    }

    public void stop() {
        loop.stop();
    }

    /** For the next moment, commits rows as soon as no more are waiting. */
    public void hurry() {
        hurryUntilNanos = System.nanoTime() + CHORES_NANOS;
    }

    public Output output() {
        return output;
    }

    public StoreStatus status() {
        return status;
    }

    /** What a dead letter has said about records that Kafka lost before this store read them, if it happened. */
    public Optional<String> loss() {
        return metrics.lastLoss();
    }

    /** How much of what this snapshot saw is not yet in the store, whichever writer holds it. */
    public StoreLag lag(OffsetSnapshot snapshot) {
        return StoreLag.of(output, snapshot, status, offsetLookup.groupOffsets(output));
    }

    private void takeNotices() {
        for (StoreChannel.Notice notice = channel.nextNotice(); notice != null; notice = channel.nextNotice()) {
            if (notice instanceof StoreChannel.Assigned assigned) {
                joined = true;
                assigned.partitions().forEach(partition -> feedOf(partition).assign(partition));
            } else if (notice instanceof StoreChannel.Revoked revoked) {
                revoked.partitions().forEach(partition -> feedOf(partition).revoke(partition));
                feeds.values().stream()
                        .filter(feed -> feed.held().isEmpty())
                        .map(TableFeed::table)
                        .forEach(retries::forget);
                sentBookmarks = Map.of();
            } else if (notice instanceof StoreChannel.Reached reached) {
                feedOf(reached.partition()).reached(reached);
            }
        }
    }

    private void position() {
        List<TableFeed> waiting = feeds.values().stream()
                .filter(feed -> !feed.isPositioned() && !retries.holds(feed.table()))
                .toList();
        if (waiting.isEmpty()) {
            return;
        }
        try {
            OffsetSnapshot snapshot = offsetLookup.snapshot();
            Map<TopicPartition, OffsetAndMetadata> groupOffsets = offsetLookup.groupOffsets(output);
            waiting.forEach(feed -> attempt(feed, () -> feed.position(snapshot, groupOffsets)));
        } catch (BrokerException e) {
            storeFailed(e);
        }
    }

    private void deliver(ConsumerRecords<byte[], byte[]> records) {
        for (TopicPartition partition : records.partitions()) {
            TableFeed feed = feedOf(partition);
            for (ConsumerRecord<byte[], byte[]> record : records.records(partition)) {
                attempt(feed, () -> {
                    feed.accept(partition, record);
                    if (feed.hasUncommitted() && output.store().isFull(feed.table())) {
                        commit(feed);
                    }
                });
            }
        }
    }

    private void commit(TableFeed feed) {
        attempt(feed, () -> {
            if (feed.commit()) {
                retries.tableWorks(feed.table());
                retries.storeWorks();
                // A busy table is without uncommitted rows only now.
                if (!loop.isStopped() && output.store().commitInterval().toNanos() > 0) {
                    feed.upkeep();
                }
            }
        });
    }

    private void chores(boolean hurry) {
        long now = System.nanoTime();
        if (hurry || now - choresNanos >= CHORES_NANOS) {
            choresNanos = now;
            channel.askPositions();
            sendBookmarks();
            checkAgainst(offsetLookup.latest());
        }
        if (!hurry && now - upkeepNanos >= UPKEEP_NANOS) {
            upkeepNanos = now;
            feeds.values().forEach(feed -> attempt(feed, feed::upkeep));
        }
    }

    private void checkAgainst(OffsetSnapshot snapshot) {
        boolean allCaughtUp = true;
        for (TableFeed feed : feeds.values()) {
            if (!channel.hasMore() && feed.isStranded(snapshot)) {
                commit(feed);
                feed.rewind();
            }
            attempt(feed, () -> feed.checkIfStalled(snapshot));
            if (feed.isCaughtUp(snapshot)) {
                retries.tableWorks(feed.table());
            } else if (!retries.isRefused(feed.table())) {
                allCaughtUp = false;
            }
        }
        if (allCaughtUp) {
            retries.storeWorks();
        }
    }

    /** The group's offsets position nothing by themselves. They show the lag to others, also while we are stopped. */
    private void sendBookmarks() {
        Map<TopicPartition, OffsetAndMetadata> bookmarks = bookmarks();
        if (sending.isDone() && !bookmarks.isEmpty() && !(sending.join() && bookmarks.equals(sentBookmarks))) {
            sentBookmarks = bookmarks;
            sending = channel.commit(bookmarks);
        }
    }

    private void sendLastBookmarks(Store store) {
        if (!channel.commit(bookmarks())
                .completeOnTimeout(false, 1, TimeUnit.SECONDS)
                .join()) {
            LOG.infof("%s is up to date with what it read, but Kafka will show an older offset for it", store.name());
        }
    }

    private Map<TopicPartition, OffsetAndMetadata> bookmarks() {
        Map<TopicPartition, OffsetAndMetadata> bookmarks = new HashMap<>();
        feeds.values().forEach(feed -> bookmarks.putAll(feed.bookmarks()));
        return bookmarks;
    }

    private void attempt(TableFeed feed, Runnable step) {
        if (retries.holds(feed.table())) {
            return;
        }
        try {
            step.run();
        } catch (TableRefusedException e) {
            retries.tableFailed(feed.table(), e);
            feed.rewind();
        } catch (StoreException | BrokerException e) {
            storeFailed(e);
        } catch (RuntimeException e) {
            // Nobody foresaw this, and it may come from one table's rows, so the other tables go on.
            retries.tableFailed(feed.table(), e);
            feed.rewind();
        }
    }

    private void storeFailed(RuntimeException cause) {
        retries.storeFailed(cause);
        feeds.values().forEach(TableFeed::rewind);
    }

    private TableFeed feedOf(TopicPartition partition) {
        String table = partition.topic().substring(Topics.TABLE_PREFIX.length());
        return feeds.computeIfAbsent(table, name -> new TableFeed(name, output, channel, logCheck, metrics));
    }
}
