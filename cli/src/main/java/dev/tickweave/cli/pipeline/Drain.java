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
import java.util.function.BooleanSupplier;

/** Waits until all that is now in the input topics has been committed to every store. */
final class Drain {
    private static final Duration RETRY = Duration.ofMillis(250);
    private static final Duration STORE_PATIENCE = Duration.ofMinutes(1);

    private final StageSettings stageSettings;
    private final Supervised enricher;
    private final Supervised sinkWriter;
    private final Terminal terminal;

    Drain(StageSettings stageSettings, Map<StageKind, Supervised> stages, Terminal terminal) {
        this.stageSettings = stageSettings;
        this.enricher = requireNonNull(stages.get(StageKind.ENRICHER));
        this.sinkWriter = requireNonNull(stages.get(StageKind.SINK_WRITER));
        this.terminal = terminal;
    }

    /** At the end of a replay: the last windows are closed too. */
    void finish() {
        enrich(true);
        store();
    }

    /** At shutdown. A stage that is idle has drained already. */
    void settle() {
        boolean enriching = !enricher.isIdle();
        if (enriching) {
            enrich(false);
        }
        if (enriching || !sinkWriter.isIdle()) {
            store();
        }
    }

    private void enrich(boolean closeWindows) {
        List<String> inputs = new ArrayList<>(stageSettings.declarations().topics());
        inputs.add(Topics.TRADES);
        new EnricherDrain(stageSettings.kafka()).await(inputs, closeWindows, left -> {
            enricher.wake();
            terminal.progress(() -> "Enriching: " + Terminal.count(left, "record") + " to go");
        });
    }

    /** A store that stays down ends the wait; one that is only slow does not. */
    private void store() {
        StageClient client = stageSettings.client(StageKind.SINK_WRITER);
        BooleanSupplier givenUp = Waiting.elapsed(STORE_PATIENCE);
        Map<String, Long> lastLag = Map.of();
        while (!Thread.currentThread().isInterrupted()) {
            sinkWriter.wake();
            terminal.progress(() -> "Storing");
            StageClient.Reply reply = client.flush();
            if (reply.isOk()) {
                return;
            }
            Map<String, Long> lag = client.lag();
            if (reply.status() == 0 || !lag.equals(lastLag)) {
                givenUp = Waiting.elapsed(STORE_PATIENCE);
                lastLag = lag;
            } else if (givenUp.getAsBoolean()) {
                throw Failure.ofRun("Not everything is stored: " + reply.body().strip()
                        + ". The rest waits in Kafka for the next run");
            }
            Waiting.pause(RETRY);
        }
    }
}
