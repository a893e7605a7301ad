package dev.tickweave.recordings.news;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.time.Micros;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FeedsTest {
    @Test
    void rssLosesItsMarkupAndTagline() {
        String feed = """

                <?xml version="1.0"?>
                <rss version="2.0"><channel><title>Daily Coin: all the news</title><item>
                <title>AT&T&nbsp;buys &lt;b&gt;bitcoin&lt;/b&gt; &mdash; again</title>
                <guid>https://example.com/a</guid>
                <description><![CDATA[<p>Up <i>5%</i> &amp; rising</p><script>alert(1)</script>]]></description>
                <pubDate>Sat, 31 Jan 2026 08:00:00 EST</pubDate></item></channel></rss>""";
        assertThat(Feeds.read(feed))
                .containsExactly(new ListedArticle(
                        "AT&T buys bitcoin — again",
                        "Up 5% & rising",
                        "Daily Coin",
                        "https://example.com/a",
                        "2026-01-31T08:00:00-05:00",
                        "https://example.com/a",
                        false));
    }

    @Test
    void atomPrefersPublishedAndKeepsPlainTextPlain() {
        String feed = """
                <feed xmlns="http://www.w3.org/2005/Atom"><title>Chain Letter</title><entry>
                <title type="text">Why ETH &lt;BTC for now</title>
                <link rel="enclosure" href="https://example.com/a.mp3"/><link href="https://example.com/a"/>
                <updated>2026-02-01T00:00:00Z</updated><published>2026-01-31T09:00:00.123456+01:00</published>
                <content type="html">&lt;p&gt;Flows&lt;/p&gt;</content></entry></feed>""";
        assertThat(Feeds.read(feed))
                .containsExactly(new ListedArticle(
                        "Why ETH <BTC for now",
                        "Flows",
                        "Chain Letter",
                        "https://example.com/a",
                        "2026-01-31T09:00:00.123456+01:00"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Sat, 31 Jan 2026 08:00:00 GMT",
                "Sat, 31 Jan 2026 08:00:00 UTC",
                "Sat, 31 Jan 2026 03:00:00 EST",
                "Sat, 31 Jan 2026 13:30:00 +0530",
                "Saturday, 31 January 2026 9:00 +01:00",
                "31 Jan 26 08:00:00 Z",
                "2026-01-31T08:00:00Z"
            })
    void datesAreReadAsOutletsWriteThem(String date) {
        ListedArticle story = Feeds.read(rss("News").replace("Sat, 31 Jan 2026 08:00:00 +0000", date))
                .get(0);
        assertThat(Micros.toIso(story.recorded().publishedMicros())).isEqualTo("2026-01-31T08:00:00Z");
    }

    @Test
    void impossibleDateIsRefusedAndNotRolledOver() {
        ListedArticle story =
                Feeds.read(rss("News").replace("31 Jan", "31 Feb")).get(0);
        assertThatThrownBy(story::recorded).hasMessageContaining("31 Feb 2026").hasMessageContaining("is not a time");
    }

    @Test
    void trackingParametersDoNotMakeASecondArticle() {
        ListedArticle plain = Feeds.read(rss("News")).get(0);
        ListedArticle tracked = Feeds.read(rss("News").replace("</link>", "?utm_source=rss&utm_medium=feed</link>"))
                .get(0);
        assertThat(tracked.recorded().id()).isEqualTo(plain.recorded().id());
    }

    @Test
    void doctypeIsRefusedBeforeAnyEntityIsRead(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("private.txt"), "private");
        String feed = "<!DOCTYPE rss [<!ENTITY x SYSTEM \"" + file.toUri() + "\">]>" + rss("&x;");
        assertThatThrownBy(() -> Feeds.read(feed)).hasMessageContaining("DTDs off");
    }

    @Test
    void deepNestingIsRefused() {
        assertThatThrownBy(() -> Feeds.read("<a>".repeat(10_000))).hasMessageContaining("limit of 100");
    }

    @Test
    void faultIsPlacedOnItsLine() {
        assertThatThrownBy(() -> Feeds.read("\n\n<rss>\n<channel></rss>")).hasMessageStartingWith("line 4: ");
    }

    private static String rss(String title) {
        return "<rss version=\"2.0\"><channel><title>Daily Coin</title><item><title>" + title
                + "</title><link>https://example.com/story</link>"
                + "<pubDate>Sat, 31 Jan 2026 08:00:00 +0000</pubDate></item></channel></rss>";
    }
}
