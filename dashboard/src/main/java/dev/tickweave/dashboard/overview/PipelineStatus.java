package dev.tickweave.dashboard.overview;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.settings.dashboard.HealthFile;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.dashboard.request.Parameter;
import dev.tickweave.dashboard.rollups.Rollups;
import dev.tickweave.dashboard.warehouse.Sql;
import dev.tickweave.dashboard.warehouse.Warehouse;
import dev.tickweave.dashboard.warehouse.WarehouseException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;

/** How the pipeline is doing. There is always an answer: without a database, it says what is wrong. */
public final class PipelineStatus {
    private static final String READY = "ready";

    /** Counts stop at the row limit, so that a flood of refusals cannot slow the status down. */
    private static final String COUNTS = """
            SELECT (SELECT count(*) FROM (SELECT FROM gaps WHERE status = 'open' LIMIT %1$d) holes) AS open_holes,
                (SELECT count(*) FROM (SELECT FROM dead_letters ORDER BY kafka_timestamp DESC LIMIT %1$d) letters)
                    AS dead_letters,
                (SELECT count(*) FROM %2$s) AS rollups,
                (SELECT max(window_start) FROM candles) AS last_window_start,
                current_user::text AS role""".formatted(Parameter.MOST_ROWS, Rollups.CATALOGUE);

    private static final String SOURCES = """
            SELECT %s, (SELECT count(*) FROM gaps WHERE status = 'open' AND venue = source) AS open_holes
            FROM sources ORDER BY source""".formatted(Sql.output(Tables.SOURCES));

    private final Warehouse warehouse;
    private final Clock clock;
    private final boolean simulated;
    private final Optional<Path> healthFile;

    /** {@code healthFile} is the supervisor's, where there is one. */
    public PipelineStatus(Warehouse warehouse, Clock clock, boolean simulated, Optional<Path> healthFile) {
        this.healthFile = healthFile;
        this.warehouse = warehouse;
        this.clock = clock;
        this.simulated = simulated;
    }

    public ObjectNode read() {
        try {
            return require();
        } catch (WarehouseException e) {
            return failed(e);
        }
    }

    /** The status of a database that answers; otherwise throws a {@link WarehouseException}. */
    public ObjectNode require() {
        ObjectNode status = base(READY);
        status.setAll(warehouse.query(Sql.of(COUNTS)).list().get(0));
        status.putArray("sources").addAll(warehouse.query(Sql.of(SOURCES)).list());
        return status;
    }

    public ObjectNode failed(WarehouseException failure) {
        return base(Labels.of(failure.state())).put("detail", failure.reason());
    }

    private ObjectNode base(String database) {
        ObjectNode status = Json.object()
                .put("database", database)
                .put("now", Micros.toIso(Micros.now(clock)))
                .put("simulated", simulated);
        ArrayNode unwell = status.putArray("unwell");
        healthFile
                .map(HealthFile::read)
                .orElse(Map.of())
                .forEach((process, detail) ->
                        unwell.addObject().put("process", process).put("detail", detail));
        return status;
    }
}
