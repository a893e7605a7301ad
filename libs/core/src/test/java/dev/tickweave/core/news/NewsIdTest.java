package dev.tickweave.core.news;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class NewsIdTest {
    @Test
    void trackingParametersAndSpellingDoNotChangeTheIdButOtherParametersDo() {
        String id = idOf("https://news.example/story?page=2");

        assertThat(idOf("http://www.News.example/story/?utm_source=rss&page=2&fbclid=x#top"))
                .isEqualTo(id);
        assertThat(idOf("https://news.example/story?page=3")).isNotEqualTo(id);
    }

    private static String idOf(String url) {
        return NewsId.of(url, "Wire", "Title", 0);
    }
}
