package dev.tickweave.rules.market;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Quote;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.admission.Admitted;
import dev.tickweave.rules.alerts.AlertSettings;
import dev.tickweave.rules.alerts.Alerts;
import dev.tickweave.rules.alerts.FeedAlerts;
import dev.tickweave.rules.alerts.PriceSpikes;
import dev.tickweave.rules.alerts.VolumeSurges;
import dev.tickweave.rules.alerts.custom.AlertRule;
import dev.tickweave.rules.alerts.custom.InstrumentRules;
import dev.tickweave.rules.candles.CandleRows;
import dev.tickweave.rules.candles.Candles;
import dev.tickweave.rules.candles.MinuteHistory;
import dev.tickweave.rules.candles.ReportedWindows;
import dev.tickweave.rules.context.AssetNews;
import dev.tickweave.rules.context.Context;
import dev.tickweave.rules.context.Headline;
import dev.tickweave.rules.contracts.ContractRows;
import dev.tickweave.rules.gaps.Coverage;
import dev.tickweave.rules.gaps.Gaps;
import dev.tickweave.rules.gaps.SeenTrades;
import dev.tickweave.rules.joins.Impacts;
import dev.tickweave.rules.joins.Moves;
import dev.tickweave.rules.joins.RecentTrades;
import dev.tickweave.rules.joins.ReportedImpacts;
import dev.tickweave.rules.joins.TradeJoins;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import java.util.List;
import java.util.function.Consumer;

/** Everything that happens to one instrument's ticks, in order. Owned by a single stream task. */
final class InstrumentStream {
    /** The section of the journal that holds what the users' rules remember. */
    static final String RULES = "rules";

    private final String asset;
    private final Outbox outbox;
    private final SeenTrades seen;
    private final ContractRows contracts;
    private final Coverage coverage;
    private final Gaps gaps;
    private final MinuteHistory history;
    private final Candles candles;
    private final TradeJoins joins;
    private final Consumer<Trade> recentTrades;
    private final Impacts impacts;
    private final ReportedImpacts reportedImpacts;
    private final PriceSpikes spikes;
    private final VolumeSurges surges;
    private final FeedAlerts feedAlerts;
    private final InstrumentRules rules;
    private boolean ticked;
    private boolean signalled;
    /** The time of the first live tick since this task started; what lies before it is history. */
    private long liveFromMicros = Long.MAX_VALUE;

    InstrumentStream(
            Instrument instrument,
            Context context,
            RecentTrades recent,
            AlertSettings settings,
            Outbox outbox,
            Journal journal,
            long nowMicros) {
        this.asset = instrument.asset();
        this.outbox = outbox;
        AssetNews news = context.articles().about(asset);
        Alerts alerts = new Alerts(instrument, news, outbox);
        seen = new SeenTrades(instrument, outbox, journal, nowMicros);
        contracts = new ContractRows(instrument, outbox, journal.section("contract"));
        coverage = new Coverage(seen, journal.section("claims"));
        history = new MinuteHistory(journal.section("minutes"));
        ReportedWindows reported = new ReportedWindows(journal.section("reports"));
        candles = new Candles(
                new CandleRows(instrument, news, context.macro(), reported, outbox),
                coverage,
                history,
                journal.section("candles"),
                nowMicros);
        Moves moves = new Moves(history, seen, candles);
        joins = new TradeJoins(news, context.macro(), outbox);
        recentTrades = recent.of(instrument);
        reportedImpacts = new ReportedImpacts(instrument, news, moves, reported, outbox, journal.section("closes"));
        impacts = new Impacts(instrument, news, moves, reportedImpacts, outbox, journal);
        spikes = new PriceSpikes(alerts, settings.spikeThreshold(instrument), journal.section("spikes"));
        surges = new VolumeSurges(
                alerts, settings.surgeFactor(), moves, journal.section("surges"), journal.section("unjudged"));
        feedAlerts = new FeedAlerts(alerts, settings.silenceLimit(), history, journal.section("feed"));
        rules = new InstrumentRules(instrument, context, outbox::alert, journal.section(RULES));
        gaps = new Gaps(instrument, coverage, outbox, journal.section("gaps"));
    }

    void use(List<AlertRule> all) {
        rules.use(all);
    }

    void add(Admitted admitted, long nowMicros) {
        try {
            if (admitted.tick() instanceof Trade trade) {
                addTrade(trade, admitted.isLive(), nowMicros);
            } else {
                addQuote((Quote) admitted.tick(), admitted.isLive(), nowMicros);
            }
        } catch (RefusedException e) {
            outbox.deadLetter(admitted.refused(e));
            if (admitted.tick() instanceof Trade trade && trade.origin() == Origin.REFILL) {
                // Asking the venue again would bring the same trade.
                gaps.add(new Signal.Unfillable(trade.instrument(), trade.id(), trade.lastId(), e.reason()));
            }
            return;
        }
        ticked = true;
        if (admitted.isLive()) {
            liveFromMicros = Math.min(liveFromMicros, admitted.tick().timeMicros());
        }
    }

    void add(Signal.AboutInstrument signal, long nowMicros) {
        signalled = true;
        if (signal instanceof Signal.Heartbeat heartbeat) {
            coverage.add(heartbeat);
        } else if (signal instanceof Signal.Missed missed) {
            coverage.add(missed);
        } else if (signal instanceof Signal.Unfillable range) {
            gaps.add(range);
        } else if (signal instanceof Signal.AboutContract contract) {
            contracts.add(contract);
            rules.add(contract, nowMicros - contract.timeMicros() < Admitted.FRESH);
        } else if (signal instanceof Signal.Resumed resumed) {
            seen.add(resumed).ifPresent(since -> {
                candles.review(since, resumed.timeMicros());
                feedAlerts.addDisconnection(since, resumed.timeMicros(), /* live= */ true);
            });
        } else if (signal instanceof Signal.Band band) {
            rules.add(band);
        } else if (signal instanceof Signal.Silent silence) {
            feedAlerts.add(silence);
        } else if (signal instanceof Signal.Reported reported) {
            reported.candles().forEach(candles::add);
            reportedImpacts.add(reported.candles());
        }
    }

    void add(Headline headline) {
        rules.inputArrived();
        if (headline.isAbout(asset)) {
            impacts.add(headline);
            reportedImpacts.add(headline);
        }
    }

    /** Settles for a flush, and says whether that is finished. */
    boolean flush(long nowMicros, boolean closeWindows) {
        boolean last = !candles.hasTooManyOpen();
        settle(nowMicros, last && closeWindows);
        return last;
    }

    void settle(long nowMicros, boolean closeWindows) {
        Candles.Changes changes = candles.settle(nowMicros, signalled, closeWindows);
        impacts.settle(changes.changed());
        reportedImpacts.settle();
        surges.add(changes.proved(), start -> isLive(start, nowMicros));
        gaps.review(nowMicros, closeWindows, hole -> feedAlerts.add(hole, isLive(hole.endMicros(), nowMicros)));
        contracts.settle();
        candles.save();
        history.save();
        rules.save();
        if (ticked || signalled) {
            seen.save(nowMicros);
            gaps.reportForgotten();
            coverage.save();
            spikes.save();
        }
        ticked = false;
        signalled = false;
    }

    /** A trade is refused, if at all, before anything has changed. */
    private void addTrade(Trade trade, boolean live, long nowMicros) {
        if (candles.isSampled()) {
            throw Refusal.CONFLICT.because(trade.instrument().key() + " is recorded from quotes, and this is a trade");
        }
        Trade unseen = seen.unseenPart(trade);
        if (unseen == null) {
            outbox.count("duplicates", "kind", "trade");
            return;
        }
        candles.add(unseen, trade.lastId(), nowMicros);
        seen.add(trade, nowMicros);
        if (!unseen.isVoid()) {
            joins.write(unseen);
            recentTrades.accept(unseen);
            rules.add(unseen, live);
        }
        spikes.add(unseen, seen.idsProve(), live);
    }

    private void addQuote(Quote quote, boolean live, long nowMicros) {
        if (!seen.isEmpty()) {
            throw Refusal.CONFLICT.because(quote.instrument().key() + " is recorded from trades, and this is a quote");
        }
        if (candles.add(quote, nowMicros)) {
            spikes.add(quote, /* numbered= */ false, live);
            rules.add(quote, live);
        } else {
            outbox.count("duplicates", "kind", "quote");
        }
    }

    private boolean isLive(long timeMicros, long nowMicros) {
        return timeMicros + Micros.MINUTE > liveFromMicros && nowMicros - timeMicros < Admitted.FRESH;
    }
}
