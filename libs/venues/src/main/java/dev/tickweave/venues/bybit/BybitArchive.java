package dev.tickweave.venues.bybit;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.venues.protocol.ArchiveLayout;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.Print;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * A daily file of a contract's trades. Older files run from new to old. Only their order tells apart the trades of one
 * instant, so those are held until the next row shows which way the file runs.
 */
final class BybitArchive implements ArchiveLayout.RowReader {
    private static final int MOST_HELD = 100_000;

    private final Capture capture;
    private final Deque<Print> instant = new ArrayDeque<>();
    private boolean newestFirst;

    BybitArchive(Capture capture) {
        this.capture = capture;
    }

    @Override
    public void read(ArchiveLayout.Row row) {
        Print print = new Print(
                new Instrument(capture.venue(Bybit.CONTRACTS).name(), row.text("symbol")),
                TradeId.opaque(row.required("trd_match_id")),
                row.decimal("price"),
                row.decimal("size"),
                row.side(),
                row.timeMicros("timestamp"));
        Print last = instant.peekLast();
        if (last != null && (last.timeMicros() != print.timeMicros() || instant.size() == MOST_HELD)) {
            newestFirst = print.timeMicros() < last.timeMicros();
            finish();
        }
        instant.addLast(print);
    }

    @Override
    public void finish() {
        (newestFirst ? instant.descendingIterator() : instant.iterator()).forEachRemaining(capture::print);
        instant.clear();
    }
}
