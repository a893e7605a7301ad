package dev.tickweave.simulator;

import io.netty.channel.Channel;
import io.netty.handler.flush.FlushConsolidationHandler;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.ServerWebSocket;
import io.vertx.core.http.impl.WebSocketInternal;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;

/** One open socket, and the symbols it has asked for. Owned by the event loop. */
final class Client {
    private static final int FRAMES_PER_FLUSH = 256;

    private final ServerWebSocket socket;
    private final Channel channel;
    private final Set<String> symbols = new LinkedHashSet<>();
    private final Set<String> options = new HashSet<>();
    private boolean silent;
    private boolean stalled;

    Client(ServerWebSocket socket) {
        this.socket = socket;
        // Only the channel can be cut without a closing handshake, or stop answering pings.
        this.channel = ((WebSocketInternal) socket).channelHandlerContext().channel();
        channel.pipeline().addFirst(new FlushConsolidationHandler(FRAMES_PER_FLUSH, true));
    }

    Set<String> symbols() {
        return symbols;
    }

    /** What else it asked for, in the venue's own words: a framing, a time unit or a channel. */
    Set<String> options() {
        return options;
    }

    boolean wantsTradesOf(String symbol) {
        return !silent && !stalled && symbols.contains(symbol);
    }

    boolean isServed() {
        return !silent && !stalled && !symbols.isEmpty();
    }

    void send(String frame) {
        if (!silent) {
            socket.writeTextMessage(frame);
        }
    }

    void ping(String payload) {
        if (!silent) {
            socket.writePing(Buffer.buffer(payload));
        }
    }

    void goSilent() {
        silent = true;
        channel.config().setAutoRead(false);
    }

    void stall() {
        stalled = true;
    }

    void cut() {
        silent = true;
        var unused = channel.close();
    }
}
