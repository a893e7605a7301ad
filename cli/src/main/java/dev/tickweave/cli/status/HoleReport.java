package dev.tickweave.cli.status;

import dev.tickweave.cli.terminal.Columns;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.signal.Hole;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.backfill.BackfillRequest;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.venues.backfill.Dataset;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The holes that the lake records and that are not repaired. */
public final class HoleReport {
    private static final int MOST_SHOWN = 50;

    private final List<Gap> gaps;
    private final LocalDate today;

    private record Gap(
            String venue, String symbol, String status, long missing, long startMicros, long endMicros, String reason) {
        boolean isOpen() {
            return status.equals("open");
        }
    }

    private HoleReport(List<Gap> gaps, LocalDate today) {
        this.gaps = gaps;
        this.today = today;
    }

    public static HoleReport read(Settings settings, LocalDate today) throws IOException {
        List<Gap> gaps = new ArrayList<>();
        try (LakeReader lake = LakeReader.open(LakeSettings.from(settings))) {
            lake.table(Tables.GAPS.name())
                    .ifPresent(table -> table.read(RowFilter.ALL, row -> gaps.add(gap(table.declaration(), row))));
        }
        gaps.removeIf(gap -> gap.status().equals("repaired"));
        gaps.sort(Comparator.comparingLong(Gap::startMicros).reversed());
        return new HoleReport(gaps, today);
    }

    public void print(Terminal terminal) {
        List<Gap> open = gaps.stream().filter(Gap::isOpen).toList();
        if (open.isEmpty()) {
            terminal.print("No open holes");
        } else {
            List<Gap> shown = open.subList(0, Math.min(open.size(), MOST_SHOWN));
            terminal.print(
                    Terminal.count(open.size(), "open hole") + (shown.size() < open.size() ? "; the latest:" : ":"));
            table(shown).printTo(terminal);
            shown.stream().filter(gap -> gap.missing() > Hole.LARGEST_FETCHED).forEach(gap -> advise(gap, terminal));
        }
        if (gaps.size() > open.size()) {
            terminal.print("The venue could not fill " + Terminal.count(gaps.size() - open.size(), "hole")
                    + ": see tickweave export gaps");
        }
    }

    /** One address a line, oldest first. */
    public void printDumps(Terminal terminal) {
        gaps.stream()
                .sorted(Comparator.comparingLong(Gap::startMicros))
                .flatMap(gap -> dumps(gap).stream())
                .flatMap(List::stream)
                .distinct()
                .forEach(terminal::print);
    }

    /** The days that would fill the holes from Binance's archive, with neighbours joined. */
    public List<BackfillRequest> archiveRequests() {
        Map<Instrument, NavigableSet<LocalDate>> days = new LinkedHashMap<>();
        gaps.stream()
                .filter(gap -> !dumps(gap).isEmpty())
                .forEach(gap -> Micros.toDate(gap.startMicros())
                        .datesUntil(Micros.toDate(gap.endMicros()).plusDays(1))
                        .forEach(days.computeIfAbsent(
                                new Instrument(gap.venue(), gap.symbol()), unused -> new TreeSet<>())::add));
        List<BackfillRequest> requests = new ArrayList<>();
        days.forEach((instrument, all) -> all.stream()
                .filter(day -> !all.contains(day.minusDays(1)))
                .forEach(first -> {
                    long length = Stream.iterate(first, all::contains, day -> day.plusDays(1))
                            .count();
                    requests.add(new BackfillRequest(
                            instrument,
                            Dataset.TRADES,
                            Width.M1,
                            Micros.startOf(first),
                            Micros.startOf(first.plusDays(length))));
                }));
        return requests;
    }

    private static Columns table(List<Gap> shown) {
        Columns lines = new Columns().add("VENUE", "SYMBOL", "MISSING", "FROM", "TO");
        shown.forEach(gap -> lines.add(
                gap.venue(),
                gap.symbol(),
                Terminal.count(gap.missing(), "trade"),
                RunReport.toSecond(Micros.toInstant(gap.startMicros())),
                RunReport.toSecond(Micros.toInstant(gap.endMicros())),
                gap.reason()));
        return lines;
    }

    private void advise(Gap gap, Terminal terminal) {
        List<List<String>> runs = dumps(gap);
        if (runs.isEmpty()) {
            return;
        }
        terminal.print("");
        terminal.print(
                "To fill the hole in " + gap.symbol() + " from " + Micros.toDate(gap.startMicros())
                        + ", run tickweave backfill --what trades, or download and replay these (status --dumps lists them all):");
        for (List<String> run : runs) {
            terminal.print("  " + run.get(0));
            if (run.size() > 1) {
                String last = run.get(run.size() - 1);
                terminal.print("    to " + last.substring(last.lastIndexOf('/') + 1) + " (" + run.size() + " files)");
            }
        }
        if (!Micros.toDate(gap.endMicros()).isBefore(today)) {
            terminal.print("  Today's file appears tomorrow.");
        }
    }

    private List<List<String>> dumps(Gap gap) {
        return gap.venue().equals("binance")
                ? BinanceDumps.covering(
                        gap.symbol(), Micros.toDate(gap.startMicros()), Micros.toDate(gap.endMicros()), today)
                : List.of();
    }

    private static Gap gap(Table table, @Nullable Object[] row) {
        Function<String, String> text = column -> Objects.toString(row[table.indexOf(column)], "");
        ToLongFunction<String> whole = column -> row[table.indexOf(column)] instanceof Long value ? value : 0;
        return new Gap(
                text.apply("venue"),
                text.apply("symbol"),
                text.apply("status"),
                whole.applyAsLong("missing"),
                whole.applyAsLong("start_time"),
                whole.applyAsLong("end_time"),
                text.apply("reason"));
    }
}
