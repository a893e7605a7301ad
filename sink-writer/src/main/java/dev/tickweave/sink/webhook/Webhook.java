package dev.tickweave.sink.webhook;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.alert.WebhookPost;
import dev.tickweave.core.settings.stores.WebhookSettings;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.sink.http.Endpoint;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Posts one alert at a time, and keeps to any pause that the receiver asks for. */
final class Webhook {
    private static final Duration PATIENCE = Duration.ofSeconds(15);
    private static final long LONGEST_PAUSE_SECONDS = 3_600;
    /** These fault the one request. Any other status, such as 401 or 404, faults the receiver or its address. */
    private static final Set<Integer> NEVER_ACCEPTED = Set.of(400, 413, 422);

    /** The webhook is deleted or its token is wrong. Discord restricts an address that keeps trying. */
    private static final Set<Integer> GONE_FROM_DISCORD = Set.of(401, 404);

    private final WebhookSettings settings;
    private final Clock clock;
    private final Endpoint endpoint;
    private final Consumer<Duration> waiter;
    private final Duration gap;
    private Instant nextTurn = Instant.EPOCH;
    private Instant pausedUntil = Instant.MIN;
    private String pausedBecause = "";

    Webhook(WebhookSettings settings, Clock clock, Consumer<Duration> waiter) {
        this.waiter = waiter;
        this.gap = settings.form() == WebhookSettings.Form.TELEGRAM ? Telegram.gap(settings.chatId()) : Duration.ZERO;
        this.settings = settings;
        this.clock = clock;
        this.endpoint = new Endpoint(settings.toString(), PATIENCE);
    }

    /** Returns the reason if the receiver will never take this alert, and throws if it may do so later. */
    Optional<String> post(ObjectNode alert) {
        if (clock.instant().isBefore(pausedUntil)) {
            throw new StoreException(pausedBecause);
        }
        Endpoint.Reply reply = send(alert);
        if (reply.isSuccess()) {
            return Optional.empty();
        }
        // The reply's body is left out, since error pages tend to repeat the address.
        String answer = settings + " answered HTTP " + reply.status();
        boolean telegram = settings.form() == WebhookSettings.Form.TELEGRAM;
        if (telegram && Telegram.faultsTheChat(reply.body())) {
            throw new StoreException(answer + ", as the bot cannot write to that chat. Check its chat_id.");
        }
        if (NEVER_ACCEPTED.contains(reply.status())) {
            return Optional.of(answer);
        }
        if (settings.form() == WebhookSettings.Form.DISCORD && GONE_FROM_DISCORD.contains(reply.status())) {
            pausedUntil = Instant.MAX;
            pausedBecause = answer + ", so it is not asked again. Give " + WebhookSettings.urlVariable(settings.name())
                    + " a live webhook, and restart.";
            throw new StoreException(pausedBecause);
        }
        reply.retryAfter()
                .or(() -> telegram ? Telegram.retryAfter(reply.body()) : Optional.empty())
                .filter(seconds -> seconds.matches("\\d{1,9}(\\.\\d+)?"))
                .ifPresent(seconds -> {
                    pausedUntil = clock.instant().plusSeconds(Math.min(LONGEST_PAUSE_SECONDS, (long)
                            Math.ceil(Double.parseDouble(seconds))));
                    pausedBecause = answer;
                });
        throw new StoreException(answer);
    }

    private Endpoint.Reply send(ObjectNode alert) {
        Duration early = Duration.between(clock.instant(), nextTurn);
        if (early.compareTo(Duration.ZERO) > 0) {
            // A clock that was set back must not make the wait longer.
            waiter.accept(early.compareTo(gap) < 0 ? early : gap);
        }
        WebhookPost post = WebhookPost.of(alert, settings, clock.instant());
        Endpoint.Reply reply = endpoint.send(
                "POST", post.address(), post.headers(), post.body().getBytes(UTF_8));
        nextTurn = clock.instant().plus(gap);
        return reply;
    }

    static void sleep(Duration length) {
        try {
            Thread.sleep(length.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new StoreException("Stopped while waiting to post an alert", e);
        }
    }
}
