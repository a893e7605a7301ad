package dev.tickweave.recordings;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.ReportedCandleJson;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import dev.tickweave.recordings.CandleLayout.Part;
import dev.tickweave.recordings.text.CsvRow;
import dev.tickweave.recordings.text.CsvTable;
import dev.tickweave.recordings.text.Numbers;
import dev.tickweave.recordings.text.Text;
import java.time.Clock;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns rows of cells into reported candles. The first rows wait until they have shown the width. A cell that cannot be
 * read refuses the file, and a candle that breaks a rule becomes a dead letter.
 */
final class CandleTable {
    private static final int TELLING_ROWS = 1_000;
    private static final Set<String> NOT_WHOLE = Set.of("open", "partial", "incomplete", "sampled", "unverified");

    /** Gives a cell in plain spelling. */
    interface Speller {
        String plain(String field, String cell);
    }

    private record Waiting(long line, List<String> cells, boolean finished) {}

    private final CandleLayout layout;
    private final Speller times;
    private final Speller numbers;
    private final Text text;
    private final RecordCollector collector;
    private final @Nullable String symbol;
    private final long nowMicros = Micros.now(Clock.systemUTC());
    private final List<Waiting> waiting = new ArrayList<>();
    private final Map<String, Instrument> instruments = new HashMap<>();
    private final MissingCandles missing = new MissingCandles();
    private @Nullable Width width;

    /** @param symbol that of every row, where the file names it apart from them */
    CandleTable(
            CandleLayout layout,
            @Nullable String symbol,
            Speller times,
            Speller numbers,
            Text text,
            RecordCollector collector) {
        this.layout = layout;
        this.symbol = symbol;
        this.times = times;
        this.numbers = numbers;
        this.text = text;
        this.collector = collector;
        collector.format(layout.format());
    }

    /** Reads the table if candles start at this row of its head, and says whether they did. */
    static boolean read(CsvTable table, int start, Text text, RecordCollector collector) {
        List<List<String>> head = table.head().subList(start, table.head().size()).stream()
                .map(CsvRow::cells)
                .toList();
        List<String> first = head.get(0);
        Optional<CandleLayout> named = CandleLayout.named(first, head.get(Math.min(1, head.size() - 1)));
        // The row below speaks for a first row that is damaged, so that its fault is named.
        boolean headless = first.stream().filter(Numbers::isNumber).count() > 2
                && !CsvRecording.isColumnNumbers(table.head().get(start))
                && head.stream().limit(2).anyMatch(CandleLayout::isCandle);
        if (named.isEmpty() && !headless) {
            return false;
        }
        CandleLayout layout = named.orElseGet(() -> CandleLayout.shown(head));
        CandleTable candles = new CandleTable(layout, null, table::time, table.numbers()::plain, text, collector);
        int cells = named.isPresent()
                ? first.size()
                : head.stream().limit(2).mapToInt(List::size).max().orElse(0);
        table.forEachRow(start, named.isPresent(), cells, collector::skip, row -> candles.add(row.cells(), true));
        candles.finish();
        return true;
    }

    /** @param finished false if the file says, apart from the row, that its window had not ended */
    void add(List<String> cells, boolean finished) {
        if (width != null || !cell(cells, Part.WIDTH).isEmpty()) {
            take(cells, finished);
            return;
        }
        waiting.add(new Waiting(text.line(), cells, finished));
        if (waiting.size() == TELLING_ROWS) {
            takeWaiting();
        }
    }

    void finish() {
        if (!waiting.isEmpty()) {
            takeWaiting();
        }
        missing.describe().forEach(text::note);
    }

    private void takeWaiting() {
        CandleSpacing spacing = new CandleSpacing();
        for (Waiting row : waiting) {
            text.startItem(row.line());
            String end = cell(row.cells(), Part.END);
            spacing.add(startMicros(row.cells()), CsvTable.isAbsent(end) ? null : micros("close time", end));
        }
        text.startItem(0);
        width = spacing.width(collector.givenWidth(), text.name());
        for (Waiting row : waiting) {
            text.startItem(row.line());
            take(row.cells(), row.finished());
        }
        waiting.clear();
    }

    private void take(List<String> cells, boolean finished) {
        if (Stream.of(Part.OPEN, Part.HIGH, Part.LOW, Part.CLOSE)
                .allMatch(part -> CsvTable.isAbsent(cell(cells, part)))) {
            collector.skip("windows with no prices");
            return;
        }
        String ownWidth = cell(cells, Part.WIDTH);
        Width wide = ownWidth.isEmpty() ? requireNonNull(width) : Width.parse("width", ownWidth);
        long start = startMicros(cells);
        Instrument instrument = instrument(cells);
        ObjectNode json = Json.object().put("width", wide.label()).put("window_start", Micros.toIso(start));
        for (Part part : EnumSet.range(Part.OPEN, Part.VWAP)) {
            String cell = cell(cells, part);
            if (!CsvTable.isAbsent(cell)) {
                String field = Labels.of(part);
                json.put(field, Decimals.parse(field, numbers.plain(field, cell)));
            }
        }
        if (!finished || start + wide.micros() > nowMicros || saysUnfinished(cells)) {
            json.put(ReportedCandleJson.FINISHED, false);
        }
        ReportedCandle candle;
        try {
            candle = ReportedCandleJson.read(instrument, json);
        } catch (RefusedException e) {
            collector.invalid(Topics.SIGNALS, SignalJson.ofCandle(instrument, json));
            return;
        }
        missing.add(candle);
        collector.candle(candle);
    }

    /** A row of our own export that was not whole must not come back as the venue's word. */
    private boolean saysUnfinished(List<String> cells) {
        String flag = cell(cells, Part.FINISHED);
        return flag.equals("0") || flag.equalsIgnoreCase("false") || NOT_WHOLE.contains(cell(cells, Part.STATUS));
    }

    private Instrument instrument(List<String> cells) {
        String venue = cell(cells, Part.VENUE);
        String named = cell(cells, Part.SYMBOL);
        return instruments.computeIfAbsent(
                venue + '\t' + named,
                unused -> collector.instrument(
                        venue.isEmpty() ? null : venue, layout.venue(), named.isEmpty() ? symbol : named));
    }

    private long startMicros(List<String> cells) {
        return micros("time", (cell(cells, Part.START) + ' ' + cell(cells, Part.TIME_OF_DAY)).strip());
    }

    private long micros(String field, String cell) {
        return Times.parse(field, times.plain(field, cell));
    }

    private String cell(List<String> cells, Part part) {
        return layout.cell(cells, part);
    }
}
