package dev.tickweave.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.alert.Alert;
import dev.tickweave.core.alert.WebhookPost;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.json.StableId;
import dev.tickweave.core.settings.stores.WebhookSettings;
import dev.tickweave.core.time.Micros;
import java.io.IOException;
import java.io.InputStream;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "send",
        header = "Send a test message to each webhook",
        description = "It is formed and signed as an alert is. Needs no running pipeline, and stores nothing.")
final class AlertsSendCommand extends Subcommand {
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    @Option(names = "--to", paramLabel = "NAME", description = "Only to the webhook of this name")
    private @Nullable String name;

    @Override
    void run() {
        List<WebhookSettings> webhooks = WebhookSettings.all(settings()).stream()
                .filter(webhook -> name == null || name.equalsIgnoreCase(webhook.name()))
                .toList();
        if (webhooks.isEmpty()) {
            throw Failure.ofUsage(WebhookSettings.urlVariable(Objects.toString(name, ""))
                    + " is not set, so there is nowhere to send it. See docs/webhook.md");
        }
        List<String> failures = new ArrayList<>();
        for (WebhookSettings webhook : webhooks) {
            send(webhook)
                    .ifPresentOrElse(
                            problem -> failures.add(
                                    webhook + " " + problem + ". Check " + WebhookSettings.urlVariable(webhook.name())),
                            () -> terminal().print(webhook + " took the message"));
        }
        if (!failures.isEmpty()) {
            throw Failure.ofRun(String.join(". ", failures));
        }
    }

    /** What went wrong, in words that hold neither the address nor the reply, which may repeat it. */
    private static Optional<String> send(WebhookSettings webhook) {
        Instant now = Instant.now();
        ObjectNode evidence = Json.object().put("summary", "This is a test. Your alerts will arrive like this one.");
        evidence.putArray("headlines");
        Alert alert = new Alert(
                StableId.of("test", now), "test", null, "Tickweave", null, 0, 0, Micros.of(now), evidence, true);
        WebhookPost post = WebhookPost.of(Json.readObject(alert.toJson()), webhook, now);
        HttpRequest.Builder request = HttpRequest.newBuilder(post.address())
                .timeout(PATIENCE)
                .version(HttpClient.Version.HTTP_1_1)
                .header("User-Agent", "tickweave")
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(post.body()));
        post.headers().forEach(request::header);
        try {
            HttpResponse<InputStream> reply =
                    HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
            reply.body().close();
            return reply.statusCode() / 100 == 2
                    ? Optional.empty()
                    : Optional.of("answered HTTP " + reply.statusCode());
        } catch (IOException e) {
            return Optional.of("gave no answer (" + e.getClass().getSimpleName() + ")");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.of("was not waited for");
        }
    }
}
