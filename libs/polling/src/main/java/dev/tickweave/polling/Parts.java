package dev.tickweave.polling;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;

/** What came of a source's feeds or series, tried side by side so that one failing or hanging never stops another. */
public record Parts<R>(List<R> results, List<PollFailure> failures) {
    private static final int AT_ONCE = 6;

    /** Runs {@code action} on each part. A failure is put down under the part's {@code name}. */
    public static <P, R> Parts<R> attempt(List<P> parts, Function<P, String> name, Function<P, R> action) {
        ExecutorService threads = Executors.newFixedThreadPool(AT_ONCE, Polling::daemon);
        try {
            List<CompletableFuture<R>> running = parts.stream()
                    .map(part -> CompletableFuture.supplyAsync(() -> action.apply(part), threads))
                    .toList();
            List<R> results = new ArrayList<>();
            List<PollFailure> failures = new ArrayList<>();
            for (int i = 0; i < parts.size(); i++) {
                try {
                    results.add(running.get(i).join());
                } catch (CompletionException e) {
                    PollFailure failure = Polling.explain(requireNonNull(e.getCause()));
                    failures.add(new PollFailure(failure.kind(), name.apply(parts.get(i)) + ": " + failure.reason()));
                }
            }
            return new Parts<>(results, failures);
        } finally {
            threads.shutdown();
        }
    }
}
