package dev.tickweave.trades.feed;

import dev.tickweave.core.time.Micros;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.time.Clock;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** A real socket that needs no Quarkus. */
final class JdkSocket implements Socket, WebSocket.Listener {
    private final BlockingQueue<Frame> frames = new LinkedBlockingQueue<>();
    private final StringBuilder partial = new StringBuilder();
    private final WebSocket socket;
    private volatile long heardMicros;
    private volatile String closedBecause;

    JdkSocket(HttpClient client, URI url) throws Dialer.Failure {
        try {
            socket = client.newWebSocketBuilder().buildAsync(url, this).join();
        } catch (CompletionException e) {
            int status = e.getCause() instanceof WebSocketHandshakeException refusal
                    ? refusal.getResponse().statusCode()
                    : 0;
            throw new Dialer.Failure("HTTP " + status, status, null);
        }
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
        heardMicros = Micros.now(Clock.systemUTC());
        partial.append(text);
        if (last) {
            frames.add(new Frame(partial.toString(), heardMicros));
            partial.setLength(0);
        }
        return WebSocket.Listener.super.onText(from, text, last);
    }

    @Override
    public CompletionStage<?> onClose(WebSocket from, int status, String reason) {
        closedBecause = "closed";
        return null;
    }

    @Override
    public void onError(WebSocket from, Throwable error) {
        closedBecause = "cut";
    }

    @Override
    public Frame poll(Duration wait) throws InterruptedException {
        return frames.poll(wait.toMillis(), TimeUnit.MILLISECONDS);
    }

    @Override
    public void send(String text) {
        socket.sendText(text, true).exceptionally(failure -> socket).join();
    }

    @Override
    public void ping() {}

    @Override
    public long heardMicros() {
        return heardMicros;
    }

    @Override
    public String closedBecause() {
        return closedBecause;
    }

    @Override
    public void close() {
        socket.abort();
    }
}
