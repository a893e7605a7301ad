package dev.tickweave.cli.replay;

import dev.tickweave.cli.streams.TimeOrder;
import dev.tickweave.cli.terminal.Columns;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.recordings.ReadSummary;
import dev.tickweave.recordings.Recording;
import dev.tickweave.recordings.TopicRecord;
import dev.tickweave.recordings.TradeExtent;
import dev.tickweave.recordings.UnreadableFileException;
import dev.tickweave.rules.rollups.declaration.Declarations;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Files that have all been read through once, and the order in which their records are sent. That order depends on what
 * the files hold, not on how they were listed.
 */
public final class Playlist {
    /** What the enricher must have first comes first: a value's true release outranks an estimate of it. */
    private enum Round {
        CONTEXT,
        ESTIMATES,
        TRADES,
        /** Last, so that they can confirm the candles of trades whose ids prove nothing. */
        CANDLES;

        static Round of(TopicRecord record) {
            if (record.topic().equals(Topics.NEWS) || record.topic().equals(Topics.FRED)) {
                return record.estimated() ? ESTIMATES : CONTEXT;
            }
            return record.candle() == null ? TRADES : CANDLES;
        }
    }

    /** One file, with the earliest time of its records in each round that it takes part in. */
    private record Entry(Recording recording, ReadSummary summary, Map<Round, Long> earliest) {}

    private static final int RECORDS_PER_PROGRESS = 4_096;

    private final List<Entry> entries;
    private final Declarations declared;

    private Playlist(List<Entry> entries, Declarations declared) {
        this.entries = entries;
        this.declared = declared;
    }

    /** Throws an {@link UnreadableFileException} for the first file that cannot be read to its end. */
    public static Playlist check(List<Recording> recordings, Declarations declared, Terminal terminal) {
        List<Entry> entries = new ArrayList<>();
        for (Recording recording : recordings) {
            Entry entry = read(recording, terminal);
            remark(recording, entry.summary(), terminal);
            entries.add(entry);
        }
        terminal.clearProgress();
        if (entries.stream().allMatch(entry -> entry.summary().records() == 0)) {
            throw Failure.ofUsage(recordings.get(0).path() + " holds nothing that Tickweave stores");
        }
        return new Playlist(entries, declared);
    }

    /** Refuses a file whose trades cannot be of the instrument that they would be stored under. */
    public void requireAgreementWith(LakeReader lake) {
        StoredExtents stored = new StoredExtents(lake, extents().toList());
        Map<Instrument, Map<TradeExtent, String>> earlier = new HashMap<>();
        for (Entry entry : entries) {
            for (TradeExtent extent : entry.recording().survey().extents()) {
                Map<TradeExtent, String> others =
                        earlier.computeIfAbsent(extent.instrument(), any -> new LinkedHashMap<>());
                String file = entry.recording().path().toString();
                others.forEach((other, where) -> {
                    requireAgreement(file, extent, other, "in " + where);
                    requireAgreement(where, other, extent, "in " + file);
                });
                stored.near(extent).forEach(other -> requireAgreement(file, extent, other, "already stored"));
                others.put(extent, file);
            }
        }
    }

    /** Whether the enricher took some of these trades for repeats that were not. Call once all is stored. */
    public boolean hasPassedOverTrades(LakeReader lake) {
        List<TradeExtent> unproved =
                extents().filter(extent -> !extent.kind().proves()).toList();
        return !unproved.isEmpty() && PassedOverTrades.among(unproved, lake);
    }

    private Stream<TradeExtent> extents() {
        return entries.stream().flatMap(entry -> entry.recording().survey().extents().stream());
    }

    private static void requireAgreement(String file, TradeExtent extent, TradeExtent other, String where) {
        extent.conflictWith(other).ifPresent(reason -> {
            throw Failure.ofUsage(file + " cannot hold the same "
                    + extent.instrument().key() + " as the trades " + where + ": " + reason
                    + ". If it is of another market, or numbers its trades otherwise, name that with --venue");
        });
    }

    /** Tells the user what was assumed or skipped in reading a file. */
    public static void remark(Recording recording, ReadSummary summary, Terminal terminal) {
        summary.notes().forEach(terminal::say);
        summary.skipped()
                .forEach((reason, count) -> terminal.say(
                        String.format(Locale.ROOT, "%s: skipped %,d: %s", recording.path(), count, reason)));
    }

    public long records() {
        return entries.stream().mapToLong(entry -> entry.summary().records()).sum();
    }

    List<String> declaredTopics() {
        return declared.topics();
    }

    /** What to tell a user whose replay was cut short. */
    public String adviceOnRepeating() {
        return declared.streams().stream().allMatch(stream -> stream.unique() != null)
                ? "Replaying the same files again is safe"
                : "Replaying again is safe, except that declared topics would count what they already have twice";
    }

    /** Reads the files again; {@code afterRound} must see to it that all records so far have arrived. */
    public void play(Consumer<TopicRecord> records, Runnable afterRound) {
        for (Round round : Round.values()) {
            try (TimeOrder inTimeOrder = new TimeOrder(declared, records)) {
                play(round, inTimeOrder);
                inTimeOrder.finish();
            }
            afterRound.run();
        }
    }

    private void play(Round round, Consumer<TopicRecord> records) {
        entries.stream()
                .filter(entry -> entry.earliest().containsKey(round))
                .sorted(Comparator.comparing((Entry entry) -> entry.earliest().getOrDefault(round, 0L))
                        .thenComparing(entry -> entry.recording().path()))
                .forEachOrdered(entry -> entry.recording().read(record -> {
                    if (Round.of(record) == round) {
                        records.accept(record);
                    }
                }));
    }

    /** A line for each file: its name, its format and how many records it holds. */
    Columns describe() {
        Columns lines = new Columns();
        entries.forEach(entry -> lines.add(
                entry.recording().path().toString(),
                entry.summary().format(),
                Terminal.count(entry.summary().records(), "record")));
        return lines;
    }

    private static Entry read(Recording recording, Terminal terminal) {
        Map<Round, Long> earliest = new EnumMap<>(Round.class);
        AtomicLong seen = new AtomicLong();
        ReadSummary summary = recording.read(record -> {
            earliest.merge(Round.of(record), record.timeMicros().orElse(Long.MAX_VALUE), Math::min);
            if (seen.incrementAndGet() % RECORDS_PER_PROGRESS == 0) {
                terminal.progress(() -> "Checking " + recording.path() + ": " + Terminal.count(seen.get(), "record"));
            }
        });
        return new Entry(recording, summary, earliest);
    }
}
