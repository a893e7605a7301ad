package dev.tickweave.rules.joins;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Trade;
import dev.tickweave.rules.context.Headline;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * The last 15 minutes of each of a task's instruments, for pairing with an article that comes after its trades. They
 * stay encoded, one journal entry per commit, and are decoded only when such an article arrives.
 */
public final class RecentTrades {
    /** Five minutes before publication, five of lateness, and five to spare. */
    private static final long KEPT = 3 * TradeJoins.PAIR_SPAN;

    private static final long MOST_BYTES = 64L * 1024 * 1024;
    /** An entry is one Kafka record, so what is unsaved is counted at its worst. */
    private static final int MOST_ENTRY_BYTES = 900_000;

    private static final int MOST_TRADE_BYTES = 56;
    private static final int MOST_NAME_BYTES = 410;
    private static final int SAVES_PER_SWEEP = 20;

    /** One instrument's newest trades. */
    private static final class InstrumentTail {
        final Instrument instrument;
        final String asset;
        final List<Trade> unsaved = new ArrayList<>();
        long newestMicros;

        InstrumentTail(Instrument instrument) {
            this.instrument = instrument;
            this.asset = instrument.asset();
        }

        long keptFromMicros() {
            return newestMicros - KEPT;
        }
    }

    /** The trades of one commit, with each instrument in it and the time of its newest trade there. */
    private static final class Chunk {
        final byte[] entry;
        final long number;
        final InstrumentTail[] tails;
        final long[] newestMicros;

        Chunk(byte[] entry, long number, int instruments) {
            this.entry = entry;
            this.number = number;
            this.tails = new InstrumentTail[instruments];
            this.newestMicros = new long[instruments];
        }

        boolean isExpired() {
            for (int i = 0; i < tails.length; i++) {
                if (newestMicros[i] >= tails[i].keptFromMicros()) {
                    return false;
                }
            }
            return true;
        }
    }

    private final Outbox outbox;
    private final Journal chunkJournal;
    private final Journal cutJournal;
    private final Map<Instrument, InstrumentTail> tails = new HashMap<>();
    private final NavigableMap<Long, Chunk> chunks = new TreeMap<>();
    private long bytes;
    private long unsavedBytes;
    private long saves;
    /** The newest trade that was dropped early to stay within {@link #MOST_BYTES}. */
    private long cutMicros;

    public RecentTrades(Outbox outbox, Journal journal) {
        this.outbox = outbox;
        chunkJournal = journal.section("chunks");
        cutJournal = journal.section("cut");
        chunkJournal.restoreBytes(this::index);
        cutJournal.restore(in -> cutMicros = in.signed());
    }

    /** Takes one instrument's new trades. */
    public Consumer<Trade> of(Instrument instrument) {
        InstrumentTail tail = tails.computeIfAbsent(instrument, InstrumentTail::new);
        return trade -> {
            unsavedBytes += MOST_TRADE_BYTES + (tail.unsaved.isEmpty() ? MOST_NAME_BYTES : 0);
            tail.unsaved.add(trade);
            tail.newestMicros = Math.max(tail.newestMicros, trade.timeMicros());
            if (unsavedBytes > MOST_ENTRY_BYTES) {
                save();
            }
        };
    }

    /** Pairs a new article with the trades saved before it: with all of an instrument's, or, if too late, with none. */
    public void pair(Headline headline) {
        long from = headline.publishedMicros() - TradeJoins.PAIR_SPAN;
        long to = headline.publishedMicros() + TradeJoins.PAIR_SPAN;
        Set<InstrumentTail> wanted = new HashSet<>();
        for (InstrumentTail tail : tails.values()) {
            if (tail.newestMicros >= from && headline.isAbout(tail.asset)) {
                if (from >= tail.keptFromMicros() && from > cutMicros) {
                    wanted.add(tail);
                } else {
                    outbox.count("articles_too_late_to_pair", "venue", tail.instrument.venue());
                }
            }
        }
        if (wanted.isEmpty()) {
            return;
        }
        for (Chunk chunk : chunks.values()) {
            BinaryReader in = Journal.open(chunk.entry);
            in.unsigned();
            for (int i = 0, instruments = in.count(); i < instruments; i++) {
                InstrumentTail tail = readClock(in);
                long newest = in.signed();
                byte[] trades = in.bytes();
                if (newest >= from && wanted.contains(tail)) {
                    pair(headline, tail.instrument, new BinaryReader(trades), from, to);
                }
            }
        }
    }

    /** Drops every saved trade of these instruments. For a journal that no running task owns. */
    public void forget(Predicate<Instrument> forgotten) {
        for (Chunk chunk : List.copyOf(chunks.values())) {
            BinaryReader in = Journal.open(chunk.entry);
            in.unsigned();
            List<Consumer<BinaryWriter>> kept = new ArrayList<>();
            for (int left = in.count(); left > 0; left--) {
                Instrument instrument = new Instrument(in.text(), in.text());
                long newest = in.signed();
                byte[] trades = in.bytes();
                if (!forgotten.test(instrument)) {
                    kept.add(out -> out.text(instrument.venue())
                            .text(instrument.symbol())
                            .signed(newest)
                            .bytes(trades));
                }
            }
            if (kept.size() < chunk.newestMicros.length) {
                drop(chunk);
                if (!kept.isEmpty()) {
                    index(chunkJournal.put(
                            chunk.number, out -> out.unsigned(chunk.number).each(kept, part -> part.accept(out))));
                }
            }
        }
    }

    public void save() {
        unsavedBytes = 0;
        List<InstrumentTail> active = new ArrayList<>();
        for (InstrumentTail tail : tails.values()) {
            tail.unsaved.removeIf(trade -> trade.timeMicros() < tail.keptFromMicros());
            if (!tail.unsaved.isEmpty()) {
                active.add(tail);
            }
        }
        if (active.isEmpty()) {
            return;
        }
        long number = chunks.isEmpty() ? 0 : chunks.lastKey() + 1;
        index(chunkJournal.put(number, out -> out.unsigned(number).each(active, tail -> writeUnsaved(tail, out))));
        if (++saves % SAVES_PER_SWEEP == 0 || bytes > MOST_BYTES) {
            chunks.values().stream().filter(Chunk::isExpired).toList().forEach(this::drop);
        }
        while (bytes > MOST_BYTES) {
            Chunk oldest = requireNonNull(chunks.firstEntry()).getValue();
            cutMicros =
                    Math.max(cutMicros, Arrays.stream(oldest.newestMicros).max().orElseThrow());
            cutJournal.put("", out -> out.signed(cutMicros));
            drop(oldest);
        }
    }

    private static void writeUnsaved(InstrumentTail tail, BinaryWriter out) {
        BinaryWriter trades = new BinaryWriter().unsigned(tail.unsaved.size());
        long id = 0;
        long time = 0;
        long newest = 0;
        for (Trade trade : tail.unsaved) {
            trades.signed(trade.id() - id).signed(trade.timeMicros() - time);
            trades.decimal(trade.price()).decimal(trade.quantity());
            id = trade.id();
            time = trade.timeMicros();
            newest = Math.max(newest, time);
        }
        out.text(tail.instrument.venue())
                .text(tail.instrument.symbol())
                .signed(newest)
                .bytes(trades.toBytes());
        tail.unsaved.clear();
    }

    private void pair(Headline headline, Instrument instrument, BinaryReader trades, long from, long to) {
        long id = 0;
        long time = 0;
        for (int left = trades.count(); left > 0; left--) {
            id += trades.signed();
            time += trades.signed();
            BigDecimal price = trades.decimal();
            BigDecimal quantity = trades.decimal();
            if (time >= from && time <= to) {
                TradeJoins.writePair(outbox, instrument, id, time, price, quantity, headline);
            }
        }
    }

    private void index(byte[] entry) {
        BinaryReader in = Journal.open(entry);
        Chunk chunk = new Chunk(entry, in.unsigned(), in.count());
        for (int i = 0; i < chunk.tails.length; i++) {
            InstrumentTail tail = readClock(in);
            chunk.tails[i] = tail;
            chunk.newestMicros[i] = in.signed();
            tail.newestMicros = Math.max(tail.newestMicros, chunk.newestMicros[i]);
            in.bytes();
        }
        chunks.put(chunk.number, chunk);
        bytes += entry.length;
    }

    private InstrumentTail readClock(BinaryReader in) {
        return tails.computeIfAbsent(new Instrument(in.text(), in.text()), InstrumentTail::new);
    }

    private void drop(Chunk chunk) {
        chunks.remove(chunk.number);
        bytes -= chunk.entry.length;
        chunkJournal.remove(chunk.number);
    }
}
