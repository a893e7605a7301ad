package dev.tickweave.history.audit;

import dev.tickweave.lake.LakeReader;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** One pass of every check. */
public final class Audit {
    private Audit() {}

    /** Per-record rows before {@code retainedFromMicros} may have been trimmed from PostgreSQL. */
    public static Findings of(LakeReader lake, @Nullable Connection warehouse, long retainedFromMicros)
            throws SQLException {
        if (warehouse != null) {
            warehouse.setAutoCommit(false);
            try (Statement statement = warehouse.createStatement()) {
                statement.execute(
                        "set transaction isolation level repeatable read, read only; set local time zone 'UTC'");
            }
        }
        Snapshot snapshot = new Snapshot(lake);
        Findings findings = new Findings();
        new TradeAudit(snapshot, findings).run();
        new ReportAudit(snapshot, findings).run();
        new JoinAudit(snapshot, findings).run();
        new StoreAudit(snapshot, warehouse, retainedFromMicros, findings).run();
        if (warehouse != null) {
            warehouse.rollback();
        }
        return findings;
    }
}
