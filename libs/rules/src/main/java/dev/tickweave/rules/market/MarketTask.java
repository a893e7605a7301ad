package dev.tickweave.rules.market;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.rules.admission.Admitted;
import dev.tickweave.rules.admission.Routing;
import dev.tickweave.rules.alerts.AlertSettings;
import dev.tickweave.rules.context.ArticleReader;
import dev.tickweave.rules.context.Context;
import dev.tickweave.rules.context.ContextLog;
import dev.tickweave.rules.joins.RecentTrades;
import dev.tickweave.rules.task.Address;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import dev.tickweave.rules.task.Step;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The instruments of one partition of the routed topic.
 *
 * <p>Ticks are held until the commit. Then the task first takes in every article and macro value in Kafka, and only
 * after that joins the ticks, so none is joined without something that was sent before it.
 */
public final class MarketTask implements Step {
    /** Bounds memory while a backlog is read. */
    private static final int MOST_HELD_BYTES = 256 * 1024;

    /**
     * What all market tasks share.
     *
     * @param flushParts how many tasks in the whole topology acknowledge a flush
     */
    public record Setup(ContextLog log, ArticleReader articleReader, AlertSettings alerts, int flushParts) {}

    private final Setup setup;
    private final int partition;
    private final Outbox outbox;
    private final Journal names;
    private final Journal instrumentJournals;
    private final Context context;
    private final RecentTrades recentTrades;
    private final Map<Instrument, InstrumentStream> instruments = new LinkedHashMap<>();
    private final List<Input> held = new ArrayList<>();
    private int heldBytes;

    public MarketTask(Setup setup, int partition, Outbox outbox, Journal journal, long nowMicros) {
        this.setup = setup;
        this.partition = partition;
        this.outbox = outbox;
        names = journal.section("names");
        instrumentJournals = journal.section("instruments");
        context = new Context(setup.log(), setup.articleReader(), partition, outbox, journal.section("context"));
        recentTrades = new RecentTrades(outbox, journal.section("recent"));
        names.restore(in -> open(new Instrument(in.text(), in.text()), nowMicros));
    }

    @Override
    public void accept(Input input, long nowMicros) {
        int bytes = requireNonNull(input.value()).length;
        if (heldBytes + bytes > MOST_HELD_BYTES) {
            settle(nowMicros);
        }
        held.add(input);
        heldBytes += bytes;
    }

    @Override
    public void settle(long nowMicros) {
        context.catchUp(nowMicros, headline -> {
            recentTrades.pair(headline);
            instruments.values().forEach(instrument -> instrument.add(headline));
        });
        for (Input input : held) {
            if (Routing.TICKS.equals(input.key())) {
                addTicks(RowBatch.decode(requireNonNull(input.value())), nowMicros);
            } else {
                addSignal(SignalJson.read(input.value()), nowMicros);
            }
        }
        held.clear();
        heldBytes = 0;
        settleInstruments(nowMicros, false);
        recentTrades.save();
    }

    private void addTicks(RowBatch batch, long nowMicros) {
        Admitted.forEach(batch, instrument -> {
            InstrumentStream stream = streamOf(instrument, nowMicros);
            return admitted -> stream.add(admitted, nowMicros);
        });
    }

    private void addSignal(Signal signal, long nowMicros) {
        if (signal instanceof Signal.AboutInstrument about) {
            streamOf(about.instrument(), nowMicros).add(about);
        } else if (signal instanceof Signal.Flush flush) {
            settleInstruments(nowMicros, flush.closeWindows());
            outbox.send(
                    new Address(Topics.FLUSHES, 0, null),
                    EnricherDrain.acknowledgement(flush.token(), "market-" + partition, setup.flushParts()));
        }
    }

    private void settleInstruments(long nowMicros, boolean closeWindows) {
        instruments.values().forEach(instrument -> instrument.settle(nowMicros, closeWindows));
        // A candle's forming row must not follow the closed row that a later settling may give it.
        outbox.flush();
    }

    private InstrumentStream streamOf(Instrument instrument, long nowMicros) {
        InstrumentStream stream = instruments.get(instrument);
        if (stream != null) {
            return stream;
        }
        names.put(nameOf(instrument), out -> out.text(instrument.venue()).text(instrument.symbol()));
        return open(instrument, nowMicros);
    }

    private InstrumentStream open(Instrument instrument, long nowMicros) {
        Journal journal = instrumentJournals.section(nameOf(instrument));
        InstrumentStream stream =
                new InstrumentStream(instrument, context, recentTrades, setup.alerts(), outbox, journal, nowMicros);
        instruments.put(instrument, stream);
        return stream;
    }

    /** A tab, unlike a colon, cannot be part of either name. */
    private static String nameOf(Instrument instrument) {
        return instrument.venue() + '\t' + instrument.symbol();
    }
}
