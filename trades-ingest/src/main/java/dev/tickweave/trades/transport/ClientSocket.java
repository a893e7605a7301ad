package dev.tickweave.trades.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tickweave.core.json.Json;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.time.Micros;
import dev.tickweave.trades.feed.Socket;
import dev.tickweave.venues.protocol.VenueException;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.TextWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.undertow.websockets.UndertowSession;
import jakarta.websocket.CloseReason;
import jakarta.websocket.Endpoint;
import jakarta.websocket.EndpointConfig;
import jakarta.websocket.MessageHandler;
import jakarta.websocket.Session;
import java.nio.ByteBuffer;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * A socket of Quarkus's WebSocket client. The standard API cannot pause reading and hides pings, so this also uses the
 * channel beneath it.
 */
final class ClientSocket extends Endpoint implements Socket {
    /** About 120,000 of Binance's frames. */
    private static final long BUFFER_BYTES = 32L * 1024 * 1024;

    private final Clock clock;
    private final FrameBuffer buffer = new FrameBuffer(BUFFER_BYTES, this::setReading);
    private final StringBuilder fragments = new StringBuilder();
    private final AtomicReference<@Nullable String> closedBecause = new AtomicReference<>();
    private volatile @Nullable Channel channel;
    private volatile long heardMicros;

    ClientSocket(Clock clock) {
        this.clock = clock;
    }

    @Override
    public void onOpen(Session session, EndpointConfig config) {
        Channel opened = ((UndertowSession) session).getChannel();
        channel = opened;
        opened.pipeline().addFirst(new ChannelInboundHandlerAdapter() {
            @Override
            public void channelRead(ChannelHandlerContext context, Object bytes) {
                heardMicros = Micros.now(clock);
                context.fireChannelRead(bytes);
            }
        });
        // In parts, because the client would join an endless message without limit.
        session.addMessageHandler(String.class, (MessageHandler.Partial<String>) this::receive);
        session.addMessageHandler(ByteBuffer.class, (MessageHandler.Partial<ByteBuffer>)
                (bytes, last) -> receive(UTF_8.decode(bytes).toString(), last));
        if (closedBecause() != null) {
            // The dialer gave up before the server answered.
            close();
        }
    }

    @Override
    public void onClose(Session session, CloseReason reason) {
        String phrase = reason.getReasonPhrase();
        end("the socket was closed"
                + (phrase == null || phrase.isBlank() ? "" : ": " + RefusedException.quote(phrase)));
    }

    @Override
    public void onError(Session session, Throwable failure) {
        end("the socket failed: " + VenueException.describe(failure));
    }

    @Override
    public @Nullable Frame poll(Duration wait) throws InterruptedException {
        return buffer.poll(wait);
    }

    @Override
    public void send(String text) {
        var unused = requireNonNull(channel).writeAndFlush(new TextWebSocketFrame(text));
    }

    @Override
    public void ping() {
        var unused = requireNonNull(channel).writeAndFlush(new PingWebSocketFrame());
    }

    @Override
    public long heardMicros() {
        return heardMicros;
    }

    @Override
    public @Nullable String closedBecause() {
        return closedBecause.get();
    }

    @Override
    public void close() {
        end("we closed the socket");
    }

    private void receive(String part, boolean last) {
        if (closedBecause() != null) {
            return;
        }
        if (last && fragments.isEmpty()) {
            buffer.add(new Frame(part, Micros.now(clock)));
            return;
        }
        fragments.append(part);
        boolean tooLong = fragments.length() > Json.MAX_RECORD_BYTES;
        if (last || tooLong) {
            // The parser refuses one that is too long, which leaves a dead letter.
            buffer.add(new Frame(fragments.toString(), Micros.now(clock)));
            fragments.setLength(0);
        }
        if (tooLong && !last) {
            end("a message is longer than " + Json.MAX_RECORD_BYTES + " characters");
        }
    }

    private void setReading(boolean reading) {
        requireNonNull(channel).config().setAutoRead(reading);
    }

    /** Says goodbye but waits for no answer, which a dead peer would never give. */
    private void end(String reason) {
        closedBecause.compareAndSet(null, reason);
        Channel open = channel;
        if (open != null && open.isOpen()) {
            var unusedWrite = open.writeAndFlush(new CloseWebSocketFrame(WebSocketCloseStatus.NORMAL_CLOSURE));
            var unusedClose = open.close();
        }
    }
}
