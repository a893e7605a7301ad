package dev.tickweave.recordings;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.SymbolName;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import dev.tickweave.recordings.text.CsvRow;
import dev.tickweave.recordings.text.CsvTable;
import dev.tickweave.recordings.text.Numbers;
import dev.tickweave.recordings.text.Text;
import dev.tickweave.venues.Venues;
import dev.tickweave.venues.binance.Binance;
import dev.tickweave.venues.binance.BinanceFrames;
import dev.tickweave.venues.binance.BinanceFutures;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.Print;
import dev.tickweave.venues.protocol.Venue;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Binance's trades and aggTrades dumps, spot or futures, with or without a header. They have millions of rows. */
final class TradeDump {
    private static final int LONGEST_LONG = 18;
    private static final int TELLING_ROWS = 5;
    private static final Pattern TO_THE_SECOND = Pattern.compile(".*\\d:\\d\\d:\\d\\d.*");
    private static final List<String> FUTURES_HEADERS = List.of(
            "id,price,qty,quote_qty,time,is_buyer_maker",
            "id,price,qty,base_qty,time,is_buyer_maker",
            "agg_trade_id,price,quantity,first_trade_id,last_trade_id,transact_time,is_buyer_maker");

    /** Where each value is. A single trade's first and last id are the same column. */
    private record Layout(int firstId, int lastId, int price, int quantity, int time, int buyerIsMaker) {
        static final Layout TRADES = new Layout(0, 0, 1, 2, 4, 5);
        /** Their third column counts contracts. */
        static final Layout COIN_MARGINED_TRADES = new Layout(0, 0, 1, 3, 4, 5);

        static final Layout AGGREGATES = new Layout(3, 4, 1, 2, 5, 6);

        static Optional<Layout> named(List<String> header) {
            List<String> names =
                    header.stream().map(name -> name.replace("_", "")).toList();
            int first = find(names, "firsttradeid", "firstid", "f");
            int id = first >= 0 ? first : find(names, "id", "tradeid");
            Layout layout = new Layout(
                    id,
                    first >= 0 ? find(names, "lasttradeid", "lastid", "l") : id,
                    find(names, "price", "p"),
                    find(names, "baseqty", "qty", "quantity", "q"),
                    find(names, "time", "transacttime", "timestamp", "t"),
                    find(names, "isbuyermaker", "buyerismaker", "wasthebuyerthemaker", "buyermaker", "m"));
            return IntStream.of(id, layout.lastId, layout.price, layout.quantity, layout.time, layout.buyerIsMaker)
                            .allMatch(column -> column >= 0)
                    ? Optional.of(layout)
                    : Optional.empty();
        }

        /** Told by the place of the first true or false that follows a time. */
        static Optional<Layout> shown(CsvRow row) {
            return Stream.of(TRADES, AGGREGATES)
                    .filter(layout -> CsvTable.isFlag(row.cell(layout.buyerIsMaker))
                            && !CsvTable.isFlag(row.cell(layout.time))
                            && Numbers.isNumber(row.cell(0))
                            && Numbers.isNumber(row.cell(layout.price)))
                    .findFirst();
        }

        private static int find(List<String> names, String... wanted) {
            return Stream.of(wanted)
                    .mapToInt(names::indexOf)
                    .filter(at -> at >= 0)
                    .findFirst()
                    .orElse(-1);
        }
    }

    private final CsvTable table;
    private final Layout layout;
    private final int symbolColumn;
    private final int venueColumn;
    private final int aggregateColumn;
    private final Venue venue;
    private final RecordCollector collector;
    private @Nullable Instrument instrument;

    /** @param header empty for a dump that has none */
    private TradeDump(CsvTable table, Layout layout, List<String> header, Venue venue, RecordCollector collector) {
        this.table = table;
        this.layout = layout;
        this.symbolColumn = header.indexOf("symbol");
        this.venueColumn = Layout.find(header, "venue", "exchange");
        this.aggregateColumn =
                header.isEmpty() ? 0 : Layout.find(header, "agg_trade_id", "aggregate_trade_id", "agg_id", "a", "id");
        this.venue = venue;
        this.collector = collector;
    }

    /** Reads the table if a dump starts at this row of its head, and says whether one did. */
    static boolean read(CsvTable table, int start, Text text, RecordCollector collector) {
        CsvRow first = table.head().get(start);
        Optional<Layout> named = Layout.named(first.names());
        List<CsvRow> sample = table.head().subList(start, Math.min(table.head().size(), start + TELLING_ROWS));
        Optional<Layout> found = named.or(() -> headless(sample));
        if (found.isEmpty()) {
            return false;
        }
        Layout layout = found.get();
        if (named.isEmpty() && layout.equals(Layout.TRADES) && BinanceFutures.isCoinMargined(collector.symbol())) {
            layout = Layout.COIN_MARGINED_TRADES;
        }
        int width = named.isPresent()
                ? first.width()
                : Math.max(
                        layout.buyerIsMaker() + 2,
                        sample.stream().mapToInt(CsvRow::width).min().orElse(0));
        List<String> header = named.isPresent() ? first.names() : List.of();
        // Spot dumps have one more column, and spell their flags as Python does.
        String flag = sample.get(sample.size() - 1).cell(layout.buyerIsMaker());
        boolean futures = named.isPresent()
                ? FUTURES_HEADERS.contains(String.join(",", header)) && !flag.matches("True|False")
                : first.width() == layout.buyerIsMaker() + 1 && flag.matches("true|false");
        Venue venue = collector
                .market()
                .venue(futures && !isKeptApart(text, collector) ? BinanceFutures.USD_MARGINED : Binance.SPOT);
        collector.format(layout.firstId() == layout.lastId() ? "Binance trades" : "Binance aggTrades");
        TradeDump dump = new TradeDump(table, layout, header, venue, collector);
        table.forEachRow(start, named.isPresent(), width, collector::skip, dump::take);
        return true;
    }

    /** A futures dump under a symbol that no spot pair has, such as BTCUSDT-PERP, stays with the spot venue. */
    private static boolean isKeptApart(Text text, RecordCollector collector) {
        String symbol = collector.symbol().toUpperCase(Locale.ROOT);
        SymbolName name = SymbolName.of(symbol);
        boolean renamed =
                FileNames.symbol(text.name()).filter(own -> !own.equals(symbol)).isPresent();
        return renamed || name.quote() == null || !name.pair("").equals(symbol);
    }

    /** A trade's time, which a spreadsheet's default format cuts down to the minute. */
    static String tradeTime(CsvTable table, String field, String cell) {
        String time = table.time(field, cell);
        if (!CsvTable.isDigits(time) && time.matches("\\d{4}-.*") && !hasSeconds(time)) {
            throw Refusal.BAD_TIME.because(field + " " + RefusedException.quote(cell)
                    + " has lost its seconds; use the original file, or format the column with seconds before saving");
        }
        return time;
    }

    static boolean hasSeconds(String isoTime) {
        return TO_THE_SECOND.matcher(isoTime).matches();
    }

    /** The rows below speak for a first row that is damaged, so that its fault is named. */
    private static Optional<Layout> headless(List<CsvRow> rows) {
        CsvRow first = rows.get(0);
        if (first.cells().stream().filter(Numbers::isNumber).count() < 2 || CsvRecording.isColumnNumbers(first)) {
            return Optional.empty();
        }
        Optional<Layout> below =
                rows.stream().skip(1).flatMap(row -> Layout.shown(row).stream()).findFirst();
        return below.or(() -> Layout.shown(first))
                .or(() -> CsvTable.isFlag(first.cell(Layout.TRADES.buyerIsMaker()))
                        ? Optional.of(Layout.TRADES)
                        : Optional.empty());
    }

    private void take(CsvRow row) {
        Numbers numbers = table.numbers();
        boolean single = layout.firstId() == layout.lastId();
        long id = whole(single ? "id" : "first id", row.cell(layout.firstId()));
        long lastId = single ? id : whole("last id", row.cell(layout.lastId()));
        if (!single && id == -1 && lastId == -1) {
            collector.skip(Capture.VOIDED);
            return;
        }
        String price = numbers.plain("price", row.cell(layout.price()));
        String quantity = numbers.plain("quantity", row.cell(layout.quantity()));
        String time = tradeTime(table, "time", row.cell(layout.time()));
        long micros = isLong(time) ? Times.fromEpoch("time", Long.parseLong(time)) : Times.parse("time", time);
        if (micros < Micros.MILLI) {
            throw Refusal.BAD_TIME.because("time " + RefusedException.quote(row.cell(layout.time())) + " is too early");
        }
        // When the buyer was the maker, the aggressor sold.
        Side side = table.flag("buyer is maker", row.cell(layout.buyerIsMaker())) ? Side.SELL : Side.BUY;
        Venue market = row.cell(venueColumn).isEmpty() ? venue : Venues.named(row.cell(venueColumn));
        Print print = new Print(
                instrument(row, market),
                single
                        ? TradeId.consecutive(id)
                        : BinanceFrames.aggregateId(
                                market, () -> whole("aggregate id", row.cell(aggregateColumn)), id, lastId),
                Decimals.parse("price", price),
                Decimals.parse("quantity", quantity),
                side,
                micros);
        // Of COIN-M's dumps, only that of single trades has the amount in coins.
        if (single) {
            collector.market().printInBase(print);
        } else {
            collector.market().print(print);
        }
    }

    private Instrument instrument(CsvRow row, Venue market) {
        if (symbolColumn >= 0 || venueColumn >= 0) {
            return new Instrument(market.name(), symbolColumn >= 0 ? row.cell(symbolColumn) : collector.symbol());
        }
        if (instrument == null) {
            instrument = new Instrument(market.name(), collector.symbol());
        }
        return instrument;
    }

    private long whole(String field, String cell) {
        return isLong(cell)
                ? Long.parseLong(cell)
                : Decimals.parseWhole(field, table.numbers().exact(field, cell));
    }

    private static boolean isLong(String cell) {
        return cell.length() <= LONGEST_LONG && CsvTable.isDigits(cell);
    }
}
