package dev.tickweave.recordings.macro;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.json.Json;
import dev.tickweave.core.macro.Frequency;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.time.Micros;
import dev.tickweave.testkit.Samples;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class RealVintagesTest {
    @Test
    void noEstimateOfGdpIsEarlierThanItsFirstVintage() throws IOException {
        Map<LocalDate, String> firstVintages = new TreeMap<>();
        Json.MAPPER
                .readTree(Samples.path("fred/api_observations_GDP_all_vintages.json")
                        .toFile())
                .path("observations")
                .forEach(row -> firstVintages.putIfAbsent(
                        LocalDate.parse(row.path("date").asText()),
                        row.path("realtime_start").asText()));
        // The archive begins in December 1991.
        firstVintages.keySet().removeIf(date -> date.getYear() < 1992);

        assertThat(firstVintages).hasSize(131).allSatisfy((date, vintage) -> {
            long known = MacroValue.estimated("GDP", date, BigDecimal.ONE, Frequency.QUARTERLY)
                    .knownMicros();
            assertThat(Micros.toDate(known)).isAfterOrEqualTo(vintage);
        });
    }
}
