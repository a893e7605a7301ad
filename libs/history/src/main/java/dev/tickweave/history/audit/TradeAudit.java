package dev.tickweave.history.audit;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.stores.IdSet;
import dev.tickweave.history.stores.RawColumns;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Recomputes the candles from {@code raw_trades}, and holds {@code candles}, {@code enriched_trades} and {@code gaps} to them. */
final class TradeAudit {
    private final Snapshot lake;
    private final long retainedFromMicros;
    private final Findings findings;
    private final LookAhead lookAhead;
    /** Records that are in raw_trades, but that the enricher then refused. */
    private final Set<List<Long>> refused = new HashSet<>();

    private final Map<String, IdSet> ids = new TreeMap<>();
    private final Set<String> unproving = new HashSet<>();
    private final Map<String, IdSet> counted = new HashMap<>();
    private final Map<String, Long> oldestMicros = new HashMap<>();
    private final Map<String, Long> newestMicros = new HashMap<>();

    TradeAudit(Snapshot lake, Findings findings) {
        this.lake = lake;
        this.retainedFromMicros = lake.retainedFromMicros();
        this.findings = findings;
        this.lookAhead = new LookAhead(lake, findings);
    }

    void run() {
        lake.read(Tables.DEAD_LETTERS, null, row -> {
            if (Topics.TRADES.equals(row.get("topic"))) {
                refused.add(List.of(row.number("partition"), row.number("offset"), row.number("kafka_timestamp")));
            }
        });
        NavigableSet<Long> days = lake.days(Tables.ENRICHED_TRADES, Tables.CANDLES);
        readAccepted(null, row -> {
            long time = row.number("trade_time");
            days.add(Micros.floor(time, Micros.DAY));
            oldestMicros.merge(row.instrument(), time, Math::min);
            newestMicros.merge(row.instrument(), time, Math::max);
            if (!RawColumns.kindOf(row.get("id_kind")).proves()) {
                unproving.add(row.instrument());
            } else if (row.get("trade_id") != null) {
                boolean unused = addIds(ids, row);
            }
        });
        ids.keySet().removeAll(unproving);
        for (long day : days.tailSet(lake.retainedFromMicros())) {
            // Ids that skip make a run each, so they are remembered for a day only.
            counted.keySet().removeAll(unproving);
            Map<Window, Recount> expected = recount(day);
            checkEnrichedTrades(day, expected);
            checkCandles(day, expected);
        }
        checkGaps();
    }

    /** Aggregates go first, so that a trade which came both alone and inside one is the repeat. */
    private Map<Window, Recount> recount(long day) {
        Map<Window, Recount> candles = new LinkedHashMap<>();
        Set<List<Object>> quotes = new HashSet<>();
        checkEachRecordIsStoredOnce(day);
        for (boolean aggregates : new boolean[] {true, false}) {
            readAccepted(day, row -> {
                if (aggregates != (row.get("trade_count") instanceof Long count && count > 1)) {
                    return;
                }
                boolean isNew = row.get("trade_id") == null
                        ? quotes.add(List.of(row.instrument(), row.number("trade_time"), row.decimal("price")))
                        : addIds(counted, row);
                findings.checked(isNew ? "records of raw_trades" : "repeats in raw_trades", 1);
                if (isNew) {
                    candles.computeIfAbsent(Window.of(row, 1), window -> new Recount())
                            .add(row);
                    candles.computeIfAbsent(Window.of(row, 5), window -> new Recount())
                            .add(row);
                }
            });
        }
        return candles;
    }

    /** The Kafka timestamp tells apart the offsets of a topic that was made anew. */
    private void checkEachRecordIsStoredOnce(long day) {
        Map<List<Long>, IdSet> offsets = new HashMap<>();
        lake.read(Tables.RAW_TRADES, day, row -> {
            long partition = row.number("kafka_partition");
            long offset = row.number("kafka_offset");
            List<Long> key = List.of(partition, Micros.floor(row.number("kafka_timestamp"), Micros.SECOND));
            // A trade that a repair put back has no place in Kafka.
            if (partition >= 0
                    && !offsets.computeIfAbsent(key, unused -> new IdSet()).add(offset, offset)) {
                findings.differs(
                        "raw_trades", "offset " + offset + " of partition " + partition + " is in the lake twice");
            }
        });
    }

    private void checkEnrichedTrades(long day, Map<Window, Recount> expected) {
        Map<Window, Recount> stored = new HashMap<>();
        lake.read(Tables.ENRICHED_TRADES, day, row -> {
            stored.computeIfAbsent(Window.of(row, 1), window -> new Recount()).add(row);
            lookAhead.checkTrade(row);
        });
        expected.forEach((window, recount) -> {
            if (window.width().equals("1m") && recount.isOfTrades()) {
                Recount found = stored.remove(window);
                String differences = found == null ? "no rows" : recount.differences(found.figures()::get);
                if (!differences.isEmpty()) {
                    findings.differs("enriched_trades", window + " has " + differences + ", unlike raw_trades");
                }
            }
        });
        stored.keySet()
                .forEach(window -> findings.differs("enriched_trades", window + " has rows that raw_trades lacks"));
    }

    private void checkCandles(long day, Map<Window, Recount> expected) {
        Set<Window> missing = new LinkedHashSet<>(expected.keySet());
        lake.read(Tables.CANDLES, day, row -> {
            Window window = new Window(row.instrument(), String.valueOf(row.get("width")), row.number("window_start"));
            Recount recount = expected.get(window);
            missing.remove(window);
            if ("reported".equals(row.get("status"))) {
                lookAhead.checkCandle(window, row);
                return;
            }
            findings.checked("candles recomputed", 1);
            lookAhead.checkCandle(window, row);
            if (recount == null) {
                findings.differs("candles", window + " has no trades in raw_trades");
                return;
            }
            String differences = recount.differences(row::get);
            if (!differences.isEmpty()) {
                findings.differs("candles", window + " has " + differences + ", unlike raw_trades");
            }
            // The closing edge is left out, since a heartbeat may have vouched for it.
            if (("complete".equals(row.get("status")) || "repaired".equals(row.get("status")))
                    && !unproving.contains(window.instrument())
                    && !ids.getOrDefault(window.instrument(), new IdSet())
                            .covers(recount.first - (followsTrimmed(window) ? 0 : 1), recount.last)) {
                findings.differs("candles", window + " is " + row.get("status") + ", but its trade ids have a hole");
            }
        });
        // Nothing proves the windows at either end of a recording, so they may still be open.
        missing.stream()
                .filter(window -> requireNonNull(expected.get(window)).hasPrice())
                .filter(window -> window.startMicros() > requireNonNull(oldestMicros.get(window.instrument())))
                .filter(window -> window.endMicros() <= requireNonNull(newestMicros.get(window.instrument())))
                .forEach(window -> findings.differs("candles", window + " is missing"));
    }

    /** Whether retention may have trimmed the trade before this window's first. */
    private boolean followsTrimmed(Window window) {
        return lake.retainedFromMicros() > Long.MIN_VALUE
                && window.startMicros() <= requireNonNull(oldestMicros.get(window.instrument()));
    }

    private void checkGaps() {
        Map<String, IdSet> recorded = new HashMap<>();
        lake.read(Tables.GAPS, null, row -> {
            if (row.get("last_id") == null) {
                findings.holes()
                        .add(row.instrument() + " from " + Micros.toIso(row.number("start_time")) + " to "
                                + Micros.toIso(row.number("end_time")) + ": " + row.get("status"));
            } else if (!"repaired".equals(row.get("status"))) {
                recorded.computeIfAbsent(row.instrument(), name -> new IdSet())
                        .add(row.number("first_id"), row.number("last_id"));
                findings.holes()
                        .add(row.instrument() + " ids " + row.get("first_id") + " to " + row.get("last_id") + ": "
                                + row.get("status"));
            }
        });
        ids.forEach((instrument, seen) -> seen.holes().forEach((first, last) -> {
            if (!recorded.getOrDefault(instrument, new IdSet()).covers(first, last)) {
                findings.differs("gaps", "no open row says that " + instrument + " lacks ids " + first + " to " + last);
            }
        }));
    }

    private void readAccepted(@Nullable Long day, Consumer<StoredRow> reader) {
        lake.read(Tables.RAW_TRADES, day, row -> {
            boolean accepted = refused.isEmpty()
                    || !refused.contains(List.of(
                            row.number("kafka_partition"), row.number("kafka_offset"), row.number("kafka_timestamp")));
            if (accepted && row.number("trade_time") >= retainedFromMicros) {
                reader.accept(row);
            }
        });
    }

    private static boolean addIds(Map<String, IdSet> sets, StoredRow trade) {
        long id = trade.number("trade_id");
        return sets.computeIfAbsent(trade.instrument(), name -> new IdSet()).add(id, Recount.lastIdOf(trade));
    }
}
