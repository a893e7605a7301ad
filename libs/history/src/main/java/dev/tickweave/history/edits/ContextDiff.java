package dev.tickweave.history.edits;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tickweave.core.json.StableId;
import dev.tickweave.history.rejoin.ContextRows;
import dev.tickweave.lake.RowSource;
import dev.tickweave.rules.context.ContextChange;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.Consumer;

/** The records that make the enricher's context equal to the lake's {@code news} and {@code macro}. */
final class ContextDiff {
    /** A digest of what the enricher knows, and the record that would make it forget. */
    private record Known(long digest, ContextChange removal) {}

    private final Map<String, Known> known = new HashMap<>();

    /** Takes the context topic's records, in order. */
    void add(ContextChange change) {
        if (change instanceof ContextChange.ArticleKnown article) {
            known.put(
                    change.key(),
                    new Known(
                            digest(change),
                            new ContextChange.ArticleForgotten(
                                    article.headline().id())));
        } else if (change instanceof ContextChange.ReleaseKnown release) {
            known.put(
                    change.key(),
                    new Known(
                            digest(change),
                            new ContextChange.ReleaseForgotten(
                                    release.indicator(), release.epochDay(), release.knownMicros())));
        } else {
            known.remove(change.key());
        }
    }

    /** Call once. */
    void changesFor(RowSource news, RowSource macro, Consumer<ContextChange> each) {
        Consumer<ContextChange> unlessKnown = wanted -> {
            Known before = known.remove(wanted.key());
            if (before == null || before.digest() != digest(wanted)) {
                each.accept(wanted);
            }
        };
        news.forEach(row -> unlessKnown.accept(new ContextChange.ArticleKnown(ContextRows.headline(row), false)));
        ContextRows.releases(macro).forEach(unlessKnown);
        known.values().forEach(surplus -> each.accept(surplus.removal()));
    }

    /** Of an article, only what its row holds. */
    private static long digest(ContextChange change) {
        ContextChange stored = change instanceof ContextChange.ArticleKnown article
                ? new ContextChange.ArticleKnown(article.headline(), false)
                : change;
        return HexFormat.fromHexDigitsToLong(StableId.of(new String(stored.toBytes(), ISO_8859_1)), 0, 16);
    }
}
