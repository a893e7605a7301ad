package dev.tickweave.cli.replay;

import dev.tickweave.cli.terminal.Columns;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.table.Tables;
import java.time.Duration;
import java.util.Locale;
import java.util.stream.Collectors;

/** What a replay or a backfill read and what it stored. */
public final class Summary {
    private Summary() {}

    public static void print(Playlist playlist, NewRows rows, Duration took, Terminal terminal) {
        print(playlist.describe(), "Replayed " + Terminal.count(playlist.records(), "record"), rows, took, terminal);
    }

    /** {@code done} says what was done, as the start of a sentence. */
    public static void print(Columns inputs, String done, NewRows rows, Duration took, Terminal terminal) {
        terminal.clearProgress();
        inputs.printTo(terminal);
        terminal.print("");
        terminal.print(String.format(
                Locale.ROOT,
                "%s in %.1f s. %s",
                done,
                took.toMillis() / 1000.0,
                rows.totals().isEmpty() ? "Nothing in them was new." : "New or revised:"));
        Columns tables = new Columns();
        rows.totals()
                .forEach((table, total) -> tables.add("  " + table, Terminal.count(total, "row"), kinds(rows, table)));
        tables.printTo(terminal);
        if (rows.totals().containsKey(Tables.DEAD_LETTERS.name())) {
            terminal.print("For why records were refused: tickweave export dead_letters");
        }
        if (rows.kinds(Tables.GAPS.name()).containsKey("open")) {
            terminal.print("For what would fill the holes: tickweave status");
        }
        terminal.flush();
    }

    private static String kinds(NewRows rows, String table) {
        return rows.kinds(table).entrySet().stream()
                .map(kind -> String.format(Locale.ROOT, "%,d %s", kind.getValue(), kind.getKey()))
                .collect(Collectors.joining(", "));
    }
}
