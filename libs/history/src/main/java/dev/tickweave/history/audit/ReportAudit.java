package dev.tickweave.history.audit;

import dev.tickweave.core.candle.CandleColumns;
import dev.tickweave.core.candle.CandleStatus;
import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.table.Tables;
import dev.tickweave.history.stores.RowKeys;
import dev.tickweave.venues.Venues;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Holds {@code candles} to the venues' own: each report is there or is outranked, and agrees with what outranks it. */
record ReportAudit(Snapshot lake, Findings findings) {
    private static final String TABLE = Tables.CANDLES.name();

    private static final Set<String> CARRIED = Set.of("open", "high", "low");

    void run() {
        RowKeys keys = new RowKeys(Tables.CANDLES);
        for (long day : lake.days(Tables.CANDLES, Tables.REPORTED_CANDLES)) {
            Map<Long, ReportedCandle> reports = new LinkedHashMap<>();
            lake.rows(Tables.REPORTED_CANDLES, day)
                    .forEach(row -> reports.put(keys.of(row), ReportedCandle.ofRow(row)));
            lake.rows(Tables.CANDLES, day).forEach(row -> check(row, reports.remove(keys.of(row))));
            reports.values()
                    .forEach(report -> findings.differs(TABLE, windowOf(report.toRow()) + " is reported, but missing"));
        }
    }

    private void check(@Nullable Object[] candle, @Nullable ReportedCandle report) {
        CandleStatus status = CandleColumns.status(candle);
        if (report == null) {
            if (status == CandleStatus.REPORTED) {
                findings.differs(TABLE, windowOf(candle) + " is reported, but reported_candles lacks it");
            }
            return;
        }
        findings.checked("candles compared with the venue's own", 1);
        boolean carried =
                status.isWhole() && Venues.named(report.instrument().venue()).carriesClose();
        String columns = report.differences(candle).stream()
                .filter(column -> !carried || !CARRIED.contains(column))
                .collect(Collectors.joining(", "));
        if (status != CandleStatus.REPORTED && !status.isWhole()) {
            findings.differs(TABLE, windowOf(candle) + " is " + status.label() + ", though the venue's own is stored");
        } else if (!columns.isEmpty()) {
            findings.differs(
                    TABLE,
                    windowOf(candle) + " differs from the venue's own in " + columns,
                    status.isWhole() ? Findings.Remedy.FORGET : Findings.Remedy.REPAIR);
        }
    }

    private static Window windowOf(@Nullable Object[] row) {
        return new Window(
                row[CandleColumns.VENUE] + " " + row[CandleColumns.SYMBOL],
                CandleColumns.width(row).label(),
                CandleColumns.startMicros(row));
    }
}
