package dev.tickweave.cli;

import static java.util.Objects.requireNonNull;

import dev.tickweave.cli.output.Format;
import dev.tickweave.cli.output.ResultColumn;
import dev.tickweave.cli.output.ResultTarget;
import dev.tickweave.cli.output.ResultWriter;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import dev.tickweave.history.candles.LakeCandles;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.lake.StoredTable;
import java.io.IOException;
import java.time.Clock;
import java.util.Iterator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "export",
        header = "Print a table of the lake",
        description = "Starts nothing, and works while the pipeline runs. Times are ISO 8601 UTC, decimals are exact,"
                + " and the default format is csv.")
final class ExportCommand extends Subcommand {
    @Parameters(
            paramLabel = "TABLE",
            completionCandidates = LakeTables.class,
            description = "${COMPLETION-CANDIDATES}, or a table of a declared stream")
    private String name = "";

    @Mixin
    private DataFlag data = new DataFlag();

    @Mixin
    private OutputFlags output = new OutputFlags();

    @Option(names = "--venue", paramLabel = "VENUE", description = "Only this venue")
    private @Nullable String venue;

    @Option(names = "--symbol", paramLabel = "SYMBOL", description = "Only this symbol")
    private @Nullable String symbol;

    @Option(names = "--from", paramLabel = "TIME", description = "Only rows at or after this date or time")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "TIME", description = "Only rows before this date or time")
    private @Nullable String to;

    @Option(
            names = "--width",
            paramLabel = "WIDTH",
            description = "Candles of this width only, from 1m to 1d. Wider ones are built from narrower ones")
    private @Nullable String width;

    @Override
    void run() throws IOException {
        ResultTarget target = output.target(Format.CSV, terminal());
        RowFilter filter = filter();
        Width wanted = width == null ? null : Width.parse("--width", width);
        LakeSettings location = LakeSettings.from(data.folder().settings(settings()));
        try (LakeReader lake = LakeReader.open(location)) {
            StoredTable table = Optional.of(name)
                    .filter(lake.tables()::contains)
                    .flatMap(lake::table)
                    .orElseThrow(() -> noSuchTable(lake, location));
            Table declared = table.declaration();
            boolean builds = wanted != null && name.equals(Tables.CANDLES.name());
            if (symbol != null) {
                columnFor(declared, "symbol");
            }
            Predicate<@Nullable Object[]> kept = having(
                            declared, "venue", venue == null ? null : venue.toLowerCase(Locale.ROOT))
                    .and(having(declared, "width", wanted == null ? null : wanted.label()));
            try (ResultWriter out = target.open(ResultColumn.of(table.declaration()))) {
                Consumer<@Nullable Object[]> rows = row -> {
                    if (kept.test(row)) {
                        out.write(row);
                    }
                };
                if (builds) {
                    LakeCandles.read(table, filter, requireNonNull(wanted), Micros.now(Clock.systemUTC()), rows);
                } else {
                    table.read(filter, rows);
                }
                out.finish();
            }
        }
    }

    private Predicate<@Nullable Object[]> having(Table table, String column, @Nullable String value) {
        if (value == null) {
            return row -> true;
        }
        int index = columnFor(table, column);
        return row -> value.equals(row[index]);
    }

    private int columnFor(Table table, String option) {
        if (table.columns().stream().noneMatch(column -> column.name().equals(option))) {
            throw Failure.ofUsage(name + " has no " + option + " column, so --" + option + " does not apply");
        }
        return table.indexOf(option);
    }

    private RowFilter filter() {
        Long fromMicros = from == null ? null : Times.parse("--from", from);
        Long toMicros = to == null ? null : Times.parse("--to", to);
        if (fromMicros != null && toMicros != null && fromMicros >= toMicros) {
            throw Failure.ofUsage("--from must be before --to, which is not included");
        }
        return new RowFilter(symbol == null ? null : symbol.toUpperCase(Locale.ROOT), fromMicros, toMicros);
    }

    private Failure noSuchTable(LakeReader lake, LakeSettings location) {
        if (!lake.tables().isEmpty()) {
            return Failure.ofUsage("There is no table " + RefusedException.quote(name) + ". The lake has "
                    + String.join(", ", lake.tables()));
        }
        return data.noLake(location);
    }

    static final class LakeTables implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Tables.ALL.stream()
                    .filter(table -> table.is(Table.Trait.LAKE))
                    .map(Table::name)
                    .iterator();
        }
    }
}
