package dev.tickweave.simulator;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import java.time.Duration;
import java.util.function.Supplier;

/** An HTTP server on a free loopback port. Its one event loop runs every request, timer and {@link #call}. */
public final class LoopbackServer implements AutoCloseable {
    private static final String HOST = "127.0.0.1";
    private static final int LONGEST_REQUEST_LINE = 16 * 1024;

    private final Vertx vertx = Vertx.vertx(new VertxOptions()
            .setEventLoopPoolSize(1)
            .setUseDaemonThread(true)
            .setMaxEventLoopExecuteTime(Long.MAX_VALUE)
            .setFileSystemOptions(
                    new FileSystemOptions().setFileCachingEnabled(false).setClassPathResolvingEnabled(false)));
    private final Context context = vertx.getOrCreateContext();
    private final Thread eventLoop;
    private final int port;

    public LoopbackServer(Handler<HttpServerRequest> requests) {
        eventLoop = handOver(Thread::currentThread);
        HttpServerOptions options = new HttpServerOptions()
                .setMaxInitialLineLength(LONGEST_REQUEST_LINE)
                .setPerMessageWebSocketCompressionSupported(false)
                .setPerFrameWebSocketCompressionSupported(false);
        port = join(call(() ->
                        vertx.createHttpServer(options).requestHandler(requests).listen(0, HOST)))
                .actualPort();
    }

    public String url(String scheme) {
        return scheme + "://" + HOST + ":" + port;
    }

    /** Runs a task on the event loop and waits for its result. */
    public <T> T call(Supplier<T> task) {
        return Thread.currentThread().equals(eventLoop) ? task.get() : handOver(task);
    }

    private <T> T handOver(Supplier<T> task) {
        Promise<T> result = Promise.promise();
        context.runOnContext(ignored -> {
            try {
                result.complete(task.get());
            } catch (RuntimeException e) {
                result.fail(e);
            }
        });
        return join(result.future());
    }

    public void run(Runnable task) {
        call(() -> {
            task.run();
            return true;
        });
    }

    public void after(Duration delay, Runnable task) {
        call(() -> vertx.setTimer(delay.toMillis(), timer -> task.run()));
    }

    public void every(Duration interval, Runnable task) {
        call(() -> vertx.setPeriodic(interval.toMillis(), timer -> task.run()));
    }

    @Override
    public void close() {
        join(vertx.close());
    }

    private static <T> T join(Future<T> future) {
        return future.toCompletionStage().toCompletableFuture().join();
    }
}
