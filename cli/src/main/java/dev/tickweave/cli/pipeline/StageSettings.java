package dev.tickweave.cli.pipeline;

import static java.util.Objects.requireNonNull;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.dashboard.HealthFile;
import dev.tickweave.core.settings.stores.WebhookSettings;
import dev.tickweave.embedded.Loopback;
import dev.tickweave.rules.alerts.custom.AlertRule;
import dev.tickweave.rules.alerts.custom.RuleFile;
import dev.tickweave.rules.rollups.declaration.Declarations;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Each stage's port and variables. Making one checks every setting and port, and starts nothing. */
final class StageSettings {
    private static final String HOST = "TICKWEAVE_HOST";

    private final Map<StageKind, Settings> settings = new EnumMap<>(StageKind.class);
    private final Map<StageKind, StageClient> clients = new EnumMap<>(StageKind.class);
    private final KafkaSettings kafka;
    private final Declarations declarations;

    StageSettings(RunPlan plan, Servers servers) throws IOException {
        Map<String, String> shared = new HashMap<>(plan.settings().asMap());
        shared.putAll(servers.variables());
        shared.put("TICKWEAVE_PARENT_PID", Long.toString(ProcessHandle.current().pid()));
        shared.put("TICKWEAVE_INSTANCE_ID", plan.folder().instanceId());
        shared.put(
                "TICKWEAVE_STATE_DIR",
                plan.folder().path().resolve("state").toAbsolutePath().toString());
        shared.put(
                HealthFile.VARIABLE,
                HealthFile.in(plan.folder().path()).toAbsolutePath().toString());
        kafka = KafkaSettings.from(new Settings(shared));
        declarations = Declarations.from(new Settings(shared));
        if (plan.stages().stream().anyMatch(StageKind::ingests)) {
            requireDestinations(new Settings(shared));
        }
        if (plan.kafkaPort() != null) {
            requireFree(Loopback.HOST, plan.kafkaPort(), "--kafka-port");
        }
        for (StageKind stage : plan.stages()) {
            // Only the dashboard is for other machines, and only if the user says so.
            Integer chosen = stage == StageKind.DASHBOARD ? plan.dashboardPort() : null;
            String host = chosen == null ? Loopback.HOST : plan.settings().text(HOST, Loopback.HOST);
            int port = chosen == null || chosen == 0 ? Loopback.freePort() : chosen;
            requireFree(host, port, "--port");
            shared.putAll(Map.of(HOST, host, "PORT", Integer.toString(port)));
            Settings own = new Settings(shared);
            stage.check(own);
            settings.put(stage, own);
            clients.put(stage, new StageClient(reachable(host), port));
        }
    }

    KafkaSettings kafka() {
        return kafka;
    }

    Declarations declarations() {
        return declarations;
    }

    Map<StageKind, Settings> settings() {
        return settings;
    }

    Optional<Duration> idleExit() {
        return requireNonNull(settings.get(StageKind.ENRICHER)).duration("TICKWEAVE_IDLE_EXIT");
    }

    StageClient client(StageKind stage) {
        return requireNonNull(clients.get(stage));
    }

    Optional<String> dashboardUrl() {
        return Optional.ofNullable(clients.get(StageKind.DASHBOARD))
                .map(client -> "http://" + client.host() + ":" + client.port());
    }

    /** Only what is recorded live is delivered, so a replay needs none of them. */
    private static void requireDestinations(Settings settings) {
        for (AlertRule rule : RuleFile.from(settings).rules()) {
            String name = rule.destination();
            if (name != null && WebhookSettings.named(name, settings).isEmpty()) {
                throw Failure.ofUsage("The rule " + rule.name() + " sends to " + name + ", but "
                        + WebhookSettings.urlVariable(name) + " is not set");
            }
        }
    }

    private static String reachable(String host) {
        if (host.equals("0.0.0.0") || host.equals("::")) {
            return Loopback.HOST;
        }
        return host.contains(":") ? "[" + host + "]" : host;
    }

    private static void requireFree(String host, int port, String option) {
        if (!Loopback.isFree(host, port)) {
            throw Failure.ofUsage("Port " + port + " on " + host + " is busy or not allowed. Give another " + option);
        }
    }
}
