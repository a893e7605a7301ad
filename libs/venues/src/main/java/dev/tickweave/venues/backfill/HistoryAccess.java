package dev.tickweave.venues.backfill;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.venues.protocol.Hosts;
import dev.tickweave.venues.protocol.Http;
import dev.tickweave.venues.protocol.RestApi;
import dev.tickweave.venues.protocol.SourceHealth;
import dev.tickweave.venues.protocol.VenueException;
import java.net.URI;
import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * How a venue's history is reached. Setting any address of a venue turns off the public defaults of the others, since
 * the user may mean another exchange that speaks the same protocol.
 *
 * @param notices hears what the user should know, such as a move to another host
 */
public record HistoryAccess(Settings settings, Http http, Clock clock, Consumer<String> notices) {
    private static final String SOCKET = "WS_URL";
    private static final String REST = "REST_URL";
    private static final String ARCHIVE = "ARCHIVE_URL";

    /** Without an address, each request fails for good and names the setting. */
    public RestApi rest(String venue, Hosts hosts) {
        SourceHealth health = new SourceHealth(
                venue, clock, status -> Optional.ofNullable(status.detail()).ifPresent(notices));
        if (isSet(venue, REST) || usesDefaults(venue)) {
            return new RestApi(hosts, http, health, clock);
        }
        Http refusing = (url, headers) -> {
            throw VenueException.permanent(Hosts.variable(venue, isSet(venue, SOCKET) ? SOCKET : ARCHIVE)
                    + " is set, but " + Hosts.variable(venue, REST) + " is not");
        };
        return new RestApi(
                Hosts.from(new Settings(Map.of()), venue, Hosts.Addresses.of("ws://unset", "http://unset")),
                refusing,
                health,
                clock);
    }

    public Optional<URI> archive(String venue, String publicAddress) {
        return settings.url(Hosts.variable(venue, ARCHIVE), "https", "http")
                .or(() -> usesDefaults(venue) ? Optional.of(URI.create(publicAddress)) : Optional.empty());
    }

    private boolean usesDefaults(String venue) {
        return Stream.of(SOCKET, REST, ARCHIVE).noneMatch(suffix -> isSet(venue, suffix));
    }

    private boolean isSet(String venue, String suffix) {
        return settings.text(Hosts.variable(venue, suffix)).isPresent();
    }
}
