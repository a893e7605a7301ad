package dev.tickweave.venues.protocol;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Thins a stream of contracts' values to the last of each minute, and notices the funding that is settled meanwhile.
 * Used by one thread.
 */
public final class ContractSampler {
    /** A rate that was last heard longer than this before its time may have changed since. OKX repeats it every 90 s. */
    private static final long STALE_RATE = 2 * Micros.MINUTE;

    private record Due(BigDecimal rate, long dueMicros, long heardMicros) {}

    private final Consumer<Signal.AboutInstrument> out;
    private final Map<Instrument, DerivativeValues> pending = new LinkedHashMap<>();
    private final Map<Instrument, Due> due = new HashMap<>();

    public ContractSampler(Consumer<Signal.AboutInstrument> out) {
        this.out = out;
    }

    public void add(DerivativeValues values) {
        if (values.isEmpty()) {
            return;
        }
        DerivativeValues held = pending.get(values.instrument());
        if (held != null && held.minuteMicros() != values.minuteMicros()) {
            out.accept(held);
            held = null;
        }
        pending.put(values.instrument(), held == null ? values : held.merge(values));
        followFunding(values);
    }

    /** Passes on the minutes that are not yet over. */
    public void finish() {
        pending.values().forEach(out);
        pending.clear();
    }

    private void followFunding(DerivativeValues values) {
        Instrument instrument = values.instrument();
        Due last = due.get(instrument);
        if (last != null && values.timeMicros() >= last.dueMicros()) {
            due.remove(instrument);
            if (last.dueMicros() - last.heardMicros() <= STALE_RATE) {
                out.accept(new FundingSettled(instrument, last.dueMicros(), last.rate()));
            }
        }
        BigDecimal rate = values.fundingRate();
        Long next = values.nextFundingMicros();
        if (rate == null || next == null) {
            return;
        }
        if (values.timeMicros() < next) {
            due.put(instrument, new Due(rate, next, values.timeMicros()));
        } else if (last == null && values.timeMicros() - next <= Micros.SECOND) {
            // Binance names a settlement for a second longer, which is all that a file that starts then can show.
            out.accept(new FundingSettled(instrument, next, rate));
        }
    }
}
