package dev.tickweave.history.stores;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.Table;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads which instrument a table's rows are about. Rows come in runs, so it remembers the last. Used by one thread. */
public final class InstrumentColumns {
    private final int venue;
    private final int symbol;
    private @Nullable Instrument last;

    public InstrumentColumns(Table table) {
        venue = table.indexOf("venue");
        symbol = table.indexOf("symbol");
    }

    public static boolean areIn(Table table) {
        return table.columns().stream().map(Column::name).toList().containsAll(List.of("venue", "symbol"));
    }

    /** False for a row that is about no instrument, such as the alert of a rollup. */
    public boolean hasOne(@Nullable Object[] row) {
        return row[venue] != null && row[symbol] != null;
    }

    public Instrument of(@Nullable Object[] row) {
        Instrument instrument = last;
        if (instrument == null
                || !instrument.symbol().equals(row[symbol])
                || !instrument.venue().equals(row[venue])) {
            instrument = new Instrument((String) requireNonNull(row[venue]), (String) requireNonNull(row[symbol]));
            last = instrument;
        }
        return instrument;
    }
}
