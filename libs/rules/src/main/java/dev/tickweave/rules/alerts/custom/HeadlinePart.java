package dev.tickweave.rules.alerts.custom;

import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.alerts.Alerts;
import dev.tickweave.rules.context.AssetNews;
import dev.tickweave.rules.context.Headline;
import dev.tickweave.sentiment.Tone;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A headline that fits became known in the span. An empty list, or a null, leaves none out.
 *
 * @param phrases as {@link TitleStems#of} gives them; the title must hold one
 * @param sources in lower case
 */
record HeadlinePart(
        List<String> phrases,
        @Nullable String asset,
        @Nullable Tone tone,
        List<String> sources,
        long withinMicros) implements RulePart {
    @Override
    public AlertRule.Trigger trigger() {
        return AlertRule.Trigger.HEADLINE;
    }

    @Override
    public @Nullable PartEvidence judge(Situation at, Wakeup wakeup) {
        AssetNews news = at.inputs().news(asset);
        long now = at.timeMicros();
        List<Headline> known = news.knownBetween(now - withinMicros, now);
        for (int i = known.size() - 1; i >= 0; i--) {
            if (fits(known.get(i), at.inputs().titles)) {
                return evidence("after the headline ", known.get(i));
            }
        }
        List<Headline> coming = news.knownBetween(now + 1, now + Micros.HOUR);
        wakeup.atInput(coming.isEmpty() ? now + Micros.HOUR : coming.get(0).knownMicros());
        return null;
    }

    boolean fits(Headline headline, TitleStems titles) {
        Double score = headline.sentiment();
        String source = Objects.toString(headline.source(), "");
        return (asset == null || headline.isAbout(asset))
                && (tone == null || (score != null && Tone.of(score) == tone))
                && (sources.isEmpty() || sources.contains(source.toLowerCase(Locale.ROOT)))
                && (phrases.isEmpty() || phrases.stream().anyMatch(titles.remembered(headline.title())::contains));
    }

    static PartEvidence evidence(String lead, Headline headline) {
        return new PartEvidence(
                "headline",
                0,
                Objects.requireNonNullElse(headline.sentiment(), 0.0),
                lead + '"' + headline.title() + '"',
                Alerts.describe(headline));
    }
}
