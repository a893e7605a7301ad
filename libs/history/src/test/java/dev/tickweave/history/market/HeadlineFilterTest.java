package dev.tickweave.history.market;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.sentiment.Tone;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HeadlineFilterTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            hack          | Exchange HACKED overnight | true
            hack          | Hackathon opens           | false
            spot etf      | ETFs on spot prices       | true
            spot etf      | Futures ETF listed        | false
            hack, exploit | Bridge exploited          | true
            2024          | What 2025 brings          | false
            2024          | What 2024 brings          | true
            """)
    void wordsMatchWholeAndInAnyInflection(String words, String title, boolean matches) {
        assertThat(new HeadlineFilter(null, words, null, null).predicate().test(item(title, 0)))
                .isEqualTo(matches);
    }

    @Test
    void aHeadlineWithoutAScoreIsNotNeutral() {
        var neutral = new HeadlineFilter("BTC", null, Tone.NEUTRAL, "WIRE").predicate();

        assertThat(neutral).accepts(item("", 0.1)).rejects(item("", 0.2), item("", Double.NaN));
    }

    @Test
    void wordsThatHoldNoWordAreRefusedInsteadOfMatchingEverything() {
        assertThatThrownBy(() -> new HeadlineFilter(null, " ?, %", null, null))
                .hasMessageContaining("at least one word");
    }

    private static NewsItem item(String title, double sentiment) {
        return new NewsItem(0, sentiment, title, "Wire", List.of("BTC"), null);
    }
}
