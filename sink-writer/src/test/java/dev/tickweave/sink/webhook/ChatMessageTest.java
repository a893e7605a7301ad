package dev.tickweave.sink.webhook;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.alert.ChatMessage;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.Tables;
import dev.tickweave.sink.SampleRows;
import dev.tickweave.sink.store.RowJson;
import java.util.List;
import org.junit.jupiter.api.Test;

class ChatMessageTest {
    private static final String HOSTILE =
            "@everyone <!channel> <@U1> **bold** [x](https://a.example) `c` ||s||\n# big & \u202Eevil";

    @Test
    void saysWhatHappenedAndWhatWasKnown() {
        assertThat(new ChatMessage(alert("Fund files for an ETF", 1))
                        .forDiscord()
                        .path("content")
                        .asText())
                .isEqualTo("""
                        **Price spike, BTCUSDT on binance**
                        Up 2% in 30 seconds
                        At 2024-08-08T12:00:00Z, price 61200
                        Headlines known before it, newest first:
                        • Fund files for an ETF (Wire, sentiment +0.50)""");
    }

    @Test
    void headlineIsNeitherMentionNorMarkupInSlack() {
        ObjectNode message = new ChatMessage(alert(HOSTILE, 1)).forSlack();

        assertThat(Json.toText(message))
                .doesNotContain("<", ">", "@everyone", "https://", "\u202E")
                .contains("&lt;!channel&gt;");
        assertThat(message.path("mrkdwn").asBoolean(true)).isFalse();
        assertThat(message.path("blocks")
                        .valueStream()
                        .map(block -> block.path("text").path("type").asText()))
                .containsOnly("plain_text");
    }

    @Test
    void headlineIsNeitherMentionNorMarkupInDiscord() {
        ObjectNode message = new ChatMessage(alert(HOSTILE, 1)).forDiscord();

        String headline = message.path("content")
                .asText()
                .lines()
                .reduce((first, last) -> last)
                .orElseThrow();
        assertThat(headline)
                .startsWith("• @")
                .doesNotContain("@everyone", "https://")
                .doesNotContainPattern("(?<!\\\\)[*`|<>#\\[\\]]");
        assertThat(Json.toText(message.path("allowed_mentions"))).isEqualTo("{\"parse\":[]}");
    }

    @Test
    void longEvidenceIsCutToEachServicesLimit() {
        ChatMessage message = new ChatMessage(alert("<*".repeat(5_000), 40));

        assertThat(message.forDiscord().path("content").asText()).hasSizeBetween(1_900, 2_000);
        assertThat(message.forSlack().at("/blocks/1/text/text").asText()).hasSizeBetween(2_900, 3_000);
    }

    private static JsonNode alert(String title, int headlines) {
        ObjectNode alert =
                RowJson.of(RowBatch.decode(SampleRows.batch(Tables.ALERTS, List.of(SampleRows.alert("a1", true)))), 0);
        for (int i = 0; i < headlines; i++) {
            alert.withArray("/evidence/headlines")
                    .addObject()
                    .put("title", title)
                    .put("source", "Wire")
                    .put("sentiment", 0.5);
        }
        return alert;
    }
}
