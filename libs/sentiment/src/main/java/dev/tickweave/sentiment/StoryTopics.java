package dev.tickweave.sentiment;

import dev.tickweave.sentiment.Vocabulary.Occurrence;
import java.util.EnumSet;
import java.util.Set;

/** What a story is about, by the words of {@code topics.txt} in its title and in all its text. */
record StoryTopics(Set<Topic> title, Set<Topic> anywhere) {
    enum Topic {
        /** Rates, inflation and growth. */
        ECONOMY,
        CRYPTO,
        /** One of the largest exchanges. */
        EXCHANGE,
        /** Enough to show that Avalanche is the coin, but no sign that other coins are concerned. */
        JARGON,
        /** Games, collectibles and advertising. */
        NICHE,
        /** The prices of crypto at large. */
        MARKET,
        POLICY,
        /** What can stop an exchange, or empty it. */
        SHOCK
    }

    static StoryTopics of(Passage passage, Vocabulary topics) {
        StoryTopics found = new StoryTopics(EnumSet.noneOf(Topic.class), EnumSet.noneOf(Topic.class));
        for (Occurrence word : passage.find(topics)) {
            Topic topic = Topic.valueOf(word.mention().subject());
            found.anywhere.add(topic);
            if (passage.isInTitle(word)) {
                found.title.add(topic);
            }
        }
        return found;
    }

    boolean mayBeCrypto() {
        return isCrypto() || anywhere.contains(Topic.JARGON);
    }

    /** Only the title can make it so, since a description mentions the market in passing. */
    boolean wholeMarket() {
        return !title.contains(Topic.NICHE)
                && (title.contains(Topic.ECONOMY)
                        || title.contains(Topic.MARKET)
                        || (title.contains(Topic.POLICY) && isCrypto())
                        || (title.contains(Topic.EXCHANGE) && title.contains(Topic.SHOCK)));
    }

    private boolean isCrypto() {
        return anywhere.contains(Topic.CRYPTO) || anywhere.contains(Topic.EXCHANGE);
    }
}
