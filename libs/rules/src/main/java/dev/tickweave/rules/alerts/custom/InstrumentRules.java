package dev.tickweave.rules.alerts.custom;

import dev.tickweave.core.alert.Alert;
import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.StableId;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Tick;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.alerts.Alerts;
import dev.tickweave.rules.context.Context;
import dev.tickweave.rules.task.Journal;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Judges the users' rules for one instrument, in event time alone. Owned by one thread. */
public final class InstrumentRules {
    /** Venues' times can step back a little between ids. */
    private static final long JITTER = Micros.SECOND;

    private final Instrument instrument;
    private final Consumer<Alert> raised;
    private final RuleInputs inputs;
    private final RuleMemory memory;
    private final Track newest;

    /** Ticks from before the newest, as of a refill or a replay of older days, are judged among themselves. */
    private final Track late;

    private List<AlertRule> rules = List.of();
    private List<AlertRule> tickRules = List.of();
    private boolean needsFunding;
    private boolean needsLiquidations;

    /** It judges nothing until it is told which rules to {@link #use}. */
    public InstrumentRules(Instrument instrument, Context context, Consumer<Alert> raised, Journal journal) {
        this.instrument = instrument;
        this.raised = raised;
        inputs = new RuleInputs(instrument, context, journal);
        memory = new RuleMemory(journal.section("raised"));
        newest = new Track(new PriceTrail(journal.section("newest")));
        late = new Track(new PriceTrail(journal.section("late")));
    }

    /** From the next tick or signal on, judges those of these rules that are for this instrument. */
    public void use(List<AlertRule> all) {
        rules = all.stream()
                .filter(rule -> rule.isOfMarket() && rule.names(instrument))
                .toList();
        tickRules = triggeredBy(AlertRule.Trigger.TICK).toList();
        needsFunding = rules.stream().anyMatch(rule -> rule.needs(AlertRule.Trigger.FUNDING));
        needsLiquidations = rules.stream().anyMatch(rule -> rule.needs(AlertRule.Trigger.LIQUIDATION));
        newest.prepare();
        late.prepare();
    }

    public void add(Tick tick, boolean live) {
        if (tickRules.isEmpty() || (tick instanceof Trade print && !print.priced())) {
            return;
        }
        Track track = tick.timeMicros() >= newest.trail.timeMicros() - JITTER ? newest : lateTrackFor(tick);
        double quantity = 0;
        if (tick instanceof Trade trade) {
            track.trail.lastId = trade.lastId();
            quantity = Decimals.toDouble(trade.quantity());
        }
        track.add(tick.timeMicros(), Decimals.toDouble(tick.price()), quantity, live);
    }

    /** Takes a stored price. They must come in time order. */
    public void addStored(long timeMicros, double price, double quantity) {
        newest.add(timeMicros, price, quantity, /* live= */ false);
    }

    public void add(Signal.AboutContract signal, boolean live) {
        long time = signal.timeMicros();
        if (signal instanceof FundingSettled settled) {
            addRate(new TimedValues.Value(time, 1, Decimals.toDouble(settled.rate())), live);
        } else if (signal instanceof DerivativeValues values && values.fundingRate() != null) {
            addRate(new TimedValues.Value(time, 0, Decimals.toDouble(values.fundingRate())), live);
        } else if (signal instanceof Liquidation one && needsLiquidations) {
            double worth = one.price().multiply(one.quantity()).doubleValue();
            double signed = one.position() == Liquidation.PositionSide.LONG ? -worth : worth;
            long tag = Double.doubleToLongBits(signed) + one.occurrence();
            if (inputs.liquidations.add(new TimedValues.Value(time, tag, signed))) {
                judgeAll(AlertRule.Trigger.LIQUIDATION, time, live);
            }
        }
    }

    public void add(Signal.Band band) {
        if (tickRules.stream().noneMatch(AlertRule::needsForecasts)) {
            return;
        }
        inputs.bands.add(new TimedValues.Value(band.madeMicros(), -band.horizonMicros(), band.low()));
        inputs.bands.add(new TimedValues.Value(band.madeMicros(), band.horizonMicros(), band.high()));
        inputArrived();
    }

    /** An article or a signal has come, which a sleeping rule may have been waiting for. */
    public void inputArrived() {
        newest.inputArrived();
        late.inputArrived();
    }

    public void save() {
        memory.save();
        newest.trail.save();
        late.trail.save();
    }

    /** Two stretches of late ticks have other ticks between them, so no crossing or move may span them. */
    private Track lateTrackFor(Tick tick) {
        boolean follows =
                tick.origin() == Origin.REPLAY || (tick instanceof Trade trade && trade.id() == late.trail.lastId + 1);
        if (!follows || tick.timeMicros() < late.trail.timeMicros() - JITTER) {
            late.trail.clear();
            late.wakeAll();
        }
        return late;
    }

    private void addRate(TimedValues.Value rate, boolean live) {
        if (needsFunding && inputs.funding.add(rate)) {
            judgeAll(AlertRule.Trigger.FUNDING, rate.timeMicros(), live);
        }
    }

    private void judgeAll(AlertRule.Trigger trigger, long timeMicros, boolean live) {
        inputArrived();
        Wakeup unused = new Wakeup();
        triggeredBy(trigger).forEach(rule -> judge(rule, timeMicros, newest.trail, unused, live));
    }

    private Stream<AlertRule> triggeredBy(AlertRule.Trigger trigger) {
        return rules.stream().filter(rule -> rule.trigger() == trigger);
    }

    private void judge(AlertRule rule, long timeMicros, PriceTrail trail, Wakeup wakeup, boolean live) {
        wakeup.never();
        long quietUntil = memory.quietUntil(rule, timeMicros);
        if (quietUntil > timeMicros) {
            wakeup.timeMicros = quietUntil;
            return;
        }
        Situation at = new Situation(timeMicros, memory.lastBefore(rule, timeMicros), trail, inputs);
        List<PartEvidence> found = new ArrayList<>();
        for (RulePart part : rule.parts()) {
            wakeup.never();
            PartEvidence evidence = part.judge(at, wakeup);
            if (evidence == null) {
                return;
            }
            found.add(evidence);
        }
        memory.add(rule, timeMicros);
        wakeup.never();
        wakeup.timeMicros = timeMicros + rule.quietMicros();
        raised.accept(new Alert(
                StableId.of("rule", rule.name(), instrument.key(), timeMicros),
                rule.name(),
                instrument.venue(),
                instrument.symbol(),
                rule.trigger() == AlertRule.Trigger.TICK ? BigDecimal.valueOf(trail.price()) : null,
                found.get(0).threshold(),
                found.get(0).value(),
                timeMicros,
                rule.evidence(instrument.symbol() + " ", found)
                        .set("headlines", Alerts.headlines(inputs.news(null), timeMicros)),
                live));
    }

    /** A trail, and what each rule that is judged on ticks waits for along it. */
    private final class Track {
        final PriceTrail trail;
        private final Wakeup first = new Wakeup();
        private Wakeup[] wakeups = {};

        Track(PriceTrail trail) {
            this.trail = trail;
        }

        void prepare() {
            if (tickRules.isEmpty()) {
                // Its last price would be stale by the time a rule came.
                trail.clear();
            }
            trail.keep(tickRules.stream()
                    .flatMap(rule -> rule.parts().stream())
                    .mapToLong(RulePart::trailMicros)
                    .max()
                    .orElse(0));
            wakeups = Stream.generate(Wakeup::new).limit(tickRules.size()).toArray(Wakeup[]::new);
            first.atOnce();
        }

        void add(long timeMicros, double price, double quantity, boolean live) {
            trail.add(timeMicros, price, quantity);
            if (!first.isDue(trail)) {
                return;
            }
            first.never();
            for (int i = 0; i < wakeups.length; i++) {
                if (wakeups[i].isDue(trail)) {
                    judge(tickRules.get(i), trail.timeMicros(), trail, wakeups[i], live);
                }
                first.narrowTo(wakeups[i]);
            }
        }

        void wakeAll() {
            Arrays.stream(wakeups).forEach(Wakeup::atOnce);
            first.atOnce();
        }

        void inputArrived() {
            for (Wakeup wakeup : wakeups) {
                if (wakeup.onInput) {
                    wakeup.atOnce();
                    first.atOnce();
                }
            }
        }
    }
}
