package dev.tickweave.history.trial;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.alert.Alert;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.table.Column;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.market.PriceBar;
import dev.tickweave.history.rejoin.ContextRows;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.RowFilter;
import dev.tickweave.rules.alerts.custom.AlertRule;
import dev.tickweave.rules.alerts.custom.InstrumentRules;
import dev.tickweave.rules.alerts.custom.NewsRules;
import dev.tickweave.rules.context.Articles;
import dev.tickweave.rules.context.Context;
import dev.tickweave.rules.context.ContextChange;
import dev.tickweave.rules.context.Headline;
import dev.tickweave.rules.context.MacroHistory;
import dev.tickweave.rules.task.Journal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Runs alert rules once over the lake's history in {@code [from, to)}. It only reads. */
public final class RuleTrial {
    /** No part of a rule, and no horizon, reaches further than this from its alert. */
    private static final long REACH = 2 * Micros.DAY;

    private final LakeReader lake;
    private final List<AlertRule> rules;
    private final long fromMicros;
    private final long toMicros;
    private final long readFromMicros;
    private final long readToMicros;
    private final Consumer<String> progress;

    private final List<TrialResult.Raised> raised = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();

    /** By rule, the longest history that it was judged on. */
    private final Map<String, Long> spans = new HashMap<>();

    private long newsSpan;

    /** The bounds may be the least and the greatest long. */
    public RuleTrial(
            LakeReader lake, List<AlertRule> rules, long fromMicros, long toMicros, Consumer<String> progress) {
        this.lake = lake;
        this.rules = rules;
        this.fromMicros = fromMicros;
        this.toMicros = toMicros;
        this.progress = progress;
        readFromMicros = Math.max(fromMicros, Long.MIN_VALUE + REACH) - REACH;
        readToMicros = Math.min(toMicros, Long.MAX_VALUE - REACH) + REACH;
    }

    public TrialResult run() {
        List<Headline> headlines = new ArrayList<>();
        read(Tables.NEWS, row -> headlines.add(ContextRows.headline(row)));
        List<ContextChange.ReleaseKnown> releases = ContextRows.releases(rows -> read(Tables.MACRO, rows));
        Context context = Context.of(Articles.of(headlines), MacroHistory.of(releases));
        List<Instrument> instruments = instruments();
        Map<Optional<Instrument>, List<Alert>> ofNews = judgeNews(context, headlines, releases).stream()
                .collect(Collectors.groupingBy(alert -> instrumentToFollow(alert, instruments)));
        for (Instrument instrument : instruments) {
            judge(instrument, context, ofNews.getOrDefault(Optional.of(instrument), List.of()));
        }
        List<Double> none =
                TrialResult.HORIZONS.stream().map(unused -> Double.NaN).toList();
        ofNews.getOrDefault(Optional.empty(), List.of())
                .forEach(alert -> raised.add(new TrialResult.Raised(alert, null, none)));
        raised.sort(Comparator.comparingLong(each -> each.alert().eventMicros()));
        return new TrialResult(
                raised,
                rules.stream()
                        .map(rule -> tried(rule, context, !headlines.isEmpty()))
                        .toList(),
                notes);
    }

    private List<Alert> judgeNews(
            Context context, List<Headline> headlines, List<ContextChange.ReleaseKnown> releases) {
        List<Alert> alerts = new ArrayList<>();
        NewsRules judge = new NewsRules(context, alerts::add);
        judge.use(rules);
        List<Headline> asked = headlines.stream()
                .filter(headline -> isAsked(headline.knownMicros()))
                .sorted(Comparator.comparingLong(Headline::knownMicros))
                .toList();
        asked.forEach(headline -> judge.add(headline, Long.MAX_VALUE / 2));
        releases.stream()
                .filter(release -> isAsked(release.knownMicros()))
                .forEach(release -> judge.add(release, Long.MAX_VALUE / 2));
        newsSpan = span(asked.stream().mapToLong(Headline::knownMicros));
        for (AlertRule rule : rules) {
            if (rule.trigger() == AlertRule.Trigger.HEADLINE) {
                spans.put(rule.name(), newsSpan);
            } else if (rule.trigger() == AlertRule.Trigger.RELEASE) {
                Set<Long> times =
                        context.macro().newPeriods(rule.series().orElseThrow()).keySet();
                spans.put(rule.name(), span(times.stream().mapToLong(Long::longValue)));
            }
        }
        return alerts;
    }

    private void judge(Instrument instrument, Context context, List<Alert> ofNews) {
        List<AlertRule> own = rules.stream()
                .filter(rule -> rule.isOfMarket() && rule.names(instrument))
                .toList();
        if (own.isEmpty() && ofNews.isEmpty()) {
            return;
        }
        List<Alert> alerts = new ArrayList<>(ofNews);
        InstrumentRules judge = new InstrumentRules(instrument, context, alerts::add, Journal.none());
        judge.use(own);
        StoredPrices prices = new StoredPrices(lake, instrument, readFromMicros, readToMicros);
        Deque<Signal.AboutContract> signals =
                new ArrayDeque<>(StoredSignals.of(lake, instrument, own, readFromMicros, toMicros));
        Deque<Signal.Band> bands = new ArrayDeque<>(StoredSignals.bands(lake, instrument, readFromMicros, toMicros));
        noteSpans(own, prices.spanWithin(fromMicros, toMicros), signals, bands);
        if (own.stream().anyMatch(rule -> rule.trigger() == AlertRule.Trigger.TICK)) {
            prices.play(
                    toMicros,
                    (time, price, quantity) -> {
                        while (!signals.isEmpty() && signals.element().timeMicros() <= time) {
                            judge.add(signals.remove(), /* live= */ false);
                        }
                        while (!bands.isEmpty() && bands.element().madeMicros() <= time) {
                            judge.add(bands.remove());
                        }
                        judge.addStored(time, price, quantity);
                    },
                    progress);
        }
        signals.forEach(signal -> judge.add(signal, /* live= */ false));
        alerts.stream()
                .filter(alert -> isAsked(alert.eventMicros()))
                .forEach(alert -> raised.add(new TrialResult.Raised(alert, instrument, prices.returnsAfter(alert))));
        noteCandles(instrument, prices);
    }

    /** A rule is judged only where there is each kind of data that it needs. */
    private void noteSpans(
            List<AlertRule> own,
            long priceSpan,
            Collection<Signal.AboutContract> signals,
            Collection<Signal.Band> bands) {
        long bandSpan = span(bands.stream().mapToLong(Signal.Band::madeMicros));
        Map<Boolean, List<Signal.AboutContract>> split =
                signals.stream().collect(Collectors.partitioningBy(Liquidation.class::isInstance));
        Map<AlertRule.Trigger, Long> stored = Map.of(
                AlertRule.Trigger.TICK,
                priceSpan,
                AlertRule.Trigger.LIQUIDATION,
                span(requireNonNull(split.get(true)).stream().mapToLong(Signal.AboutContract::timeMicros)),
                AlertRule.Trigger.FUNDING,
                span(requireNonNull(split.get(false)).stream().mapToLong(Signal.AboutContract::timeMicros)));
        for (AlertRule rule : own) {
            long shortest = stored.entrySet().stream()
                    .filter(kind -> rule.needs(kind.getKey()))
                    .mapToLong(Map.Entry::getValue)
                    .min()
                    .orElse(0);
            spans.merge(rule.name(), rule.needsForecasts() ? Math.min(shortest, bandSpan) : shortest, Math::max);
        }
    }

    private void noteCandles(Instrument instrument, StoredPrices prices) {
        List<PriceBar> played = prices.playedBars().stream()
                .filter(bar -> isAsked(bar.startMicros()))
                .toList();
        if (!played.isEmpty()) {
            notes.add(String.format(
                    Locale.ROOT,
                    "%s has only candles for %.1f days, the widest of %d min. Each counts as its open, low, high and"
                            + " close, with its volume at the close. So an alert's time is right only to a candle,"
                            + " repeats inside one are missed, a move inside one may be missed or made up, and what"
                            + " came next is measured from its close.",
                    instrument.key(),
                    (double) played.stream().mapToLong(PriceBar::widthMicros).sum() / Micros.DAY,
                    played.stream().mapToLong(PriceBar::widthMicros).max().orElseThrow() / Micros.MINUTE));
        }
    }

    private TrialResult.Tried tried(AlertRule rule, Context context, boolean hasNews) {
        long span = spans.getOrDefault(rule.name(), 0L);
        if (rule.needs(AlertRule.Trigger.HEADLINE) && newsSpan > 0) {
            span = Math.min(span, newsSpan);
        }
        String lack = null;
        if (rule.needs(AlertRule.Trigger.HEADLINE) && (!hasNews || (span == 0 && !rule.isOfMarket()))) {
            lack = "no headlines";
        } else if (rule.series().isPresent()
                && (context.macro().newPeriods(rule.series().get()).isEmpty() || (span == 0 && !rule.isOfMarket()))) {
            lack = "no releases of " + rule.series().get();
        } else if (span == 0) {
            lack = "no history of " + Objects.toString(rule.symbol(), "any instrument") + " with all that it needs";
        }
        return new TrialResult.Tried(rule.name(), span, lack);
    }

    /** For a headline or a release: the rule's own instrument, or one of the headline's asset, or else of Bitcoin. */
    private Optional<Instrument> instrumentToFollow(Alert alert, List<Instrument> instruments) {
        AlertRule rule = rules.stream()
                .filter(each -> each.name().equals(alert.type()))
                .findFirst()
                .orElseThrow();
        boolean marketWide = rule.series().isPresent() || alert.symbol().equals(Article.EVERY_ASSET);
        String asset = marketWide ? "BTC" : alert.symbol();
        return instruments.stream()
                .filter(each -> rule.names(each)
                        && (rule.symbol() != null || each.asset().equals(asset)))
                .findFirst();
    }

    private List<Instrument> instruments() {
        Set<Instrument> found =
                new TreeSet<>(Comparator.comparing(Instrument::venue).thenComparing(Instrument::symbol));
        for (Table table : List.of(Tables.CANDLES, Tables.FUNDING, Tables.DERIVATIVES, Tables.LIQUIDATIONS)) {
            lake.table(table.name()).ifPresent(stored -> {
                for (String symbol : stored.distinct("symbol", null)) {
                    stored.distinct("venue", symbol).forEach(venue -> found.add(new Instrument(venue, symbol)));
                }
            });
        }
        return List.copyOf(found);
    }

    /** From the first of these times that is asked for to the last, and at least a day if there is one. */
    private long span(LongStream times) {
        long[] asked = times.filter(this::isAsked).sorted().toArray();
        return asked.length == 0 ? 0 : Math.max(Micros.DAY, asked[asked.length - 1] - asked[0]);
    }

    private boolean isAsked(long timeMicros) {
        return timeMicros >= fromMicros && timeMicros < toMicros;
    }

    private void read(Table table, Consumer<@Nullable Object[]> rows) {
        List<String> columns = table.columns().stream().map(Column::name).toList();
        lake.table(table.name()).ifPresent(stored -> stored.select(columns, RowFilter.ALL, table.timeColumn(), rows));
    }
}
