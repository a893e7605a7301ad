package dev.tickweave.cli.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.core.json.Fields;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.TopicRecord;
import dev.tickweave.rules.rollups.declaration.Declarations;
import dev.tickweave.rules.rollups.declaration.DeclaredStream;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.Consumer;
import java.util.function.ToLongBiFunction;
import java.util.stream.Stream;

/**
 * Holds back the records of some topics, and hands them on in one event-time order across all those topics, so that
 * none is late. Other records pass at once. What does not fit in memory waits in temporary files, as sorted runs.
 */
public final class TimeOrder implements Consumer<TopicRecord>, AutoCloseable {
    private static final int RUN_BYTES = 32 << 20;
    private static final int OVERHEAD_BYTES = 128;

    private record Timed(long micros, TopicRecord record) {}

    /** A run's next record. Among equal times the earlier run goes first, which keeps the order of the files. */
    private record Head(Timed next, int run, Iterator<Timed> rest) {}

    /** For each topic that is held back, the time of a record that has these bytes. */
    private final Map<String, ToLongBiFunction<TopicRecord, byte[]>> times = new HashMap<>();

    private final Consumer<TopicRecord> out;
    private final int runBytes;
    private final List<Timed> held = new ArrayList<>();
    private final List<FileChannel> files = new ArrayList<>();
    private final List<Iterator<Timed>> runs = new ArrayList<>();
    private int heldBytes;

    public TimeOrder(Declarations declared, Consumer<TopicRecord> out) {
        this(declared, out, RUN_BYTES);
    }

    TimeOrder(Declarations declared, Consumer<TopicRecord> out, int runBytes) {
        this(out, runBytes);
        declared.streams().forEach(stream -> times.put(stream.topic(), (record, value) -> timeOf(stream, value)));
    }

    private TimeOrder(Consumer<TopicRecord> out, int runBytes) {
        this.out = out;
        this.runBytes = runBytes;
    }

    /** For articles, in the order in which they became known, since each can only join the story of an earlier one. */
    public static TimeOrder ofArticles(Consumer<TopicRecord> out) {
        TimeOrder order = new TimeOrder(out, RUN_BYTES);
        order.times.put(Topics.NEWS, (record, value) -> record.timeMicros().orElse(Long.MIN_VALUE));
        return order;
    }

    @Override
    public void accept(TopicRecord record) {
        ToLongBiFunction<TopicRecord, byte[]> time = times.get(record.topic());
        if (time == null) {
            out.accept(record);
            return;
        }
        byte[] key = record.key();
        byte[] value = record.value();
        held.add(timed(time.applyAsLong(record, value), record.topic(), key == null ? new byte[0] : key, value));
        heldBytes += value.length + OVERHEAD_BYTES;
        if (heldBytes >= runBytes) {
            spill();
        }
    }

    /** Hands on all that was held back. */
    public void finish() {
        held.sort(Comparator.comparingLong(Timed::micros));
        runs.add(held.iterator());
        PriorityQueue<Head> heads = new PriorityQueue<>(
                Comparator.comparingLong((Head head) -> head.next().micros()).thenComparingInt(Head::run));
        for (int run = 0; run < runs.size(); run++) {
            advance(heads, run, runs.get(run));
        }
        for (Head head = heads.poll(); head != null; head = heads.poll()) {
            out.accept(head.next().record());
            advance(heads, head.run(), head.rest());
        }
        runs.clear();
        held.clear();
        heldBytes = 0;
    }

    @Override
    public void close() {
        try {
            for (FileChannel file : files) {
                file.close();
            }
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private static void advance(PriorityQueue<Head> heads, int run, Iterator<Timed> records) {
        if (records.hasNext()) {
            heads.add(new Head(records.next(), run, records));
        }
    }

    /** A record with no time will be a dead letter, wherever it stands. */
    private static long timeOf(DeclaredStream stream, byte[] value) {
        try {
            return (Long) requireNonNull(stream.time().read(Fields.of(value)));
        } catch (RefusedException e) {
            return Long.MIN_VALUE;
        }
    }

    private static Timed timed(long micros, String topic, byte[] key, byte[] value) {
        return new Timed(micros, TopicRecord.declared(topic, key.length == 0 ? null : new String(key, UTF_8), value));
    }

    private void spill() {
        held.sort(Comparator.comparingLong(Timed::micros));
        try {
            FileChannel file =
                    FileChannel.open(Files.createTempFile("tickweave-sort", null), READ, WRITE, DELETE_ON_CLOSE);
            files.add(file);
            DataOutputStream run = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file)));
            for (Timed timed : held) {
                byte[] key = timed.record().key();
                byte[] entry = new BinaryWriter()
                        .signed(timed.micros())
                        .text(timed.record().topic())
                        .bytes(key == null ? new byte[0] : key)
                        .bytes(timed.record().value())
                        .toBytes();
                run.writeInt(entry.length);
                run.write(entry);
            }
            run.flush();
            DataInputStream in =
                    new DataInputStream(new BufferedInputStream(Channels.newInputStream(file.position(0))));
            runs.add(Stream.generate(() -> readOne(in)).limit(held.size()).iterator());
        } catch (IOException e) {
            throw failure(e);
        }
        held.clear();
        heldBytes = 0;
    }

    private static Timed readOne(DataInputStream run) {
        try {
            BinaryReader in = new BinaryReader(run.readNBytes(run.readInt()));
            return timed(in.signed(), in.text(), in.bytes(), in.bytes());
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private static Failure failure(IOException cause) {
        return Failure.ofRun("Sorting by time needs room for the records in " + System.getProperty("java.io.tmpdir")
                + ": " + cause.getMessage());
    }
}
