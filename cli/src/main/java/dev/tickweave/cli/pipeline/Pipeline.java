package dev.tickweave.cli.pipeline;

import static java.util.Objects.requireNonNull;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.StopRequest;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.rules.alerts.custom.RuleFile;
import dev.tickweave.rules.rollups.declaration.DeclarationLog;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * The servers and stages of one data folder. A command calls {@link #startServers}, {@link #startStages} and {@link
 * #awaitReady}, then {@link #serve} or {@link #finish}. Each wait ends early, by throwing, on Ctrl-C or when a process
 * cannot be kept running. Closing it leaves no process behind.
 */
public final class Pipeline implements PipelineSession {
    private static final Duration READY_PATIENCE = Duration.ofMinutes(2);
    private static final Duration READY_POLL = Duration.ofMillis(150);
    private static final Duration DRAIN_PATIENCE = Duration.ofSeconds(30);

    private final DataFolder folder;
    private final Terminal terminal;
    private final StopRequest stop;
    private final Closeable claim;
    private final Servers servers;
    private final StageSettings stageSettings;
    private final Health health;
    private final Instant started = Instant.now();
    private final Map<StageKind, Programs.Program> programs = new EnumMap<>(StageKind.class);
    private final Map<String, Supervised> runningServers = new ConcurrentSkipListMap<>();
    private final Map<StageKind, Supervised> stages = new ConcurrentSkipListMap<>();
    private final Waiting waiting = new Waiting(this::throwIfStoppedOrBroken);
    private final EditWatch edits;
    private @Nullable Waker waker;
    private boolean published;
    private boolean closed;

    private Pipeline(RunPlan plan, Terminal terminal, StopRequest stop, Closeable claim) throws IOException {
        this.folder = plan.folder();
        this.terminal = terminal;
        this.stop = stop;
        this.claim = claim;
        Programs installed = new Programs(plan.home(), plan.length(), plan.settings());
        this.servers = new Servers(plan, installed, terminal);
        this.stageSettings = new StageSettings(plan, servers);
        this.health = new Health(plan, stageSettings, terminal);
        for (StageKind stage : plan.stages()) {
            programs.put(stage, installed.of(stage));
        }
        Settings stored = requireNonNull(stageSettings.settings().get(StageKind.SINK_WRITER));
        this.edits = new EditWatch(new Writers(), new EditRun(folder, stored, stageSettings.kafka(), terminal));
    }

    /** Claims the folder and checks every setting and port. Starts nothing. */
    public static Pipeline prepare(RunPlan plan, Terminal terminal, StopRequest stop) throws IOException {
        DiskSpace.of(plan.folder(), plan.settings()).require();
        Closeable claim = plan.folder().claim(plan.simulated());
        try {
            return new Pipeline(plan, terminal, stop, claim);
        } catch (IOException | RuntimeException e) {
            claim.close();
            throw e;
        }
    }

    @Override
    public boolean isAttached() {
        return false;
    }

    @Override
    public Settings settings() {
        return requireNonNull(stageSettings.settings().get(StageKind.SINK_WRITER));
    }

    @Override
    public KafkaSettings kafka() {
        return stageSettings.kafka();
    }

    @Override
    public void startServers() {
        stop.listen();
        terminal.say("Starting in " + folder.path());
        servers.embedded()
                .forEach((name, server) -> health.watchServer(
                        name, launch(runningServers, name, name, server), servers.postgresAddress()));
        waiting.until(servers::haveStarted);
        run(() -> TopicSetup.ensureBuiltIn(kafka()));
        run(() -> new DeclarationLog(kafka()).register(stageSettings.declarations(), terminal::say));
    }

    @Override
    public void startStages() {
        programs.keySet().stream()
                .filter(stage -> !stage.consumes() && stage != StageKind.FORECASTER)
                .forEach(this::startStage);
        resumeWriters();
        stageSettings.idleExit().ifPresent(idleExit -> {
            waker = new Waker(
                    new PendingWork(kafka(), stageSettings.declarations().topics()), idleExit, stages);
            waker.start();
        });
    }

    @Override
    public void run(Runnable work) {
        try {
            waiting.whileRunning(work);
        } catch (RuntimeException e) {
            throw health.explain(e);
        }
    }

    /** Waits for every stage, then writes run.json. A store that is down must not stop the recording, so this is bounded. */
    @Override
    public void awaitReady() {
        BooleanSupplier late = Waiting.elapsed(READY_PATIENCE);
        stages.forEach((kind, stage) -> waiting.until(() -> {
            Optional<String> whyNot = stage.isIdle()
                    ? Optional.empty()
                    : stageSettings.client(kind).whyNotReady();
            if (whyNot.isPresent() && !late.getAsBoolean()) {
                terminal.progress(() -> "Waiting for " + kind.label());
                Waiting.pause(READY_POLL);
                return false;
            }
            whyNot.ifPresent(why -> terminal.say("Going on, though " + kind.label() + " is not ready: " + why));
            return true;
        }));
        synchronized (this) {
            published = true;
            publish();
        }
    }

    @Override
    public void yieldToEdit() {
        edits.yieldToEdit();
    }

    @Override
    public void finish() {
        resumeWriters();
        run(() -> new Drain(stageSettings, stages, terminal).finish());
    }

    /** Runs until Ctrl-C, or for {@code length}. Then stops the ingesters and stores what they sent. */
    @Override
    public void serve(@Nullable Duration length) {
        new FolderEdits(this, folder, terminal).joinAbandonedArrivals();
        if (stages.values().stream().anyMatch(Supervised::isStopped)) {
            // An edit has stopped the writers, and "Ready" promises that they answer.
            resumeWriters();
            awaitReady();
        }
        edits.attend();
        stageSettings
                .dashboardUrl()
                .ifPresent(url -> terminal.say("Ready. The dashboard is at " + url + "; Ctrl-C stops"));
        ModelWatch models = new ModelWatch(LakeSettings.from(settings()));
        // A stage that crashes now gets more tries, since its broker or store may come back.
        Waiting serving = new Waiting(() -> {
            stop.throwIfMade();
            health.check();
            throwIfAny(failure -> failure.exitCode() == Failure.BAD_USAGE);
            throwIfHopeless();
            edits.check();
            if (!stages.containsKey(StageKind.FORECASTER) && models.hasSeenOne()) {
                startStage(StageKind.FORECASTER);
            }
        });
        try {
            serving.until(length == null ? () -> false : Waiting.elapsed(length));
            terminal.say("Time is up; storing what is left");
        } catch (StopRequest.Stopped e) {
            terminal.say("Stopping; storing what is left");
        }
        settle();
    }

    @Override
    public void close() throws IOException {
        synchronized (this) {
            published = false;
            closed = true;
        }
        if (waker != null) {
            waker.close();
        }
        try (claim;
                edits) {
            health.close();
            Supervised.stop(stages.values());
            Supervised.stop(runningServers.values());
            RunFile.delete(folder);
        }
    }

    private void settle() {
        Supervised.stop(stages.entrySet().stream()
                .filter(stage -> stage.getKey().ingests() || stage.getKey() == StageKind.FORECASTER)
                .map(Map.Entry::getValue)
                .toList());
        if (!edits.stopAttending()) {
            terminal.say("An edit was under way. The next run finishes it, and stores what waits in Kafka");
            return;
        }
        BooleanSupplier late = Waiting.elapsed(DRAIN_PATIENCE);
        Waiting bounded = new Waiting(() -> {
            if (late.getAsBoolean()) {
                throw Failure.ofRun("it took over " + DRAIN_PATIENCE.toSeconds() + " seconds");
            }
        });
        try {
            bounded.whileRunning(() -> {
                Optional.ofNullable(waker).ifPresent(Waker::look);
                new Drain(stageSettings, stages, terminal).settle();
            });
        } catch (Failure | BrokerException | KafkaException e) {
            throw health.explain(Failure.ofRun(
                    "Not everything is stored (" + e.getMessage() + "). The rest waits in Kafka for the next run"));
        }
    }

    private void resumeWriters() {
        run(() -> Waiting.untilInterrupted().until(edits::resume));
    }

    private synchronized void startStage(StageKind stage) {
        Supervised last = stages.get(stage);
        if (!closed && (last == null || last.isStopped())) {
            Settings settings = requireNonNull(stageSettings.settings().get(stage));
            var child = new StageProcess(stage, requireNonNull(programs.get(stage)), settings, folder, terminal);
            health.watchStage(stage, launch(stages, stage, stage.label(), child));
        }
    }

    private void stopStage(StageKind stage) {
        Supervised.stop(Stream.ofNullable(stages.get(stage)).toList());
        publish();
    }

    private <K> Supervised launch(Map<K, Supervised> running, K key, String name, Supervised.Child child) {
        Supervised supervised = new Supervised(name, child, folder.log(name), terminal, this::publish);
        running.put(key, supervised);
        supervised.start();
        return supervised;
    }

    private void throwIfStoppedOrBroken() {
        stop.throwIfMade();
        health.check();
        throwIfAny(failure -> true);
    }

    /** Without an ingester or the dashboard the rest still records, so those are tried for ever. */
    private void throwIfHopeless() {
        Stream<Supervised> consumers = stages.entrySet().stream()
                .filter(stage -> stage.getKey().consumes())
                .map(Map.Entry::getValue);
        throwFirst(Stream.concat(runningServers.values().stream(), consumers)
                .filter(Supervised::isHopeless)
                .flatMap(process -> process.failure().stream()));
    }

    private void throwIfAny(Predicate<Failure> fatal) {
        throwFirst(Stream.concat(runningServers.values().stream(), stages.values().stream())
                .flatMap(process -> process.failure().stream())
                .filter(fatal));
    }

    private void throwFirst(Stream<Failure> failures) {
        Optional<Failure> found = failures.findFirst();
        if (found.isPresent()) {
            throw health.explain(found.get());
        }
    }

    private synchronized void publish() {
        if (!published) {
            return;
        }
        Map<String, Long> serverPids = new LinkedHashMap<>();
        runningServers.forEach((name, server) -> server.pid().ifPresent(pid -> serverPids.put(name, pid)));
        Map<String, RunFile.Stage> listed = new LinkedHashMap<>();
        stages.forEach((kind, stage) -> listed.put(
                kind.label(),
                new RunFile.Stage(
                        stage.pid().orElse(null),
                        stageSettings.client(kind).port(),
                        requireNonNull(programs.get(kind)).isNative())));
        RunFile run = new RunFile(
                ProcessHandle.current().pid(),
                started,
                kafka().bootstrapServers(),
                servers.postgresAddress(),
                stageSettings.dashboardUrl().orElse(null),
                serverPids,
                listed,
                stageSettings.declarations().topics(),
                settings().text(RuleFile.SETTING).orElse(null));
        try {
            run.write(folder);
        } catch (IOException e) {
            terminal.say("run.json in " + folder.path() + " is out of date, because it cannot be written: "
                    + e.getMessage());
        }
    }

    private final class Writers implements EditWatch.Writers {
        @Override
        public void start() {
            startStage(StageKind.ENRICHER);
            startStage(StageKind.SINK_WRITER);
        }

        @Override
        public void stop() {
            stopStage(StageKind.ENRICHER);
            startStage(StageKind.SINK_WRITER);
            new Drain(stageSettings, stages, terminal).store();
            stopStage(StageKind.SINK_WRITER);
        }
    }
}
