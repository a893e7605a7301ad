package dev.tickweave.rules.context;

import dev.tickweave.rules.task.Journal;
import java.util.HashMap;
import java.util.Map;

/** Every article seen, once each. They are kept for good, since a trade of any age may still be replayed. */
public final class Articles {
    private final Journal journal;
    private final Map<String, Headline> byId = new HashMap<>();
    private final Map<String, AssetNews> byAsset = new HashMap<>();

    Articles(Journal journal) {
        this.journal = journal;
        journal.restore(in -> index(Headline.readFrom(in)));
    }

    /** A live view: it shows articles that come later too. */
    public AssetNews about(String asset) {
        return byAsset.computeIfAbsent(asset, unused -> {
            AssetNews news = new AssetNews();
            byId.values().stream().filter(headline -> headline.isAbout(asset)).forEach(news::add);
            return news;
        });
    }

    boolean contains(String id) {
        return byId.containsKey(id);
    }

    void add(Headline headline) {
        index(headline);
        journal.put(headline.id(), headline::writeTo);
    }

    private void index(Headline headline) {
        byId.put(headline.id(), headline);
        byAsset.forEach((asset, news) -> {
            if (headline.isAbout(asset)) {
                news.add(headline);
            }
        });
    }
}
