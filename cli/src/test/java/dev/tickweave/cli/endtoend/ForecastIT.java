package dev.tickweave.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.time.Micros;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class ForecastIT {
    @Test
    void demoForecastsEachHourOnceInBothStoresAndKeepsItsScore(@TempDir Path folder) throws IOException {
        Path data = folder.resolve("data/demo");
        try (Launch demo = Launch.start(folder, Map.of(), "demo", "--port", 0)) {
            JsonNode run = demo.awaitReady(data);
            long hour = Micros.floor(Micros.now(Clock.systemUTC()), Micros.HOUR);
            URI latest = URI.create(run.get("dashboard").asText() + "/api/forecasts?symbol=BTCUSDT&model=network&from="
                    + Micros.toIso(hour));

            await().atMost(Launch.PATIENCE)
                    .pollInterval(Duration.ofSeconds(1))
                    .until(() -> get(latest).size() >= 2);

            assertThat(get(latest)).allSatisfy(row -> {
                assertThat(row.get("return_p05").asDouble()).isNegative();
                assertThat(row.get("return_p95").asDouble()).isPositive();
            });
            assertThat(Launch.json(Launch.read(data.resolve("run.json")))
                            .get("stages")
                            .has("forecaster"))
                    .isTrue();
            assertThat(Launch.output(folder, "forecast", "report", "--symbol", "BTCUSDT", "--data", data))
                    .containsPattern("afterwards +1h +\\d\\d+ ")
                    .contains("too few hours", "The model learnt from");
            try (Launch early = forecast(folder, data, "run", "--symbol", "BTCUSDT", "--from", "2024-01-01")) {
                assertThat(early.exitsWith(2).err()).contains("forecasts only from then on");
            }
            try (Launch young = forecast(folder, data, "train", "--symbol", "ETHUSDT")) {
                assertThat(young.exitsWith(2).err()).contains("60 days", "tickweave backfill ETHUSDT");
            }
            demo.signalGroup("TERM").exitsWith(0).leavesNoProcess();
        }

        assertThat(Launch.export(folder, "forecasts", "--data", data))
                .hasSizeGreaterThan(4 * 4 * 24)
                .anyMatch(row -> row.hasNonNull("realized_volatility"))
                .extracting(row -> List.of(row.get("made_at"), row.get("horizon"), row.get("model")))
                .doesNotHaveDuplicates();
        assertThat(Launch.output(folder, "audit", "--data", data)).contains("No differences");
    }

    private static Launch forecast(Path folder, Path data, Object... arguments) {
        Object[] command = Stream.of(Stream.of("forecast"), Arrays.stream(arguments), Stream.of("--data", data))
                .flatMap(words -> words)
                .toArray();
        return Launch.start(folder, Map.of(), command);
    }

    private static JsonNode get(URI address) throws IOException {
        try (InputStream reply = address.toURL().openStream()) {
            return Json.MAPPER.readTree(reply);
        }
    }
}
