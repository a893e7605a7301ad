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
import dev.tickweave.rules.alerts.custom.AlertRule;
import dev.tickweave.rules.alerts.custom.NewsRules;
import dev.tickweave.rules.context.Context;
import dev.tickweave.rules.context.Headline;
import dev.tickweave.rules.joins.RecentTrades;
import dev.tickweave.rules.task.Address;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import dev.tickweave.rules.task.Step;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The instruments of one partition of the routed topic.
 *
 * <p>Ticks wait for the commit, and then until the task has every article and macro value that was in Kafka, so none is
 * joined without something that was sent before it. A transaction does only what it has time for, and always something.
 */
public final class MarketTask implements Step {
    /** The sections of the journal that hold what is known of instruments. */
    static final String NAMES = "names";

    static final String INSTRUMENTS = "instruments";
    static final String RECENT = "recent";

    /** Bounds memory while a backlog is read. */
    private static final int MOST_HELD_BYTES = 256 * 1024;

    private static final int ROWS_PER_LOOK_AT_THE_TIME = 16;

    /**
     * What all market tasks share.
     *
     * @param flushParts how many tasks in the whole topology acknowledge a flush
     */
    public record Setup(Context.Factory contexts, AlertSettings alerts, int flushParts) {}

    private final Setup setup;
    private final int partition;
    private final Outbox outbox;
    private final Journal names;
    private final Journal instrumentJournals;
    private final Context context;
    private final RecentTrades recentTrades;
    private final Map<Instrument, InstrumentStream> instruments = new LinkedHashMap<>();
    private final WaitingInputs waiting;
    private final NewsRules newsRules;
    private List<AlertRule> rules;
    /** The instruments that the flush at the head of the queue has yet to reach. */
    private final Deque<InstrumentStream> unflushed = new ArrayDeque<>();

    /** The context is being caught up with for the inputs numbered below this. */
    private long awaitedBefore;

    private long clearedBefore;
    private boolean awaitingContext;
    private boolean heardArticle;
    /** Stands still while ticks wait, or their windows would seem to have gone quiet. */
    private long timerMicros;

    public MarketTask(Setup setup, int partition, Outbox outbox, Journal journal, long nowMicros) {
        this.setup = setup;
        this.partition = partition;
        this.outbox = outbox;
        names = journal.section(NAMES);
        instrumentJournals = journal.section(INSTRUMENTS);
        context = setup.contexts().create(partition, outbox, journal.section("context"));
        waiting = new WaitingInputs(journal.section("waiting"));
        timerMicros = nowMicros;
        recentTrades = new RecentTrades(outbox, journal.section(RECENT));
        rules = setup.alerts().ruleFile().rules();
        newsRules = new NewsRules(context, outbox::alert);
        newsRules.use(rules);
        names.restore(in -> open(new Instrument(in.text(), in.text()), nowMicros));
    }

    @Override
    public void accept(Input input, long nowMicros) {
        if (waiting.unsavedBytes() + WaitingInputs.sizeOf(input) > MOST_HELD_BYTES) {
            settle(nowMicros);
        }
        waiting.add(input);
    }

    @Override
    public void settle(long nowMicros) {
        takeEditedRules(nowMicros);
        heardArticle = false;
        boolean resumed = awaitingContext;
        boolean caughtUp = catchUp(nowMicros);
        if (caughtUp && resumed) {
            catchUp(nowMicros);
        }
        Input input = waiting.firstBefore(clearedBefore);
        boolean working = input != null;
        while (input != null && take(input, nowMicros)) {
            waiting.removeFirst();
            input = outbox.hasTime() ? waiting.firstBefore(clearedBefore) : null;
        }
        if (working || waiting.isEmpty()) {
            timerMicros = nowMicros;
        }
        // Otherwise the articles may not be restored yet, and a candle would be written without them.
        if (caughtUp || working || heardArticle) {
            instruments.values().forEach(instrument -> instrument.settle(timerMicros, false));
            // A candle's forming row must not follow the closed row that a later settling may give it.
            outbox.flush();
        }
        recentTrades.save();
        waiting.save();
    }

    @Override
    public boolean isBehind() {
        return awaitingContext || !waiting.isEmpty();
    }

    @Override
    public boolean isFull() {
        return waiting.bytes() > MOST_HELD_BYTES;
    }

    private void takeEditedRules(long nowMicros) {
        List<AlertRule> latest = setup.alerts().ruleFile().refreshed(nowMicros);
        if (!latest.equals(rules)) {
            rules = latest;
            newsRules.use(latest);
            instruments.values().forEach(instrument -> instrument.use(latest));
        }
    }

    private boolean catchUp(long nowMicros) {
        if (!awaitingContext) {
            awaitedBefore = waiting.next();
        }
        awaitingContext = !context.catchUp(nowMicros, headline -> addArticle(headline, nowMicros));
        context.macro().takeAdmitted().forEach(release -> newsRules.add(release, nowMicros));
        if (!awaitingContext) {
            clearedBefore = awaitedBefore;
        }
        return !awaitingContext;
    }

    private void addArticle(Headline headline, long nowMicros) {
        // Every task hears of every article.
        if (partition == 0) {
            newsRules.add(headline, nowMicros);
        }
        heardArticle = true;
        recentTrades.pair(headline);
        instruments.values().forEach(instrument -> instrument.add(headline));
    }

    /** Works on a record, and says whether it is finished. */
    private boolean take(Input input, long nowMicros) {
        return Routing.TICKS.equals(input.key())
                ? addTicks(RowBatch.decode(requireNonNull(input.value())), nowMicros)
                : addSignal(SignalJson.read(input.value()), nowMicros);
    }

    /** A batch may be left half done, since one trade can make a pair with any number of articles. */
    private boolean addTicks(RowBatch batch, long nowMicros) {
        int first = waiting.rowsDone();
        int[] rows = {0};
        Admitted.forEach(batch, instrument -> {
            InstrumentStream stream = streamOf(instrument, nowMicros);
            return admitted -> {
                int row = rows[0]++;
                if (row == waiting.rowsDone()
                        && (row == first || row % ROWS_PER_LOOK_AT_THE_TIME != 0 || outbox.hasTime())) {
                    stream.add(admitted, nowMicros);
                    waiting.rowDone();
                }
            };
        });
        return waiting.rowsDone() == rows[0];
    }

    private boolean addSignal(Signal signal, long nowMicros) {
        if (signal instanceof Signal.Flush flush) {
            return flush(flush, nowMicros);
        }
        if (signal instanceof Signal.AboutInstrument about) {
            streamOf(about.instrument(), nowMicros).add(about, nowMicros);
        }
        return true;
    }

    private boolean flush(Signal.Flush flush, long nowMicros) {
        if (unflushed.isEmpty()) {
            unflushed.addAll(instruments.values());
        }
        for (boolean more = !unflushed.isEmpty(); more; more = !unflushed.isEmpty() && outbox.hasTime()) {
            if (unflushed.element().flush(nowMicros, flush.closeWindows())) {
                unflushed.remove();
            } else {
                outbox.flush();
            }
        }
        outbox.flush();
        if (!unflushed.isEmpty()) {
            return false;
        }
        outbox.send(
                new Address(Topics.FLUSHES, 0, null),
                EnricherDrain.acknowledgement(flush.token(), "market-" + partition, setup.flushParts()));
        return true;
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
        stream.use(rules);
        instruments.put(instrument, stream);
        return stream;
    }

    /** A tab, unlike a colon, cannot be part of either name. */
    static String nameOf(Instrument instrument) {
        return instrument.venue() + '\t' + instrument.symbol();
    }
}
