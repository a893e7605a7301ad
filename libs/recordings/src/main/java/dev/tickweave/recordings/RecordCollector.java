package dev.tickweave.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.macro.KnownBy;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import dev.tickweave.recordings.macro.Frequencies;
import dev.tickweave.recordings.news.ListedArticle;
import dev.tickweave.recordings.text.Text;
import dev.tickweave.venues.Venues;
import dev.tickweave.venues.protocol.Venue;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where every format puts what it finds in one text. */
final class RecordCollector {
    static final String NO_VALUE = "periods with no value";
    static final String WITHDRAWN = "withdrawn articles";

    private final Text text;
    private final ReadOptions options;
    private final ReadCounts tally;
    private final Consumer<TopicRecord> out;
    private final List<MacroValue> exportedReleases = new ArrayList<>();
    private final Set<String> indicators = new HashSet<>();
    private final long startMicros = Micros.now(Clock.systemUTC());
    private final MarketCapture market;
    private @Nullable String symbol;

    RecordCollector(Text text, ReadOptions options, MarketSurvey survey, ReadCounts tally, Consumer<TopicRecord> out) {
        this.text = text;
        this.options = options;
        this.tally = tally;
        this.out = out;
        symbol = options.symbol();
        market = new MarketCapture(text, options, this, survey);
    }

    /** Trades and all else about instruments go through this. */
    MarketCapture market() {
        return market;
    }

    /** Whether a row was understood but breaks a rule. That makes a dead letter, and the file goes on. */
    static boolean isDeadLetter(RefusedException e) {
        return e.refusal() == Refusal.NOT_POSITIVE || e.refusal() == Refusal.OUT_OF_RANGE;
    }

    /** The symbol of trades that name none. */
    String symbol() {
        if (symbol == null) {
            symbol = FileNames.symbol(text.name())
                    .orElseThrow(() -> Refusal.MISSING_FIELD.because(
                            "neither the rows nor the file's name give a symbol; add --symbol, such as BTCUSDT"));
        }
        return symbol;
    }

    @Nullable
    String givenSymbol() {
        return options.symbol();
    }

    @Nullable
    Width givenWidth() {
        return options.width();
    }

    /** The instrument of a row, from the venue and symbol that it names, if any, and the venue that its format suggests. */
    Instrument instrument(@Nullable String venue, @Nullable String suggested, @Nullable String named) {
        Venue where =
                venue == null && suggested != null ? market.venue(Venues.named(suggested)) : market.venueOr(venue);
        Instrument instrument = where.instrument(named == null ? symbol() : named);
        IdKind unused = market.meet(instrument);
        return instrument;
    }

    /** The series of values that name none. */
    String series() {
        String given = options.series();
        if (given != null) {
            return given.strip().toUpperCase(Locale.ROOT);
        }
        String named = FileNames.series(text.name())
                .orElseThrow(() -> Refusal.MISSING_FIELD.because(
                        "neither the values nor the file's name give a series; add --series, such as DGS10"));
        text.note("does not name its series, and was read as " + named + "; if that is wrong, give --series");
        return named;
    }

    void format(String name) {
        tally.format(name);
    }

    void skip(String kind) {
        tally.skip(kind, 1);
    }

    void skip(String kind, long count) {
        tally.skip(kind, count);
    }

    void tick(TickJson record) {
        text.requireLegible(record.tick().instrument()::key);
        emit(TopicRecord.of(record));
        noteIfAhead("timestamp", record.tick().timeMicros());
    }

    void contract(Signal.AboutContract signal) {
        text.requireLegible(signal.instrument()::key);
        emit(TopicRecord.of(signal));
        noteIfAhead("time", signal.timeMicros());
    }

    void candle(ReportedCandle candle) {
        text.requireLegible(candle.instrument()::key);
        emit(TopicRecord.of(candle));
    }

    void article(Article article) {
        text.requireLegible(() -> article.title() + article.description() + article.source());
        emit(TopicRecord.of(article));
        noteIfAhead("published_at", article.publishedMicros());
    }

    void macro(MacroValue macro) {
        text.requireLegible(macro::indicator);
        if (indicators.add(macro.indicator())) {
            Frequencies.byName(macro.indicator())
                    .filter(usual -> usual != macro.frequency())
                    .ifPresent(usual -> text.note(
                            "has " + Labels.of(macro.frequency()) + " values of the " + Labels.of(usual) + " series "
                                    + macro.indicator() + "; to store both, rename one, or they revise each other"));
        }
        emit(TopicRecord.of(macro));
    }

    /** An estimate is only ever the first row of its period, so the others wait until all estimates are out. */
    void exportedMacro(MacroValue macro) {
        text.requireLegible(macro::indicator);
        if (macro.knownBy() == KnownBy.ESTIMATE) {
            emit(TopicRecord.exported(macro));
        } else {
            exportedReleases.add(macro);
        }
    }

    /** Call at the end of the text. */
    void finish() {
        market.finish();
        exportedReleases.forEach(macro -> emit(TopicRecord.exported(macro)));
    }

    void story(ListedArticle story) {
        Article article;
        try {
            article = story.recorded();
        } catch (RefusedException e) {
            invalid(Topics.NEWS, Json.toBytes(story.toJson()));
            return;
        }
        article(article);
    }

    void invalid(String topic, byte[] json) {
        if (json.length > Json.MAX_RECORD_BYTES) {
            throw Refusal.TOO_LARGE.because(
                    "the record has " + json.length + " bytes; the limit is " + Json.MAX_RECORD_BYTES);
        }
        text.requireLegible(() -> new String(json, UTF_8));
        emit(TopicRecord.invalid(topic, json));
        tally.unusable(() -> TopicRecords.faultOf(topic, json));
    }

    private void noteIfAhead(String field, long micros) {
        if (micros > startMicros + Times.FUTURE_TOLERANCE) {
            tally.unusable(() -> field + " " + Micros.toIso(micros) + " is in the future");
        }
    }

    private void emit(TopicRecord record) {
        tally.record();
        out.accept(record);
    }
}
