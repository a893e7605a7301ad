package dev.tickweave.rules.alerts.custom;

import dev.tickweave.core.alert.Alert;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.json.StableId;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.admission.Admitted;
import dev.tickweave.rules.alerts.Alerts;
import dev.tickweave.rules.context.Context;
import dev.tickweave.rules.context.ContextChange;
import dev.tickweave.rules.context.Headline;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * Judges the rules that are of a headline or a release alone. It keeps no state: it must be told of each new one once,
 * and by one task only.
 */
public final class NewsRules {
    /** A feed's first poll brings its old articles, and those notify no one. */
    private static final long LIVE_SINCE_PUBLISHED = Micros.HOUR;

    /** A series may be polled only once a day. */
    private static final long LIVE_SINCE_RELEASED = Micros.DAY;

    private final Context context;
    private final Consumer<Alert> raised;
    private final TitleStems titles = new TitleStems();
    private List<AlertRule> rules = List.of();

    public NewsRules(Context context, Consumer<Alert> raised) {
        this.context = context;
        this.raised = raised;
    }

    public void use(List<AlertRule> all) {
        rules = all.stream().filter(rule -> !rule.isOfMarket()).toList();
    }

    /** A rule fires for the first article of a story that fits it. */
    public void add(Headline headline, long nowMicros) {
        List<Headline> earlier = null;
        for (AlertRule rule : rules) {
            if (rule.parts().get(0) instanceof HeadlinePart part && part.fits(headline, titles)) {
                earlier = earlier == null ? context.articles().earlierInStory(headline) : earlier;
                if (earlier.stream().noneMatch(other -> part.fits(other, titles))) {
                    raise(rule, part, headline, nowMicros);
                }
            }
        }
    }

    /** Call once the context holds all that was released with it. A revision raises nothing. */
    public void add(ContextChange.ReleaseKnown release, long nowMicros) {
        long known = release.knownMicros();
        for (AlertRule rule : rules) {
            if (rule.parts().get(0) instanceof MacroPart part
                    && part.series().equalsIgnoreCase(release.indicator())
                    && release.equals(context.macro().newPeriods(part.series()).get(known))) {
                PartEvidence found = MacroPart.evidence("", release);
                String identity = release.indicator() + " " + release.epochDay() + " " + known;
                boolean live = !release.estimated() && nowMicros - known < LIVE_SINCE_RELEASED;
                raised.accept(alert(rule, identity, release.indicator(), known, found, live));
            }
        }
    }

    private void raise(AlertRule rule, HeadlinePart part, Headline headline, long nowMicros) {
        String asset = part.asset() != null
                ? part.asset()
                : headline.assets().stream().findFirst().orElse(Article.EVERY_ASSET);
        long known = headline.knownMicros();
        boolean live = nowMicros - known < Admitted.FRESH && known - headline.publishedMicros() < LIVE_SINCE_PUBLISHED;
        Alert alert = alert(rule, headline.id(), asset, known, HeadlinePart.evidence("", headline), live);
        alert.evidence().withArrayProperty("headlines").add(Alerts.describe(headline));
        raised.accept(alert);
    }

    private static Alert alert(
            AlertRule rule, String identity, String subject, long timeMicros, PartEvidence found, boolean live) {
        return new Alert(
                StableId.of("rule", rule.name(), identity),
                rule.name(),
                null,
                Objects.requireNonNullElse(rule.symbol(), subject),
                null,
                found.threshold(),
                found.value(),
                timeMicros,
                rule.evidence("", List.of(found)).set("headlines", Json.MAPPER.createArrayNode()),
                live);
    }
}
