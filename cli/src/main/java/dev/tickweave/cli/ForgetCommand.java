package dev.tickweave.cli;

import static java.util.Objects.requireNonNull;

import dev.tickweave.cli.pipeline.EditReport;
import dev.tickweave.cli.terminal.Columns;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.history.edits.Edit;
import dev.tickweave.history.forget.SelectedRows;
import dev.tickweave.history.forget.Selection;
import dev.tickweave.lake.LakeReader;
import java.io.IOException;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "forget",
        header = "Take back an instrument, a news source or a macro series",
        description = "Removes it from every store and from the enricher's memory, with the holes and alerts that it "
                + "caused, so that the right file can follow. Without --yes it only lists what would go.")
final class ForgetCommand extends EditCommand {
    @Option(names = "--symbol", paramLabel = "SYMBOL", description = "This instrument")
    private @Nullable String symbol;

    @Option(names = "--venue", paramLabel = "VENUE", description = "The symbol's venue; alone, all its instruments")
    private @Nullable String venue;

    @Option(names = "--source", paramLabel = "NAME", description = "This source's articles, dated by published_at")
    private @Nullable String source;

    @Option(names = "--series", paramLabel = "ID", description = "This indicator's values, dated by known_at")
    private @Nullable String series;

    @Mixin
    private RangeFlags range = new RangeFlags();

    @Option(names = "--yes", description = "Do it")
    private boolean confirmed;

    @Override
    void run() throws IOException {
        Selection selection = selection();
        if (!confirmed) {
            boolean any = list("Would forget", find(selection));
            terminal().print(any ? "Nothing was changed. To forget these rows, add --yes" : "Nothing was changed");
            return;
        }
        openLake().close();
        AtomicReference<@Nullable SelectedRows> found = new AtomicReference<>();
        EditReport report = edit(() -> {
            SelectedRows rows = find(selection);
            found.set(rows);
            return rows.rows().isEmpty() ? Optional.empty() : Optional.of(new Edit.Forget(selection, rows.affected()));
        });
        list("Forgot", requireNonNull(found.get()));
        report.print("The stores changed by:", terminal());
    }

    private Selection selection() {
        long kinds = Stream.of(symbol != null || venue != null, source != null, series != null)
                .filter(given -> given)
                .count();
        if (kinds != 1) {
            throw Failure.ofUsage("Say what to forget with just one of: --symbol and --venue, --source, or --series");
        }
        if (Stream.of(symbol, venue, source, series).anyMatch(name -> name != null && name.isBlank())) {
            throw Failure.ofUsage("The name of what to forget is empty");
        }
        return new Selection(
                venue == null ? null : venue.toLowerCase(Locale.ROOT),
                symbol == null ? null : symbol.toUpperCase(Locale.ROOT),
                source,
                series,
                range.fromMicros(),
                range.toMicros());
    }

    private SelectedRows find(Selection selection) {
        try (LakeReader lake = openLake()) {
            SelectedRows rows = SelectedRows.in(lake, selection);
            if (venue == null && rows.instruments().size() > 1) {
                throw Failure.ofUsage(selection.symbol() + " has rows from "
                        + rows.instruments().stream().map(Instrument::venue).collect(Collectors.joining(" and "))
                        + ". Choose one with --venue");
            }
            return rows;
        }
    }

    private boolean list(String verb, SelectedRows found) {
        terminal().clearProgress();
        if (found.rows().isEmpty()) {
            terminal().print("No stored row matches");
            return false;
        }
        String what = found.instruments().isEmpty()
                ? Objects.toString(source, series)
                : found.instruments().stream()
                        .map(instrument -> instrument.venue() + " " + instrument.symbol())
                        .collect(Collectors.joining(", "));
        terminal().print(Terminal.printable(verb + " these rows of " + what + ":"));
        Columns lines = new Columns();
        found.rows().forEach((table, rows) -> lines.add("  " + table, Terminal.count(rows, "row")));
        lines.printTo(terminal());
        return true;
    }
}
