package dev.tickweave.rules.context;

import static dev.tickweave.rules.Events.article;
import static dev.tickweave.rules.Events.at;
import static dev.tickweave.rules.Events.trade;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.news.ArticleJson;
import dev.tickweave.core.table.Tables;
import dev.tickweave.rules.Rig;
import dev.tickweave.rules.context.ContextChange.ArticleForgotten;
import dev.tickweave.rules.context.ContextChange.ArticleKnown;
import dev.tickweave.rules.context.ContextChange.ReleaseForgotten;
import dev.tickweave.rules.context.ContextChange.ReleaseKnown;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;

/** What happens when others change the topics that the context comes from. */
class ContextTopicsTest {
    private final Rig rig = new Rig();

    @Test
    void newsTopicMadeAnewIsReadFromItsStartThoughItIsLongerThanTheOld() {
        rig.send(article("a", 0, 0, "BTC")).commit().log.makeAnew(Topics.NEWS);
        rig.send(article("b", 10, 10, "BTC")).send(article("a", 0, 20, "BTC")).send(trade(1, 30, "1"));

        assertThat(rig.finish().of(Tables.NEWS, "news_id")).containsExactly("a", "b");
        assertThat(rig.rows.of(Tables.ENRICHED_TRADES, "news_id")).containsExactly("b");
    }

    @Test
    void firstSightingStandsWhicheverPartitionHasIt() {
        rig.log.add(Topics.NEWS, 0, at(60) / 1_000, ArticleJson.toBytes(article("a", 0, 60, "BTC")));
        rig.log.add(Topics.NEWS, 1, at(20) / 1_000, ArticleJson.toBytes(article("a", 0, 20, "BTC")));

        assertThat(rig.send(trade(1, 30, "1")).finish().of(Tables.NEWS, "known_at"))
                .containsExactly("" + at(20));
        assertThat(rig.rows.of(Tables.ENRICHED_TRADES, "news_id")).containsExactly("a");
    }

    @Test
    void whatIsTakenUpFromTheLakeIsJoinedAndNotStoredAgain() {
        change(new ArticleKnown(Headline.of(article("a", 0, 0, "BTC")), false));
        change(new ReleaseKnown("GDP", 19_000, at(0), BigDecimal.TEN, false));
        rig.send(article("a", 0, 5, "BTC")).send(trade(1, 1, "1"));

        assertThat(rig.finish().of(Tables.ENRICHED_TRADES, "news_id macro")).containsExactly("a {\"GDP\":10}");
        assertThat(rig.rows.of(Tables.NEWS)).isEmpty();
    }

    @Test
    void whatIsForgottenIsJoinedNoMoreAndMayComeAgain() {
        change(new ReleaseKnown("GDP", 19_000, at(0), BigDecimal.TEN, false));
        rig.send(article("a", 0, 0, "BTC")).send(trade(1, 1_000, "1")).commit();
        change(new ArticleForgotten("a"));
        rig.rows.clear(Tables.NEWS);
        change(new ReleaseForgotten("GDP", 19_000, at(0)));
        rig.send(trade(2, 1_001, "1")).commit().restart();
        rig.send(article("a", 0, 900, "BTC")).send(trade(3, 1_002, "1"));

        assertThat(rig.finish().of(Tables.ENRICHED_TRADES, "news_id macro"))
                .containsExactly("a {\"GDP\":10}", "null {}", "a {}");
        assertThat(rig.rows.candles("1m", "news_count")).containsExactly("0");
    }

    @Test
    void lostContextTopicStopsTheEnricherUntilItIsFilledAgain() {
        rig.send(article("a", 0, 0, "BTC")).commit().log.makeAnew(Topics.CONTEXT);
        assertThatThrownBy(() -> rig.restart().commit()).hasMessageContaining("tickweave repair");

        change(new ArticleKnown(Headline.of(article("a", 0, 0, "BTC")), false));
        rig.restart().send(trade(1, 1, "1"));
        assertThat(rig.finish().of(Tables.ENRICHED_TRADES, "news_id")).containsExactly("a");
        assertThat(rig.rows.of(Tables.NEWS)).hasSize(1);
    }

    private void change(ContextChange change) {
        rig.log.add(Topics.CONTEXT, 0, change.toBytes());
    }
}
