package dev.tickweave.recordings;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentKind;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Tick;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.signal.DerivativeValues;
import dev.tickweave.core.signal.InstrumentListed;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.time.Micros;
import dev.tickweave.recordings.text.Text;
import dev.tickweave.venues.Venues;
import dev.tickweave.venues.binance.Binance;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.protocol.ContractSampler;
import dev.tickweave.venues.protocol.Print;
import dev.tickweave.venues.protocol.Venue;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Files the market data of one text under its venue and symbol, in the base asset, and with its kind of id. */
final class MarketCapture implements Capture {
    static final String LISTED = "entries of a list of instruments, which only describe the other files";

    private final Text text;
    private final ReadOptions options;
    private final RecordCollector collector;
    private final MarketSurvey survey;
    private final Optional<Venue> givenVenue;
    private final ContractSampler sampler = new ContractSampler(this::signal);
    private final Map<Venue, Venue> chosen = new HashMap<>();
    private final Map<Instrument, InstrumentSpec> specs = new HashMap<>();

    /** For each instrument so far, what ids that look consecutive really are. */
    private final Map<Instrument, IdKind> kinds = new HashMap<>();

    private String address = "";
    private @Nullable String rowSymbol;

    MarketCapture(Text text, ReadOptions options, RecordCollector collector, MarketSurvey survey) {
        this.text = text;
        this.options = options;
        this.collector = collector;
        this.survey = survey;
        this.givenVenue = Optional.ofNullable(options.market().venue()).map(Venues::named);
    }

    MarketSurvey survey() {
        return survey;
    }

    /** The venue that the user named, if any. */
    Optional<Venue> givenVenue() {
        return givenVenue;
    }

    boolean hasGivenSymbol() {
        return options.symbol() != null;
    }

    boolean hasOpaqueIds() {
        return options.market().ids() == IdKind.OPAQUE;
    }

    /** The venue that the content names, or else the user's, or else the default one. */
    Venue venueOr(@Nullable String named) {
        return named == null || named.isEmpty() ? givenVenue().orElse(Binance.SPOT) : Venues.named(named);
    }

    /** The recorder says that what follows came from here. */
    void from(String recorded) {
        address = recorded;
    }

    /** Reads a row that stands inside a record which names its symbol. */
    boolean within(@Nullable String symbol, BooleanSupplier reader) {
        rowSymbol = symbol;
        try {
            return reader.getAsBoolean();
        } finally {
            rowSymbol = null;
        }
    }

    @Override
    public Origin origin() {
        return Origin.REPLAY;
    }

    @Override
    public Venue venue(Venue suggested) {
        String given = options.market().venue();
        return given == null ? suggested : chosen.computeIfAbsent(suggested, any -> Venues.chosen(given, suggested));
    }

    @Override
    public String symbol() {
        return rowSymbol == null ? collector.symbol() : rowSymbol;
    }

    @Override
    public boolean suggests(String... words) {
        String origin = rowSymbol == null ? address : address + ' ' + rowSymbol;
        return Stream.of(words).anyMatch(origin::contains);
    }

    @Override
    public void format(String name) {
        collector.format(name);
    }

    @Override
    public void skip(String kind) {
        collector.skip(kind);
    }

    @Override
    public void listed(InstrumentSpec spec) {
        survey.listed().put(spec.instrument(), spec);
        skip(LISTED);
    }

    @Override
    public InstrumentSpec spec(Instrument instrument) {
        InstrumentSpec spec = specs.get(instrument);
        if (spec == null) {
            spec = describe(instrument);
            specs.put(instrument, spec);
        }
        return spec;
    }

    /** Asks the user for a contract's size if nothing else gives it. */
    InstrumentSpec sized(Instrument instrument) {
        InstrumentSpec spec = spec(instrument);
        if (spec.contractSize() == null) {
            throw Refusal.MISSING_FIELD.because(
                    instrument.key() + " is counted in contracts, whose size is not known;"
                            + " add --contract-size, such as 0.01 or 100USD, or replay the venue's list of instruments with it");
        }
        return spec;
    }

    @Override
    public void print(Print print) {
        InstrumentSpec spec = sized(print.instrument());
        take(print, () -> print.toTrade(spec, Origin.REPLAY));
    }

    /** Takes a trade whose size is already in the base asset. */
    void printInBase(Print print) {
        take(print, () -> print.toTrade(Origin.REPLAY));
    }

    @Override
    public void tick(Tick tick) {
        tick(tick, null);
    }

    void tick(Tick tick, @Nullable Long receivedMicros) {
        IdKind kind = meet(tick.instrument());
        Tick sent = tick;
        if (tick instanceof Trade trade) {
            IdKind wanted = switch (trade.idKind()) {
                case CONSECUTIVE -> kind;
                case RISING -> Objects.requireNonNullElse(options.market().ids(), IdKind.RISING);
                case AGGREGATE, OPAQUE -> trade.idKind();
            };
            Trade declared = wanted == trade.idKind() ? trade : as(wanted, trade);
            survey.add(declared);
            sent = declared;
        }
        collector.tick(new TickJson(sent, receivedMicros));
    }

    @Override
    public void signal(Signal.AboutInstrument signal) {
        IdKind unused = meet(signal.instrument());
        if (signal instanceof Signal.Reported reported) {
            reported.candles().forEach(collector::candle);
        } else if (signal instanceof Signal.AboutContract contract) {
            collector.contract(contract);
        }
    }

    @Override
    public void sample(DerivativeValues values) {
        sampler.add(values);
    }

    void finish() {
        sampler.finish();
    }

    /** A trade whose values break a rule is sent as a topic record that breaks the same one. */
    private void take(Print print, Supplier<Trade> checked) {
        Trade trade;
        try {
            trade = checked.get();
        } catch (RefusedException e) {
            if (!RecordCollector.isDeadLetter(e)) {
                throw e;
            }
            ObjectNode json = Json.object()
                    .put("symbol", print.instrument().symbol())
                    .put("price", print.price())
                    .put("quantity", print.size())
                    .put("timestamp", Micros.toIso(print.timeMicros()))
                    .put("trade_id", print.id().first())
                    .put("last_trade_id", print.id().last())
                    .put("venue", print.instrument().venue());
            byte[] record = Json.toBytes(json);
            if (TopicTrades.isValid(record)) {
                throw e;
            }
            collector.invalid(Topics.TRADES, record);
            return;
        }
        tick(trade);
    }

    /** On first sight of an instrument, says which option it overrules. */
    IdKind meet(Instrument instrument) {
        IdKind known = kinds.get(instrument);
        if (known != null) {
            return known;
        }
        Venue venue = Venues.named(instrument.venue());
        String symbol = options.symbol();
        if (symbol != null
                && !symbol.equalsIgnoreCase(instrument.symbol())
                && !venue.instrument(symbol).symbol().equals(instrument.symbol())) {
            text.note("names its own symbol, " + instrument.symbol() + ", so --symbol " + symbol + " was not used");
        }
        givenVenue()
                .filter(given -> !given.name().equals(venue.name()))
                .ifPresent(given ->
                        text.note("is of " + instrument.venue() + ", so --venue " + given.name() + " was not used"));
        boolean skips = venue.idKind() == IdKind.RISING || survey.skips(instrument);
        IdKind kind = Objects.requireNonNullElse(options.market().ids(), skips ? IdKind.RISING : IdKind.CONSECUTIVE);
        kinds.put(instrument, kind);
        return kind;
    }

    private static Trade as(IdKind kind, Trade trade) {
        TradeId id = kind == IdKind.OPAQUE
                ? TradeId.opaque(requireNonNull(trade.venueId()))
                : new TradeId(kind, trade.id(), trade.count(), trade.idText());
        return Trade.of(
                trade.instrument(),
                id,
                trade.price(),
                trade.quantity(),
                trade.side(),
                trade.timeMicros(),
                trade.origin(),
                trade.priced());
    }

    /** What is not in the venue's naming rules is sent on, since the enricher has only those. */
    private InstrumentSpec describe(Instrument instrument) {
        InstrumentSpec ruled = Venues.describe(instrument);
        InstrumentSpec named = chosen.values().stream()
                .filter(venue -> venue.name().equals(instrument.venue()))
                .findFirst()
                .map(venue -> venue.describe(instrument))
                .orElse(ruled);
        InstrumentSpec spec = survey.listed().getOrDefault(instrument, named);
        ContractSize given = options.market().contractSize();
        if (spec.contractSize() == null) {
            spec = options.market().lists().find(instrument).orElse(spec);
        }
        if (given != null && spec.contractSize() == null) {
            spec = spec.withContract(given.amount(), given.isInQuoteOf(spec));
        } else if (given != null
                && spec.kind() != InstrumentKind.SPOT
                && given.amount().compareTo(spec.contractSize()) != 0) {
            text.note("has " + instrument.key() + ", whose contracts are known to be " + spec.contractSize()
                    + " each, so --contract-size was not used for it");
        }
        if (!spec.equals(ruled)) {
            collector.contract(new InstrumentListed(spec, 0));
        }
        return spec;
    }
}
