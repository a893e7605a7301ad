package dev.tickweave.rules.context;

import static dev.tickweave.rules.Events.at;
import static dev.tickweave.rules.Events.trade;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.json.Json;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.table.Tables;
import dev.tickweave.rules.Rig;
import java.util.List;
import org.junit.jupiter.api.Test;

class StoriesTest {
    private static final int MIDNIGHT = 12 * 3_600;
    private static final List<Article> REPORTS = List.of(
            report("a", MIDNIGHT - 60, "Zorp exchange hacked, 900 bitcoin stolen"),
            report("b", MIDNIGHT - 30, "Bitcoin miner opens a plant in Norway"),
            report("c", MIDNIGHT + 60, "Hackers take 900 bitcoin from Zorp exchange"),
            report("d", MIDNIGHT + 120, "Zorp exchange confirms hack of its bitcoin wallet"),
            report("e", MIDNIGHT + 7 * 3_600, "Zorp exchange hacked, 900 bitcoin stolen"));
    private static final List<String> STORIES = List.of("a a", "b b", "c a", "d a", "e e");

    private final Rig rig = new Rig();

    @Test
    void reportsOfOneEventShareTheStoryOfTheFirstAcrossRestarts() {
        REPORTS.forEach(report -> rig.send(report).commit().restart());

        assertThat(rig.rows.of(Tables.NEWS, "news_id story_id")).isEqualTo(STORIES);
    }

    @Test
    void feedThatListsTheNewestFirstGivesTheSameStories() {
        for (int i = REPORTS.size() - 1; i >= 0; i--) {
            rig.send(REPORTS.get(i));
        }

        assertThat(rig.finish().of(Tables.NEWS, "news_id story_id")).containsExactlyInAnyOrderElementsOf(STORIES);
    }

    @Test
    void articleNeverJoinsTheStoryOfALaterOne() {
        rig.send(REPORTS.get(2)).commit().send(REPORTS.get(0)).commit();

        assertThat(rig.rows.of(Tables.NEWS, "news_id story_id")).containsExactly("c c", "a a");
    }

    @Test
    void evidenceNamesEachHeadlinesStory() {
        REPORTS.forEach(rig::send);
        rig.send(trade(1, MIDNIGHT + 130, "100"), trade(2, MIDNIGHT + 131, "90"));

        String evidence = rig.finish().of(Tables.ALERTS, "evidence").get(0);
        assertThat(Json.readStored(evidence).path("headlines").findValuesAsText("story_id"))
                .containsExactly("a", "a", "b", "a");
    }

    private static Article report(String id, int seconds, String title) {
        return new Article(id, title, null, "Outlet " + id, null, at(seconds), at(seconds), null, null);
    }
}
