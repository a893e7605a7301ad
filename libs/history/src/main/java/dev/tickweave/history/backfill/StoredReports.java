package dev.tickweave.history.backfill;

import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.lake.StoredTable;
import java.time.YearMonth;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The reported candles that the lake has, and those sent to it since, at eight bytes each. A month is read when it is
 * first asked about. For one thread at a time.
 */
public final class StoredReports implements AutoCloseable {
    /** How a report compares with the one that stands for its window. */
    public enum Verdict {
        NEW,
        REPEAT,
        REPLACES,
        GIVES_WAY
    }

    private record Month(Instrument instrument, YearMonth month) {}

    private record Day(Instrument instrument, Width width, long startMicros) {}

    private final Supplier<LakeReader> opener;
    private final Set<Month> monthsRead = new HashSet<>();

    /** Each window's {@link ReportedCandle#precedence()}, or zero. */
    private final Map<Day, long[]> precedences = new HashMap<>();

    private @Nullable LakeReader lake;
    private Optional<StoredTable> table = Optional.empty();

    /** @param opener called at the first question, so that a replay with no candles never opens the lake */
    public StoredReports(Supplier<LakeReader> opener) {
        this.opener = opener;
    }

    /** Judges a report, and remembers it if it now stands. */
    public Verdict offer(ReportedCandle candle) {
        long[] day = day(candle.instrument(), candle.width(), candle.startMicros());
        int index = indexOf(candle.width(), candle.startMicros());
        long standing = day[index];
        long offered = candle.precedence();
        if (offered <= standing) {
            return offered == standing ? Verdict.REPEAT : Verdict.GIVES_WAY;
        }
        day[index] = offered;
        return standing == 0 ? Verdict.NEW : Verdict.REPLACES;
    }

    public boolean has(Instrument instrument, Width width, long startMicros) {
        return day(instrument, width, startMicros)[indexOf(width, startMicros)] != 0;
    }

    @Override
    public void close() {
        if (lake != null) {
            lake.close();
        }
    }

    private long[] day(Instrument instrument, Width width, long timeMicros) {
        YearMonth month = YearMonth.from(Micros.toDate(timeMicros));
        if (monthsRead.add(new Month(instrument, month))) {
            read(instrument, month);
        }
        return held(instrument, width, timeMicros);
    }

    private long[] held(Instrument instrument, Width width, long timeMicros) {
        return precedences.computeIfAbsent(
                new Day(instrument, width, Micros.floor(timeMicros, Micros.DAY)),
                unused -> new long[(int) (Micros.DAY / width.micros())]);
    }

    private void read(Instrument instrument, YearMonth month) {
        if (lake == null) {
            lake = opener.get();
            table = lake.table(Tables.REPORTED_CANDLES.name());
        }
        RowFilter filter = new RowFilter(
                instrument.symbol(),
                Micros.startOf(month.atDay(1)),
                Micros.startOf(month.plusMonths(1).atDay(1)));
        table.ifPresent(stored -> stored.read(filter, row -> {
            ReportedCandle candle = ReportedCandle.ofRow(row);
            if (candle.instrument().equals(instrument)) {
                held(instrument, candle.width(), candle.startMicros())[indexOf(candle.width(), candle.startMicros())] =
                        candle.precedence();
            }
        }));
    }

    private static int indexOf(Width width, long timeMicros) {
        return (int) (Math.floorMod(timeMicros, Micros.DAY) / width.micros());
    }
}
