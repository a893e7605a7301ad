package dev.tickweave.cli.pipeline;

import dev.tickweave.cli.terminal.Columns;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.history.stores.Stores;
import dev.tickweave.history.stores.TableChange;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * What some edits changed.
 *
 * @param changes in both stores, by table
 * @param copied the days on which only PostgreSQL was wrong, by table
 * @param losses a sentence for each thing that is lost for good
 */
public record EditReport(Map<String, TableChange> changes, Map<String, Set<Long>> copied, List<String> losses) {
    static final EditReport NOTHING = new EditReport(Map.of(), Map.of(), List.of());

    public boolean isEmpty() {
        return changes.isEmpty() && copied.isEmpty();
    }

    /** Prints a line for each table that changed, under this heading. */
    public void print(String heading, Terminal terminal) {
        terminal.clearProgress();
        if (!isEmpty()) {
            terminal.print(heading);
        }
        Columns lines = new Columns();
        changes.forEach((table, change) -> lines.add("  " + table, days(change.days()), growth(change.growth())));
        copied.forEach((table, days) -> lines.add("  " + table, days(days), "copied to PostgreSQL"));
        lines.printTo(terminal);
        losses.forEach(loss -> terminal.print(Terminal.printable(loss)));
        terminal.flush();
    }

    /** Tells of an edit that was not asked for, in messages and not as the command's result. */
    void sayTo(Terminal terminal) {
        Set<String> tables = new TreeSet<>(changes.keySet());
        tables.addAll(copied.keySet());
        if (!tables.isEmpty()) {
            terminal.say("Brought up to date: " + String.join(", ", tables));
        }
        losses.forEach(terminal::say);
    }

    private static String days(Set<Long> days) {
        return days.isEmpty() || days.contains(Stores.UNDATED) ? "" : Terminal.count(days.size(), "day");
    }

    private static String growth(long rows) {
        return rows == 0 ? "rows revised" : Terminal.count(Math.abs(rows), "row") + (rows > 0 ? " more" : " fewer");
    }
}
