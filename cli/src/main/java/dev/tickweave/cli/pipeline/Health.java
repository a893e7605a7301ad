package dev.tickweave.cli.pipeline;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.settings.DatabaseUrl;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.dashboard.HealthFile;
import dev.tickweave.embedded.Folders;
import dev.tickweave.lake.LakeSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Watches a pipeline's processes and its disk, and keeps what is wrong in health.json. For one thread. */
final class Health implements AutoCloseable {
    private static final String LIMIT = "TICKWEAVE_STALL_LIMIT";
    private static final Duration USUAL_LIMIT = Duration.ofSeconds(45);
    private static final Duration SHORTEST_LIMIT = Duration.ofSeconds(10);
    private static final Duration INTERVAL = Duration.ofSeconds(1);

    private final StageSettings stages;
    private final Terminal terminal;
    private final Duration limit;
    private final Duration lakeInterval;
    private final DiskSpace disk;
    private final Path file;
    private final Map<String, Watchdog> watchdogs = new ConcurrentSkipListMap<>();
    private @Nullable Probes probes;
    private @Nullable Map<String, String> published;
    private BooleanSupplier due = () -> true;

    Health(RunPlan plan, StageSettings stages, Terminal terminal) {
        Settings settings = plan.settings();
        this.stages = stages;
        this.terminal = terminal;
        this.limit = settings.duration(LIMIT, USUAL_LIMIT);
        if (limit.compareTo(SHORTEST_LIMIT) < 0) {
            throw new SettingException(LIMIT + " must be at least " + SHORTEST_LIMIT.toSeconds() + "s");
        }
        this.lakeInterval = LakeSettings.from(settings).commitInterval();
        this.disk = DiskSpace.of(plan.folder(), settings);
        this.file = HealthFile.in(plan.folder().path());
    }

    void watchServer(String name, Supervised server, String postgresAddress) {
        Supplier<Pulse> probe = name.equals(Servers.KAFKA)
                ? probes()::broker
                : () -> Probes.database(DatabaseUrl.parse(postgresAddress));
        watch(name, server, probe, new Vitals(limit, /* startIsBounded= */ false));
    }

    void watchStage(StageKind kind, Supervised stage) {
        Probes shared = probes();
        StageClient client = stages.client(kind);
        watch(
                kind.label(),
                stage,
                () -> shared.stage(kind, client, lakeInterval),
                new Vitals(limit, /* startIsBounded= */ true));
    }

    /** Throws a {@link Failure} if the disk is full. Call it often. */
    void check() {
        if (due.getAsBoolean()) {
            due = Waiting.elapsed(INTERVAL);
            disk.require();
            publish();
        }
    }

    /** A full disk is the cause of whatever else goes wrong, so it takes that failure's place. */
    RuntimeException explain(RuntimeException failure) {
        return disk.shortage().<RuntimeException>map(full -> full).orElse(failure);
    }

    @Override
    public void close() {
        watchdogs.values().forEach(Watchdog::close);
        if (probes != null) {
            probes.close();
        }
        // It is read only beside run.json, so one that is left does no harm.
        boolean unused = file.toFile().delete();
    }

    private void watch(String name, Supervised process, Supplier<Pulse> probe, Vitals vitals) {
        Watchdog watchdog = new Watchdog(name, process, probe, vitals, terminal);
        Optional.ofNullable(watchdogs.put(name, watchdog)).ifPresent(Watchdog::close);
        watchdog.start();
    }

    private Probes probes() {
        if (probes == null) {
            probes = new Probes(stages.kafka());
        }
        return probes;
    }

    private void publish() {
        Map<String, String> troubles = new TreeMap<>();
        watchdogs.forEach((name, watchdog) -> watchdog.trouble().ifPresent(what -> troubles.put(name, what)));
        if (!troubles.equals(published)) {
            published = troubles;
            try {
                Folders.writePrivate(file, HealthFile.text(troubles));
            } catch (IOException e) {
                terminal.say(file + " is out of date, because it cannot be written: " + e.getMessage());
            }
        }
    }
}
