package dev.tickweave.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.CodedOutputStream;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.time.Micros;
import io.vertx.core.http.HttpServerRequest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.List;

/** Yahoo's streamer, in both framings. Each trade of a tape goes out as a quote. */
public final class SimulatedYahoo extends SimulatedVenue {
    private static final String ENVELOPE = "envelope";
    private static final int CRYPTOCURRENCY = 41;
    private static final long TURNOVER = 60_000_000_000L;

    public SimulatedYahoo(List<Tape> tapes) {
        super(tapes);
    }

    @Override
    String name() {
        return "yahoo";
    }

    @Override
    void opened(Client client, HttpServerRequest request) {
        if ("2".equals(request.getParam("version"))) {
            client.options().add(ENVELOPE);
        }
    }

    @Override
    void received(Client client, JsonNode message) {
        message.path("subscribe").forEach(symbol -> client.symbols().add(symbol.asText()));
        message.path("unsubscribe").forEach(symbol -> client.symbols().remove(symbol.asText()));
    }

    @Override
    String frame(Trade trade, Client client) {
        String message = Base64.getEncoder().encodeToString(pricingData(trade));
        return client.options().contains(ENVELOPE)
                ? Json.toText(Json.object().put("type", "pricing").put("message", message))
                : message;
    }

    @Override
    void answer(HttpServerRequest request) {
        request.response().setStatusCode(404).end();
    }

    private static byte[] pricingData(Trade trade) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        CodedOutputStream out = CodedOutputStream.newInstance(bytes);
        try {
            out.writeByteArray(1, trade.instrument().symbol().getBytes(UTF_8));
            out.writeFloat(2, trade.price().floatValue());
            out.writeSInt64(3, trade.timeMicros() / Micros.MILLI);
            out.writeByteArray(5, "CCC".getBytes(UTF_8));
            out.writeInt32(6, CRYPTOCURRENCY);
            // As on the real stream, last_size holds the day's turnover.
            out.writeSInt64(22, TURNOVER);
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
