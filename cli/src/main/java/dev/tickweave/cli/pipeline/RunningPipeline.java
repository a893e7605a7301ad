package dev.tickweave.cli.pipeline;

import static java.util.Objects.requireNonNull;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.StopRequest;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.settings.DatabaseUrl;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.embedded.Loopback;
import dev.tickweave.rules.alerts.custom.RuleFile;
import dev.tickweave.rules.rollups.declaration.Declarations;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The pipeline that another command is serving in a folder. That command supervises it, and wakes its idle stages. */
final class RunningPipeline implements PipelineSession {
    private static final Duration START_PATIENCE = Duration.ofMinutes(3);
    private static final Duration POLL = Duration.ofMillis(250);

    /** An idle stage that has work is woken within a second, so one that stays idle for this long has none. */
    private static final Duration WAKING = Duration.ofSeconds(4);

    private final DataFolder folder;
    private final RunFile run;
    private final Terminal terminal;
    private final StopRequest stop;
    private final Settings settings;
    private final KafkaSettings kafka;

    RunningPipeline(RunPlan plan, RunFile run, Terminal terminal, StopRequest stop) {
        this.folder = plan.folder();
        this.run = run;
        this.terminal = terminal;
        this.stop = stop;
        folder.refuseRealRowsInDemo(plan.simulated());
        if (plan.dashboardPort() != null || plan.kafkaPort() != null) {
            throw Failure.ofUsage(folder.path() + " is in use by another tickweave (pid " + run.pid()
                    + "), which serves " + run.dashboard() + ". Leave out --serve and --kafka-port to work beside it");
        }
        Map<String, String> values = new HashMap<>(plan.settings().asMap());
        if (!KafkaSettings.isSet(plan.settings())) {
            values.put(KafkaSettings.BOOTSTRAP, run.kafka());
        }
        if (run.hasEmbeddedDatabase()) {
            values.put(DatabaseUrl.VARIABLE, run.postgres());
        }
        settings = new Settings(values);
        kafka = KafkaSettings.from(settings);
        if (!kafka.bootstrapServers().equals(run.kafka())) {
            throw differs("its broker is " + run.kafka() + ", not " + kafka.bootstrapServers());
        }
        Optional<String> rules = settings.text(RuleFile.SETTING);
        if (rules.isPresent() && !rules.get().equals(run.alertsFile())) {
            throw differs("it does not run the alert rules of " + rules.get());
        }
        for (String topic : Declarations.from(settings).topics()) {
            if (!run.declaredTopics().contains(topic)) {
                throw differs("it does not read the declared topic " + topic);
            }
        }
    }

    /** The run that is serving in this folder, if any. Waits for one that has claimed the folder and is still starting. */
    static Optional<RunFile> find(DataFolder folder, Terminal terminal) throws IOException {
        BooleanSupplier late = Waiting.elapsed(START_PATIENCE);
        while (RunFile.read(folder).isEmpty() && folder.isClaimedElsewhere() && !late.getAsBoolean()) {
            terminal.progress(() -> "Waiting for the other tickweave in " + folder.path());
            Waiting.pause(POLL);
        }
        return RunFile.read(folder).filter(run -> run.dashboard() != null);
    }

    @Override
    public boolean isAttached() {
        return true;
    }

    @Override
    public Settings settings() {
        return settings;
    }

    @Override
    public KafkaSettings kafka() {
        return kafka;
    }

    @Override
    public void startServers() {
        stop.listen();
        terminal.say("Using the pipeline that is running in " + folder.path() + " (pid " + run.pid() + ")");
    }

    @Override
    public void startStages() {}

    @Override
    public void awaitReady() {}

    @Override
    public void run(Runnable work) {
        new Waiting(() -> {
                    stop.throwIfMade();
                    DiskSpace.of(folder, settings).require();
                    current();
                })
                .whileRunning(work);
    }

    @Override
    public void yieldToEdit() {}

    @Override
    public void finish() {
        run(() -> {
            List<String> inputs = new ArrayList<>(run.declaredTopics());
            inputs.add(Topics.TRADES);
            int port =
                    requireNonNull(run.stages().get(StageKind.ENRICHER.label())).port();
            try (Probes probes = new Probes(kafka)) {
                DrainDeadline deadline = DrainDeadline.of(probes, new StageClient(Loopback.HOST, port));
                // Closing windows would also close those of a declared stream that is live.
                new EnricherDrain(kafka).await(inputs, run.declaredTopics().isEmpty(), left -> {
                    deadline.check(left);
                    terminal.progress(() -> "Enriching: " + Terminal.count(left, "record") + " to go");
                });
            }
            store();
        });
    }

    @Override
    public void serve(@Nullable Duration length) {}

    @Override
    public void close() {}

    private void store() {
        BooleanSupplier hasNoWork = Waiting.elapsed(WAKING);
        StoreDeadline deadline = new StoreDeadline();
        while (!Thread.currentThread().isInterrupted()) {
            RunFile.Stage stage = requireNonNull(current().stages().get(StageKind.SINK_WRITER.label()));
            StageClient client = new StageClient(Loopback.HOST, stage.port());
            terminal.progress(() -> "Storing");
            StageClient.Reply reply = client.flush();
            if (reply.isOk() || (stage.pid() == null && hasNoWork.getAsBoolean() && !sinkHasWork())) {
                return;
            }
            deadline.check(reply, client.lag());
            Waiting.pause(POLL);
        }
    }

    private boolean sinkHasWork() {
        try (PendingWork work = new PendingWork(kafka, run.declaredTopics())) {
            return work.hasNewWork(StageKind.SINK_WRITER);
        }
    }

    private RunFile current() {
        return RunFile.read(folder)
                .filter(now -> now.pid() == run.pid())
                .orElseThrow(() -> Failure.ofRun("The pipeline in " + folder.path()
                        + " stopped before everything was stored. Run this command again"));
    }

    private Failure differs(String how) {
        return Failure.ofUsage("The pipeline that is running in " + folder.path() + " has other settings: " + how
                + ". Give both the same, or stop it");
    }
}
