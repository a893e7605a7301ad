package dev.tickweave.rules.alerts.custom;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.rules.context.Articles;
import dev.tickweave.rules.context.AssetNews;
import dev.tickweave.rules.context.Context;
import dev.tickweave.rules.context.MacroHistory;
import dev.tickweave.rules.task.Journal;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one instrument's rules can see beside its prices. */
final class RuleInputs {
    final MacroHistory macro;
    final TitleStems titles = new TitleStems();
    final TimedValues funding;

    /** Each is its worth in the quote currency, negative for a long. */
    final TimedValues liquidations;

    /** The edges of forecasts. The tag is the horizon, negative for the lower edge. */
    final TimedValues bands;

    private final String ownAsset;
    private final Articles articles;
    private final Map<String, AssetNews> news = new HashMap<>();

    RuleInputs(Instrument instrument, Context context, Journal journal) {
        ownAsset = instrument.asset();
        articles = context.articles();
        macro = context.macro();
        bands = new TimedValues(journal.section("bands"));
        funding = new TimedValues(journal.section("funding"));
        liquidations = new TimedValues(journal.section("liquidations"));
    }

    /** The articles on this asset, or else on the instrument's own. */
    AssetNews news(@Nullable String asset) {
        return news.computeIfAbsent(asset == null ? ownAsset : asset, articles::about);
    }
}
