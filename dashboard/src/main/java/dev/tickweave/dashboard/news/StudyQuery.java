package dev.tickweave.dashboard.news;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import dev.tickweave.dashboard.lists.Listing;
import dev.tickweave.dashboard.lists.NewsSearch;
import dev.tickweave.dashboard.request.Arguments;
import dev.tickweave.dashboard.request.Parameter;
import dev.tickweave.dashboard.request.RequestException;
import dev.tickweave.dashboard.warehouse.Warehouse;
import dev.tickweave.history.study.Estimate;
import dev.tickweave.history.study.Study;
import dev.tickweave.history.study.StudyEvents;
import dev.tickweave.history.study.StudyQuestion;
import dev.tickweave.history.study.StudyResult;
import dev.tickweave.history.study.StudyText;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.stream.Stream;

/** {@code /api/study}: the command's study, of what PostgreSQL holds. */
public final class StudyQuery {
    private static final Parameter SERIES =
            Parameter.of("series", "A macro series, whose releases are studied instead", Parameter.Kind.TEXT);
    public static final List<Parameter> PARAMETERS = Stream.concat(
                    Stream.of(Parameter.VENUE, Parameter.SYMBOL, SERIES, Listing.FROM, Listing.TO),
                    NewsSearch.parameters().stream())
            .toList();

    /** Each holds years of prices in memory. */
    private static final Semaphore RUNNING = new Semaphore(2);

    private StudyQuery() {}

    public static ObjectNode read(Warehouse warehouse, Arguments arguments) {
        Instrument instrument = new Instrument(
                arguments.get(Parameter.VENUE).orElse(Instrument.DEFAULT_VENUE),
                arguments.get(Parameter.SYMBOL).orElseThrow(() -> RequestException.bad("symbol is needed")));
        StudyQuestion question = new StudyQuestion(
                arguments
                        .get(SERIES)
                        .<StudyEvents>map(StudyEvents.Releases::new)
                        .orElseGet(() -> new StudyEvents.Headlines(NewsSearch.filter(arguments), false)),
                List.of(),
                arguments.time(Listing.FROM).map(Micros::of).orElse(Long.MIN_VALUE),
                arguments.time(Listing.TO).map(Micros::of).orElse(Long.MAX_VALUE),
                true);
        if (!RUNNING.tryAcquire()) {
            throw RequestException.busy("Other studies are running. Try again shortly.");
        }
        try {
            return toJson(Study.of(new WarehouseHistory(warehouse, instrument), question));
        } finally {
            RUNNING.release();
        }
    }

    private static ObjectNode toJson(StudyResult study) {
        ObjectNode json = Json.object().put("heading", StudyText.heading(study));
        StudyText.findings(study).forEach(json.putArray("findings")::add);
        ArrayNode path = json.putArray("path");
        for (StudyResult.Horizon horizon : study.path()) {
            ObjectNode step = path.addObject().put("horizon", horizon.label());
            put(step.putObject("before"), horizon.before());
            put(step.putObject("after"), horizon.after());
        }
        return json;
    }

    private static void put(ObjectNode side, StudyResult.Reaction reaction) {
        put(side.putObject("returns"), reaction.returns());
        put(side.putObject("sizes"), reaction.sizes());
    }

    private static void put(ObjectNode json, Estimate estimate) {
        json.put("count", estimate.count());
        put(json, "mean", estimate.mean());
        put(json, "baseline", estimate.baseline());
        put(json, "low", estimate.low());
        put(json, "high", estimate.high());
    }

    private static void put(ObjectNode json, String name, double value) {
        json.put(name, Double.isFinite(value) ? Double.valueOf(value) : null);
    }
}
