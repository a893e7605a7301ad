package dev.tickweave.cli.pipeline;

import static java.util.Objects.requireNonNull;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Waits until all that is now in the input topics has been committed to every store. */
final class Drain {
    private static final Duration RETRY = Duration.ofMillis(250);

    private final StageSettings stageSettings;
    private final Map<StageKind, Supervised> stages;
    private final Terminal terminal;

    Drain(StageSettings stageSettings, Map<StageKind, Supervised> stages, Terminal terminal) {
        this.stageSettings = stageSettings;
        this.stages = stages;
        this.terminal = terminal;
    }

    /** At the end of a replay: the last windows are closed too. */
    void finish() {
        enrich(true);
        store();
    }

    /** At shutdown. A stage that is idle has drained already. */
    void settle() {
        boolean enriching = !stage(StageKind.ENRICHER).isIdle();
        if (enriching) {
            enrich(false);
        }
        if (enriching || !stage(StageKind.SINK_WRITER).isIdle()) {
            store();
        }
    }

    private void enrich(boolean closeWindows) {
        List<String> inputs = new ArrayList<>(stageSettings.declarations().topics());
        inputs.add(Topics.TRADES);
        try (Probes probes = new Probes(stageSettings.kafka())) {
            DrainDeadline deadline = DrainDeadline.of(probes, stageSettings.client(StageKind.ENRICHER));
            new EnricherDrain(stageSettings.kafka()).await(inputs, closeWindows, left -> {
                stage(StageKind.ENRICHER).wake();
                deadline.check(left);
                terminal.progress(() -> progressOf(left));
            });
        }
    }

    /** Only the enricher can count the articles and macro values that are left. */
    private String progressOf(long left) {
        String name = StageKind.ENRICHER.label();
        long all = Math.max(left, stageSettings.client(StageKind.ENRICHER).lag().getOrDefault(name, 0L));
        return all == 0 ? "Enriching" : "Enriching: " + Terminal.count(all, "record") + " to go";
    }

    /** Only what the enricher has already written. */
    void store() {
        StageClient client = stageSettings.client(StageKind.SINK_WRITER);
        StoreDeadline deadline = new StoreDeadline();
        while (!Thread.currentThread().isInterrupted()) {
            stage(StageKind.SINK_WRITER).wake();
            terminal.progress(() -> "Storing");
            StageClient.Reply reply = client.flush();
            if (reply.isOk()) {
                return;
            }
            deadline.check(reply, client.lag());
            Waiting.pause(RETRY);
        }
        throw Failure.ofRun("Interrupted");
    }

    private Supervised stage(StageKind kind) {
        return requireNonNull(stages.get(kind));
    }
}
