package dev.tickweave.trades.transport;

import dev.tickweave.trades.feed.Dialer;
import dev.tickweave.trades.feed.Socket;
import dev.tickweave.venues.protocol.Hosts;
import dev.tickweave.venues.protocol.Http;
import dev.tickweave.venues.protocol.VenueException;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.websocketx.WebSocketClientHandshakeException;
import jakarta.websocket.ClientEndpointConfig;
import jakarta.websocket.ContainerProvider;
import jakarta.websocket.DeploymentException;
import jakarta.websocket.WebSocketContainer;
import java.io.IOException;
import java.net.URI;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeoutException;

/** Opens sockets with Quarkus's WebSocket client. */
public final class ClientDialer implements Dialer {
    private final WebSocketContainer container = ContainerProvider.getWebSocketContainer();
    private final Clock clock;

    public ClientDialer(Clock clock) {
        this.clock = clock;
        HostCheckingTls.install();
    }

    @Override
    public Socket dial(URI url) throws Failure {
        ClientSocket socket = new ClientSocket(clock);
        try {
            container.connectToServer(
                    socket,
                    ClientEndpointConfig.Builder.create()
                            .configurator(new Headers())
                            .build(),
                    url);
            return socket;
        } catch (IOException | DeploymentException e) {
            socket.close();
            throw explain(e);
        }
    }

    private static Failure explain(Exception failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof WebSocketClientHandshakeException handshake && handshake.response() != null) {
                HttpResponse reply = handshake.response();
                int status = reply.status().code();
                String reason = status == Hosts.REGION_BARRED ? "it refuses this region (HTTP 451)" : "HTTP " + status;
                return new Failure(reason, status, reply.headers().get("Retry-After"));
            }
            if (cause instanceof TimeoutException) {
                return new Failure("it did not answer in time", 0, null);
            }
        }
        return new Failure(VenueException.describe(failure), 0, null);
    }

    private static final class Headers extends ClientEndpointConfig.Configurator {
        @Override
        public void beforeRequest(Map<String, List<String>> headers) {
            // The client sends its empty lists of subprotocols and extensions, which strict servers refuse.
            headers.values().removeIf(values -> values.stream().allMatch(String::isEmpty));
            headers.put("User-Agent", List.of(Http.USER_AGENT));
        }
    }
}
