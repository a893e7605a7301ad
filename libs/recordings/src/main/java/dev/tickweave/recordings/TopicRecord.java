package dev.tickweave.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.candle.ReportedCandleJson;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.macro.KnownBy;
import dev.tickweave.core.macro.MacroJson;
import dev.tickweave.core.macro.MacroValue;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Tick;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.news.ArticleJson;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.sentiment.HeadlineScorer;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A record for a public topic. Its bytes are made on demand, so merely checking a file is cheap. */
public final class TopicRecord {
    private final String topic;
    private final @Nullable String name;
    private final @Nullable Instrument instrument;
    private final OptionalLong timeMicros;
    private final boolean estimated;
    private final Supplier<byte[]> value;
    private @Nullable ReportedCandle candle;

    private TopicRecord(
            String topic,
            @Nullable String name,
            @Nullable Instrument instrument,
            OptionalLong timeMicros,
            boolean estimated,
            Supplier<byte[]> value) {
        this.topic = topic;
        this.name = name;
        this.instrument = instrument;
        this.timeMicros = timeMicros;
        this.estimated = estimated;
        this.value = value;
    }

    static TopicRecord of(TickJson record) {
        Tick tick = record.tick();
        return new TopicRecord(
                Topics.TRADES, null, tick.instrument(), OptionalLong.of(tick.timeMicros()), false, record::toBytes);
    }

    static TopicRecord of(Article article) {
        OptionalLong time = OptionalLong.of(article.knownMicros());
        return new TopicRecord(
                Topics.NEWS, article.id(), null, time, false, () -> ArticleJson.toBytes(scored(article)));
    }

    public static TopicRecord of(MacroValue macro) {
        OptionalLong time = OptionalLong.of(macro.knownMicros());
        boolean estimated = macro.knownBy() == KnownBy.ESTIMATE;
        return new TopicRecord(Topics.FRED, macro.indicator(), null, time, estimated, () -> MacroJson.toBytes(macro));
    }

    public static TopicRecord of(Signal signal) {
        return new TopicRecord(
                Topics.SIGNALS, null, null, OptionalLong.empty(), false, () -> SignalJson.toBytes(signal));
    }

    public static TopicRecord of(ReportedCandle candle) {
        TopicRecord record = new TopicRecord(
                Topics.SIGNALS,
                null,
                candle.instrument(),
                OptionalLong.of(candle.startMicros()),
                false,
                () -> SignalJson.ofCandle(candle.instrument(), ReportedCandleJson.toJson(candle)));
        record.candle = candle;
        return record;
    }

    /** It gives no instrument or time, since it takes no part in any join. */
    static TopicRecord of(Signal.AboutContract signal) {
        return new TopicRecord(
                Topics.SIGNALS,
                signal.instrument().key(),
                null,
                OptionalLong.empty(),
                false,
                () -> SignalJson.toBytes(signal));
    }

    /** A row of our own export, which keeps its place among the others even if it is an estimate. */
    static TopicRecord exported(MacroValue macro) {
        OptionalLong time = OptionalLong.of(macro.knownMicros());
        return new TopicRecord(Topics.FRED, macro.indicator(), null, time, false, () -> MacroJson.toBytes(macro));
    }

    /** A record that the enricher will refuse, and so turn into a dead letter. */
    public static TopicRecord invalid(String topic, byte[] json) {
        return new TopicRecord(topic, null, null, OptionalLong.empty(), false, () -> json);
    }

    /** A record of a declared topic. Only the enricher judges it. */
    public static TopicRecord declared(String topic, @Nullable String key, byte[] json) {
        return new TopicRecord(topic, key, null, OptionalLong.empty(), false, () -> json);
    }

    public String topic() {
        return topic;
    }

    public byte @Nullable [] key() {
        String key = instrument == null ? name : instrument.key();
        return key == null ? null : key.getBytes(UTF_8);
    }

    /** One line of JSON. */
    public byte[] value() {
        return value.get();
    }

    /** A tick's time, a candle's start, or when an article or macro value became known. Empty for an invalid record. */
    public OptionalLong timeMicros() {
        return timeMicros;
    }

    /** Whether this is a macro value with no release date. */
    public boolean estimated() {
        return estimated;
    }

    /** A valid candle, which a sender may batch with others. */
    public @Nullable ReportedCandle candle() {
        return candle;
    }

    /** A valid tick's or candle's instrument. */
    public @Nullable Instrument instrument() {
        return instrument;
    }

    /** Consumers of the topic count on a sentiment. Tagging depends on a setting, so it is left to the enricher. */
    private static Article scored(Article article) {
        OptionalDouble score =
                article.sentiment() == null ? HeadlineScorer.bundled().score(article.title()) : OptionalDouble.empty();
        if (score.isEmpty()) {
            return article;
        }
        return article.withMeaning(score.getAsDouble(), article.assets());
    }
}
