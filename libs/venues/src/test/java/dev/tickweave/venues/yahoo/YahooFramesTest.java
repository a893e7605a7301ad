package dev.tickweave.venues.yahoo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Quote;
import dev.tickweave.core.time.Micros;
import dev.tickweave.testkit.Samples;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class YahooFramesTest {
    @Test
    void recordedFramesDecodeToTheirStatedValues() {
        List<String> samples = Samples.lines("yahoo/pricing_messages.jsonl");
        for (String line : samples) {
            JsonNode sample = Json.readObject(line.getBytes(UTF_8));
            JsonNode stated = sample.path("expected");
            Quote quote = YahooFrames.parse(sample.path("frame").asText(), Origin.REPLAY)
                    .orElseThrow();

            assertThat(Micros.toDate(quote.timeMicros())).isBetween("2020-08-01", "2026-12-01");
            if (stated.has("id")) {
                assertThat(quote.instrument().symbol())
                        .isEqualTo(stated.path("id").asText());
                assertThat(quote.price().doubleValue())
                        .isCloseTo(stated.path("price").asDouble(), within(0.01));
            }
            if (stated.has("time")) {
                assertThat(quote.timeMicros()).isEqualTo(stated.path("time").asLong() * 1_000);
            }
        }
        assertThat(samples).hasSize(14);
    }

    @ParameterizedTest
    @ValueSource(strings = {"94745.08", "0.1", "350.62", "0.00001234", "80000", "16777216"})
    void priceIsTheShortestDecimalOfItsFloat(String price) {
        assertThat(YahooFrames.shortestDecimal(Float.parseFloat(price)).toPlainString())
                .isEqualTo(price);
    }

    @Test
    void heartbeatIsNoQuote() {
        // Field 6, the quote type, holds 7.
        assertThat(YahooFrames.parse("MAc=", Origin.LIVE)).isEmpty();
    }
}
