package dev.tickweave.venues;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.InstrumentSpec;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.Source;
import dev.tickweave.venues.binance.Binance;
import dev.tickweave.venues.binance.BinanceFutures;
import dev.tickweave.venues.bitstamp.Bitstamp;
import dev.tickweave.venues.bybit.Bybit;
import dev.tickweave.venues.coinbase.Coinbase;
import dev.tickweave.venues.deribit.Deribit;
import dev.tickweave.venues.hyperliquid.Hyperliquid;
import dev.tickweave.venues.kraken.Kraken;
import dev.tickweave.venues.okx.Okx;
import dev.tickweave.venues.protocol.TradeFeed;
import dev.tickweave.venues.protocol.Venue;
import dev.tickweave.venues.yahoo.Yahoo;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The registry of venues. A line here gives a venue its settings, its live feed and its place among the readers of files. */
public final class Venues {
    /** Readers are asked in this order, so those that know a value by fewer of its keys come later. */
    public static final List<Venue> ALL = List.of(
            Kraken.VENUE,
            Okx.VENUE,
            Bybit.CONTRACTS,
            Bybit.SPOT,
            Deribit.VENUE,
            Bitstamp.VENUE,
            Hyperliquid.VENUE,
            Yahoo.VENUE,
            Binance.SPOT,
            BinanceFutures.USD_MARGINED,
            BinanceFutures.COIN_MARGINED,
            Coinbase.VENUE);

    private static final Map<String, Venue> BY_NAME = ALL.stream()
            .flatMap(venue -> Stream.concat(Stream.of(venue.name()), venue.otherNames().stream())
                    .map(name -> Map.entry(name, venue)))
            .collect(Collectors.toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

    private Venues() {}

    /** The registered venue that goes by this name, here or in a library. */
    public static Optional<Venue> find(String name) {
        return Optional.ofNullable(BY_NAME.get(plain(name)));
    }

    /** The venue of this name. One such as {@code okx-archive}, which is not registered, is read as its namesake is. */
    public static Venue named(String name) {
        String plain = plain(name);
        return find(name)
                .orElseGet(() -> new OtherVenue(
                        lowerCase(name),
                        ALL.stream()
                                .filter(venue -> plain.startsWith(venue.name() + '-'))
                                .max(Comparator.comparingInt(
                                        venue -> venue.name().length()))
                                .orElse(null)));
    }

    /**
     * The venue to file something under, when the user has named one and its format suggests another. A file that is
     * plainly another exchange's stays there, so that one option can serve a mixed list of files.
     */
    public static Venue chosen(String name, Venue suggested) {
        return find(name)
                .map(venue -> exchangeOf(venue).equals(exchangeOf(suggested)) ? venue : suggested)
                .orElseGet(() -> new OtherVenue(lowerCase(name), suggested));
    }

    /** What its venue's naming rules say of an instrument. */
    public static InstrumentSpec describe(Instrument instrument) {
        return named(instrument.venue()).describe(instrument);
    }

    /** The live feeds that {@link Source#SETTING} names. Every venue's settings are checked, named or not. */
    public static List<TradeFeed> feeds(Settings settings) {
        Map<String, TradeFeed> feeds = new LinkedHashMap<>();
        ALL.forEach(venue -> venue.feed(settings).ifPresent(feed -> feeds.put(venue.name(), feed)));
        requireLive(settings);
        return Source.venues(settings).stream()
                .map(name -> requireNonNull(feeds.get(name)))
                .toList();
    }

    /** Every name that {@link Source#SETTING} can hold. */
    public static List<String> sources() {
        Settings defaults = new Settings(Map.of());
        Stream<String> live = ALL.stream()
                .filter(venue -> venue.feed(defaults).isPresent())
                .map(Venue::name)
                .sorted();
        return Stream.concat(live, Stream.of("newsapi", "rss", "fred")).toList();
    }

    /** Refuses a name in {@link Source#SETTING} that is no source. */
    public static void requireLive(Settings settings) {
        List<String> sources = sources();
        for (String name : Source.venues(settings)) {
            if (!sources.contains(name)) {
                throw new SettingException(
                        Source.SETTING + " is " + RefusedException.quote(settings.text(Source.SETTING, name))
                                + "; it must be none, or some of " + String.join(", ", sources));
            }
        }
    }

    private static String exchangeOf(Venue venue) {
        return venue.name().split("-", 2)[0];
    }

    private static String plain(String name) {
        return lowerCase(name).replace('_', '-');
    }

    private static String lowerCase(String name) {
        return name.strip().toLowerCase(Locale.ROOT);
    }
}
