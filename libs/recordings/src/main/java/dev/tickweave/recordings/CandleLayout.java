package dev.tickweave.recordings;

import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.recordings.text.CsvRow;
import dev.tickweave.recordings.text.CsvTable;
import dev.tickweave.recordings.text.Numbers;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where each value of a candle stands in a row.
 *
 * @param venue the one venue whose files have this layout, if there is one
 */
record CandleLayout(String format, @Nullable String venue, Map<Part, Integer> columns) {
    /** A value, with the headings that it goes by, likeliest first. Headings are compared without underscores. */
    enum Part {
        START(
                "windowstart opentime starttime start timestamp datetime unix opentimestamp timeopen ts date time t indexlevel0"),
        TIME_OF_DAY(""),
        END("windowend closetime endtime"),
        OPEN("open openprice priceopen o"),
        HIGH("high highprice pricehigh h"),
        LOW("low lowprice pricelow l"),
        CLOSE("close closeprice priceclose c"),
        VOLUME("volume basevolume baseassetvolume volumefrom vol v"),
        QUOTE_VOLUME("quotevolume quoteassetvolume volumeto turnover"),
        TAKER_BUY_VOLUME("takerbuyvolume takerbuybaseassetvolume takerbuybasevolume takerbuybase"),
        TRADE_COUNT("tradecount numberoftrades numtrades trades count n"),
        VWAP("vwap"),
        WIDTH("width interval timeframe"),
        SYMBOL("symbol pair ticker productid"),
        VENUE("venue exchange"),
        STATUS("status"),
        FINISHED("finished closed isclosed confirm");

        private final String headings;

        Part(String headings) {
            this.headings = headings;
        }
    }

    private static final String ANY = "candles";
    private static final String PRICES = "START OPEN HIGH LOW CLOSE ";
    private static final CandleLayout OHLC = inOrder(ANY, null, PRICES);
    private static final CandleLayout OHLCV = inOrder("OHLCV candles", null, PRICES + "VOLUME");
    private static final CandleLayout BYBIT = inOrder(ANY, null, PRICES + "VOLUME QUOTE_VOLUME");
    private static final CandleLayout KRAKEN_FILE = inOrder("Kraken OHLCVT", "kraken", PRICES + "VOLUME TRADE_COUNT");
    private static final CandleLayout KRAKEN_REPLY =
            inOrder("Kraken OHLC", "kraken", PRICES + "VWAP VOLUME TRADE_COUNT");
    private static final CandleLayout COINBASE =
            inOrder("Coinbase candles", "coinbase", "START LOW HIGH OPEN CLOSE VOLUME");
    private static final CandleLayout BINANCE =
            inOrder("Binance klines", null, PRICES + "VOLUME END QUOTE_VOLUME TRADE_COUNT TAKER_BUY_VOLUME");

    private static final Pattern TIME =
            Pattern.compile("\\d{10}(\\d{3}){0,3}(\\.0+)?|\\d[.,]\\d+E\\+(09|1[258])|\\d{4}-\\d\\d-\\d\\d.*");
    private static final Pattern SECONDS = Pattern.compile("\\d{10}(\\.0+)?");
    private static final Pattern TIME_OF_DAY = Pattern.compile("\\d\\d?:\\d\\d.*");

    /** A trade's size or time stands where a candle has a price, and is far from its price. */
    private static final double WIDEST_RANGE = 1_000;

    /** The layout that a header names, if it has a time and the four prices. */
    static Optional<CandleLayout> named(List<String> header, List<String> example) {
        List<String> names = header.stream()
                .map(name -> CsvRow.columnName(name).replace("_", ""))
                .toList();
        Map<Part, Integer> columns = new EnumMap<>(Part.class);
        for (Part part : Part.values()) {
            Stream.of(part.headings.split(" "))
                    .filter(heading -> !heading.isEmpty() && names.contains(heading))
                    .findFirst()
                    .ifPresent(heading -> columns.put(part, names.indexOf(heading)));
        }
        if (!columns.keySet().containsAll(EnumSet.range(Part.OPEN, Part.CLOSE))) {
            return Optional.empty();
        }
        // pandas leaves its index unnamed.
        if (!columns.containsKey(Part.START) && !names.get(0).isEmpty()) {
            throw Refusal.MISSING_FIELD.because("the candles have no time; name its column open_time, time or date");
        }
        int start = columns.computeIfAbsent(Part.START, unused -> 0);
        int time = names.indexOf("time");
        if (time >= 0 && time < example.size() && names.get(start).equals("date")) {
            columns.put(TIME_OF_DAY.matcher(example.get(time)).matches() ? Part.TIME_OF_DAY : Part.START, time);
        }
        // Volume BTC, then Volume USDT.
        List<Integer> volumes = IntStream.range(0, names.size())
                .filter(column -> names.get(column).startsWith("volume"))
                .boxed()
                .toList();
        if (!columns.containsKey(Part.VOLUME) && volumes.size() == 2) {
            columns.put(Part.VOLUME, volumes.get(0));
            columns.putIfAbsent(Part.QUOTE_VOLUME, volumes.get(1));
        }
        return Optional.of(
                new CandleLayout(names.contains("takerbuyquotevolume") ? BINANCE.format : ANY, null, columns));
    }

    /** Whether a row with no header is a time and then numbers, of which the first four are prices. */
    static boolean isCandle(List<String> cells) {
        if (cells.size() < OHLC.columns.size()
                || !TIME.matcher(cells.get(0)).matches()
                || !cells.stream().skip(1).allMatch(cell -> CsvTable.isAbsent(cell) || Numbers.isNumber(cell))) {
            return false;
        }
        DoubleSummaryStatistics prices = cells.subList(1, OHLC.columns.size()).stream()
                .mapToDouble(CandleLayout::roughly)
                .summaryStatistics();
        return prices.getMax() <= WIDEST_RANGE * prices.getMin();
    }

    /** The layout of rows with no header, told by how many values they have. */
    static CandleLayout shown(List<List<String>> rows) {
        List<String> first =
                rows.stream().filter(CandleLayout::isCandle).findFirst().orElse(rows.get(0));
        boolean inSeconds = SECONDS.matcher(first.get(0)).matches();
        return switch (first.size()) {
            case 5 -> OHLC;
            case 6 -> inSeconds && COINBASE.fitting(rows) > OHLCV.fitting(rows) ? COINBASE : OHLCV;
            case 7 -> isTimeLike(first) ? BINANCE : inSeconds ? KRAKEN_FILE : BYBIT;
            case 8 -> isTimeLike(first) ? BINANCE : KRAKEN_REPLY;
            default -> {
                if (!isTimeLike(first)) {
                    throw Refusal.BAD_VALUE.because("its candles have " + first.size()
                            + " values each, in no known order; add a header such as time,open,high,low,close,volume");
                }
                yield BINANCE;
            }
        };
    }

    /** Empty for a value that the layout or the row lacks. */
    String cell(List<String> cells, Part part) {
        int column = columns.getOrDefault(part, cells.size());
        return column < cells.size() ? cells.get(column) : "";
    }

    /** Whether a close time, spelled like the open time, stands where Binance has it. */
    private static boolean isTimeLike(List<String> cells) {
        String end = BINANCE.cell(cells, Part.END);
        return end.length() == cells.get(0).length() && TIME.matcher(end).matches();
    }

    private long fitting(List<List<String>> rows) {
        return rows.stream()
                .filter(row -> Stream.of(Part.OPEN, Part.CLOSE)
                        .mapToDouble(part -> roughly(cell(row, part)))
                        .allMatch(price ->
                                price >= roughly(cell(row, Part.LOW)) && price <= roughly(cell(row, Part.HIGH))))
                .count();
    }

    /** Near enough to tell columns apart, whatever the decimal mark; NaN for what is no number. */
    private static double roughly(String cell) {
        String digits = cell.lastIndexOf(',') > cell.lastIndexOf('.')
                ? cell.replace(".", "").replace(',', '.')
                : cell;
        try {
            return Double.parseDouble(digits.replaceAll("[^\\d.eE+-]", ""));
        } catch (NumberFormatException e) {
            return Double.NaN;
        }
    }

    private static CandleLayout inOrder(String format, @Nullable String venue, String parts) {
        Map<Part, Integer> columns = new EnumMap<>(Part.class);
        Stream.of(parts.strip().split(" ")).forEach(part -> columns.put(Part.valueOf(part), columns.size()));
        return new CandleLayout(format, venue, columns);
    }
}
