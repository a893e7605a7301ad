package dev.tickweave.rules.context;

import static dev.tickweave.rules.Events.article;
import static dev.tickweave.rules.Events.at;
import static dev.tickweave.rules.Events.trade;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.table.Tables;
import dev.tickweave.rules.Rig;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/** The entries are spelled out as the first release wrote them. */
class LegacyContextTest {
    @Test
    void articlesAndReleasesInAJournalOfTheFirstReleaseStillJoinAndAreNotStoredAgain() {
        Rig rig = new Rig();
        for (int i = 0; i < 12_000; i++) {
            String id = "n" + i;
            long time = at(i * 1_800);
            put(
                    rig,
                    "articles/" + id,
                    out -> out.text(id)
                            .text("Title")
                            .text("Wire")
                            .text("")
                            .signed(time)
                            .signed(time)
                            .real(0.5)
                            .texts(List.of("BTC")));
        }
        put(
                rig,
                "macro/releases/19000 0 GDP",
                out -> out.text("GDP")
                        .signed(19_000)
                        .signed(0)
                        .decimal(BigDecimal.TEN)
                        .bool(false));
        put(
                rig,
                "positions/news_topic-0",
                out -> out.text(Topics.NEWS).unsigned(0).signed(1));
        rig.send(Topics.NEWS, "read before, and refused then");
        rig.send(article("n7", 0, 0, "BTC")).send(article("new", 50, 50, "BTC"));
        rig.send(trade(1, 10, "1"), trade(2, 60, "1"), trade(3, 11_999 * 1_800, "1"));

        rig.restart().transact().restart().transact().restart();

        assertThat(rig.finish().of(Tables.ENRICHED_TRADES, "news_id macro"))
                .containsExactly("n0 {\"GDP\":10}", "new {\"GDP\":10}", "n11999 {\"GDP\":10}");
        assertThat(rig.rows.of(Tables.NEWS, "news_id")).containsExactly("new");
        assertThat(rig.rows.of(Tables.DEAD_LETTERS)).isEmpty();
        assertThat(rig.changelog.keySet()).noneMatch(key -> key.contains("articles") || key.contains("positions"));
    }

    private static void put(Rig rig, String key, Consumer<BinaryWriter> fields) {
        BinaryWriter out = new BinaryWriter().unsigned(1);
        fields.accept(out);
        rig.changelog.put(("context/" + key).replace('/', '\u001f'), out.toBytes());
    }
}
