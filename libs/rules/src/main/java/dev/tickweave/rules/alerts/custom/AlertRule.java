package dev.tickweave.rules.alerts.custom;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.alert.Alert;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Instrument;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One rule of the file. A null venue or symbol stands for any. */
public final class AlertRule {
    /** What makes a rule be judged. Of those that its parts ask for, the first in this order counts. */
    public enum Trigger {
        TICK,
        LIQUIDATION,
        FUNDING,
        RELEASE,
        HEADLINE
    }

    private final String name;
    private final @Nullable String venue;
    private final @Nullable String symbol;
    private final List<RulePart> parts;
    private final long quietMicros;
    private final @Nullable String destination;
    private final Trigger trigger;

    AlertRule(
            String name,
            @Nullable String venue,
            @Nullable String symbol,
            List<RulePart> parts,
            long quietMicros,
            @Nullable String destination) {
        this.name = name;
        this.venue = venue;
        this.symbol = symbol;
        this.parts = List.copyOf(parts);
        this.quietMicros = quietMicros;
        this.destination = destination;
        this.trigger =
                parts.stream().map(RulePart::trigger).sorted().findFirst().orElseThrow();
    }

    public String name() {
        return name;
    }

    public @Nullable String symbol() {
        return symbol;
    }

    public @Nullable String destination() {
        return destination;
    }

    public Trigger trigger() {
        return trigger;
    }

    /** Whether it is judged for each instrument, and not once for each headline or release. */
    public boolean isOfMarket() {
        return trigger != Trigger.RELEASE && trigger != Trigger.HEADLINE;
    }

    public boolean names(Instrument instrument) {
        return (symbol == null || symbol.equals(instrument.symbol()))
                && (venue == null || venue.equals(instrument.venue()));
    }

    public boolean needs(Trigger input) {
        return parts.stream().anyMatch(part -> part.trigger() == input);
    }

    public boolean needsForecasts() {
        return parts.stream().anyMatch(BandPart.class::isInstance);
    }

    /** The macro series that it follows, if any. */
    public Optional<String> series() {
        return parts.stream()
                .filter(MacroPart.class::isInstance)
                .map(part -> ((MacroPart) part).series())
                .findFirst();
    }

    List<RulePart> parts() {
        return parts;
    }

    long quietMicros() {
        return quietMicros;
    }

    /** The evidence of an alert, apart from its {@code headlines}. */
    ObjectNode evidence(String subject, List<PartEvidence> found) {
        ObjectNode evidence = Json.object()
                .put(
                        "summary",
                        subject + found.stream().map(PartEvidence::words).collect(Collectors.joining(", ")));
        found.forEach(part -> evidence.set(part.key(), part.figures()));
        return destination == null ? evidence : evidence.put(Alert.DESTINATION, destination);
    }
}
