package dev.tickweave.rules.rollups;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.alert.Alert;
import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.json.StableId;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.rollups.declaration.Field;
import dev.tickweave.rules.rollups.declaration.FieldType;
import dev.tickweave.rules.rollups.declaration.Rollup;
import dev.tickweave.rules.rollups.declaration.Threshold;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Raises one rollup's alerts, at most once for a window and group. */
final class RollupAlerts {
    /** A window that was due longer ago than this is history, which is stored but notifies no one. */
    private static final long LIVE = 15 * Micros.MINUTE;

    private final Rollup rollup;
    private final Outbox outbox;
    private final Journal journal;

    /** The groups that alerted when a flush wrote their window early, by window end. */
    private final NavigableMap<Long, Set<String>> raisedEarly = new TreeMap<>();

    RollupAlerts(Rollup rollup, Outbox outbox, Journal journal) {
        this.rollup = rollup;
        this.outbox = outbox;
        this.journal = journal;
        journal.restore(in ->
                raisedEarly.computeIfAbsent(in.signed(), end -> new HashSet<>()).add(in.text()));
    }

    /** @param early whether the window stays open, so that the row may come again */
    void check(WindowRow row, long end, boolean early, long nowMicros) {
        Threshold threshold = rollup.alert();
        Number value = threshold == null ? null : row.measure(threshold.column());
        if (threshold == null
                || value == null
                || !threshold.isPassedBy(value.doubleValue())
                || raisedEarly.getOrDefault(end, Set.of()).contains(row.group())) {
            return;
        }
        outbox.alert(alert(row, end, threshold, value, nowMicros - end - rollup.latenessMicros() < LIVE));
        if (early) {
            raisedEarly.computeIfAbsent(end, unused -> new HashSet<>()).add(row.group());
            journal.put(end + " " + row.group(), out -> out.signed(end).text(row.group()));
        }
    }

    void forgetThrough(long micros) {
        Map<Long, Set<String>> closed = raisedEarly.headMap(micros, true);
        closed.forEach((end, groups) -> groups.forEach(group -> journal.remove(end + " " + group)));
        closed.clear();
    }

    private Alert alert(WindowRow row, long end, Threshold threshold, Number value, boolean live) {
        ObjectNode figures = Json.object()
                .put("window_start", Micros.toIso(end - rollup.windows().sizeMicros()))
                .put("window_end", Micros.toIso(end));
        StringJoiner subject = new StringJoiner(", ").setEmptyValue(rollup.name());
        @Nullable Object[] group = Groups.unpack(row.group(), rollup.groupBy());
        for (int i = 0; i < group.length; i++) {
            Field field = rollup.groupBy().get(i);
            String text = field.type() == FieldType.TIMESTAMP && group[i] instanceof Long micros
                    ? Micros.toIso(micros)
                    : Objects.toString(group[i], null);
            figures.put(field.name(), text);
            subject.add(text);
        }
        for (int column = 0; column < rollup.measures().size(); column++) {
            Number measure = row.measure(column);
            figures.put(
                    rollup.measures().get(column).name(), measure == null ? null : new BigDecimal(measure.toString()));
        }
        String summary =
                subject + ": " + rollup.measures().get(threshold.column()).name() + " is " + shown(value.doubleValue())
                        + (threshold.above() ? ", above " : ", below ") + shown(threshold.limit());
        ObjectNode evidence = Json.object().put("summary", summary);
        evidence.set("row", figures);
        evidence.putArray("headlines");
        return new Alert(
                StableId.of("rollup", rollup.name(), end, row.group()),
                rollup.name(),
                null,
                subject.toString(),
                null,
                threshold.limit(),
                value.doubleValue(),
                end,
                evidence,
                live);
    }

    private static String shown(double value) {
        return Decimals.toPlain(BigDecimal.valueOf(value).setScale(6, RoundingMode.HALF_EVEN));
    }
}
