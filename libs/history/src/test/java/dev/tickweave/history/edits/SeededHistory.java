package dev.tickweave.history.edits;

import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.macro.Frequency;
import dev.tickweave.core.macro.KnownBy;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.Events;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A seeded past. Bitcoin trades across one midnight, pauses for a hole, and trades again two days later. Ether has only
 * its venue's five-minute candles. Articles and macro releases fall among and around them.
 */
record SeededHistory(List<Trade> trades, List<ReportedCandle> reports, List<Article> articles, List<MacroValue> macro) {
    static final Instrument ETH = new Instrument("binance", "ETHUSDT");
    static final long MIDNIGHT = Micros.startOf(LocalDate.of(2024, 3, 2));
    static final long LATER = MIDNIGHT + 2 * Micros.DAY + 6 * Micros.HOUR;

    static SeededHistory of(Random random) {
        List<Trade> trades = new ArrayList<>();
        addTrades(random, 1_000, MIDNIGHT - 2 * Micros.HOUR, MIDNIGHT + 2 * Micros.HOUR, trades);
        addTrades(random, 50_000, LATER, LATER + Micros.HOUR, trades);
        List<ReportedCandle> reports = new ArrayList<>();
        for (long start = MIDNIGHT - 3 * Micros.HOUR; start < MIDNIGHT + 3 * Micros.HOUR; start += Width.M5.micros()) {
            BigDecimal price = BigDecimal.valueOf(300_000 + random.nextInt(5_000), 2);
            BigDecimal volume = BigDecimal.valueOf(1 + random.nextInt(500));
            if (random.nextInt(30) > 0) {
                reports.add(new ReportedCandle(
                        ETH, Width.M5, start, price, price, price, price, volume, null, null, null, null));
            }
        }
        // These outrank Bitcoin's candles beside its hole, and fill some of it.
        for (long start = LATER - Micros.HOUR; start < LATER + Micros.MINUTE; start += Micros.MINUTE) {
            long end = start + Micros.MINUTE;
            BigDecimal price = trades.stream()
                    .filter(trade -> trade.timeMicros() < end)
                    .reduce((one, next) -> next)
                    .orElseThrow()
                    .price();
            reports.add(new ReportedCandle(
                    Events.BTC, Width.M1, start, price, price, price, price, BigDecimal.ONE, null, null, null, null));
        }
        List<Article> articles = new ArrayList<>();
        for (int i = 0; i < 40; i++) {
            long published = (i % 4 == 0 ? LATER : MIDNIGHT) + (random.nextInt(6 * 3_600) - 3 * 3_600) * Micros.SECOND;
            articles.add(new Article(
                    "a" + i,
                    "Story " + i,
                    null,
                    i % 2 == 0 ? "Wire" : "Blog",
                    null,
                    published,
                    published + random.nextInt(240) * Micros.SECOND,
                    random.nextInt(200) / 100.0 - 1,
                    List.of(List.of("BTC", "BTC", "ETH", "*").get(random.nextInt(4)))));
        }
        List<MacroValue> macro = new ArrayList<>();
        for (int day = 20; day < 33; day++) {
            LocalDate date = LocalDate.of(2024, 1, 31).plusDays(day);
            BigDecimal value = BigDecimal.valueOf(400 + day, 2);
            macro.add(MacroValue.estimated("RATE", date, value, Frequency.DAILY));
            if (random.nextBoolean()) {
                macro.add(MacroValue.released(
                        "RATE", date, value, Frequency.DAILY, date.plusDays(1 + random.nextInt(6))));
            }
        }
        return new SeededHistory(trades, reports, articles, macro);
    }

    List<Object> all() {
        return Stream.of(trades, reports, articles, macro)
                .<Object>flatMap(List::stream)
                .toList();
    }

    /** Cuts each kind of record into files, some of which overlap, and puts the files in any order. */
    List<List<?>> files(Random random) {
        List<List<?>> files = new ArrayList<>();
        for (List<?> records : List.of(trades, reports, articles)) {
            int cut = 1 + random.nextInt(records.size() - 1);
            files.add(records.subList(0, Math.min(records.size(), cut + random.nextInt(10))));
            files.add(records.subList(cut, records.size()));
        }
        files.addAll(macro.stream()
                .collect(Collectors.partitioningBy(value -> value.knownBy() == KnownBy.ESTIMATE))
                .values());
        Collections.shuffle(files, random);
        return files;
    }

    private static void addTrades(Random random, long firstId, long fromMicros, long toMicros, List<Trade> trades) {
        long id = firstId;
        long cents = 6_000_000;
        for (long time = fromMicros;
                time < toMicros;
                time += random.nextInt(random.nextInt(100) == 0 ? 600_000 : 20_000) * Micros.MILLI) {
            cents += random.nextInt(2_001) - 1_000;
            trades.add(new Trade(
                    Events.BTC,
                    id,
                    id,
                    BigDecimal.valueOf(cents, 2),
                    BigDecimal.valueOf(1 + random.nextInt(100_000), 5),
                    random.nextBoolean() ? Side.BUY : Side.SELL,
                    time,
                    Origin.REPLAY));
            id++;
        }
    }
}
