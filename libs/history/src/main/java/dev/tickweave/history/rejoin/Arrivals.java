package dev.tickweave.history.rejoin;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.stores.Days;
import dev.tickweave.rules.joins.TradeJoins;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gathers new rows, and says which days that were stored before them must be joined again. */
public final class Arrivals {
    /** The tables whose new rows bear on stored ones. */
    public static final List<Table> TABLES = List.of(Tables.NEWS, Tables.MACRO, Tables.CANDLES);

    private final long liveFromMicros;
    private final Days context = new Days();
    private final Days candles = new Days();
    private boolean release;

    /** Candles from {@code liveFromMicros} on are a recording's own, and disturb nothing. */
    public Arrivals(long liveFromMicros) {
        this.liveFromMicros = liveFromMicros;
    }

    public void add(Table table, @Nullable Object[] row) {
        long time = (Long) requireNonNull(row[table.indexOf(table.timeColumn())]);
        if (table.name().equals(Tables.NEWS.name())) {
            long known = (Long) requireNonNull(row[table.indexOf("known_at")]);
            context.add(time - TradeJoins.PAIR_SPAN, time + TradeJoins.PAIR_SPAN + 1);
            context.add(known, known + Micros.DAY + 1);
        } else if (table.name().equals(Tables.MACRO.name())) {
            release |= Boolean.FALSE.equals(row[table.indexOf("estimated")]);
            context.add(time, Long.MAX_VALUE);
        } else if (time < liveFromMicros) {
            candles.add(time, time + 1);
        }
    }

    /** Whether a macro value came with its date of release, which an earlier estimate must give way to. */
    public boolean hasRelease() {
        return release;
    }

    public Days tradeDays(Days stored) {
        return context.sharedWith(stored);
    }

    /** An impact row is measured across the edges of days, and of files. */
    public Days candleDays(Days stored) {
        return new Days().addAll(context).addAll(candles.widened()).sharedWith(stored.widened());
    }
}
