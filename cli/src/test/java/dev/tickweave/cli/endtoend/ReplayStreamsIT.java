package dev.tickweave.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.testkit.Checkout;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An example of declared streams, from its files to the lake. */
@Tag("slow")
class ReplayStreamsIT {
    @Test
    void trendingExampleGivesItsRanksAndRefusesTheRatingOutOfRange(@TempDir Path folder) {
        Path example = Checkout.root().resolve("examples/trending");

        String summary = Launch.output(
                folder,
                "replay",
                "--streams",
                folder.relativize(example.resolve("streams.yaml")),
                "events_views=" + example.resolve("views.csv"),
                "events_clicks=" + example.resolve("clicks.csv"),
                "events_ratings=" + example.resolve("ratings.csv"));

        assertThat(summary)
                .containsPattern("events_ratings +2 rows")
                .containsPattern("dead_letters +1 row +1 out_of_range");
        assertThat(Launch.export(folder, "trending_now_1h"))
                .map(row -> row.valueStream().skip(1).map(JsonNode::asText).collect(Collectors.joining(" ")))
                .containsExactlyInAnyOrder(
                        "2025-03-01T21:00:00Z 101 3 0 3 1",
                        "2025-03-01T21:00:00Z 102 1 1 3 1",
                        "2025-03-01T21:00:00Z 103 0 1 2 3",
                        "2025-03-01T22:00:00Z 104 1 1 3 1",
                        "2025-03-01T22:00:00Z 102 1 0 1 2");
    }
}
