package dev.tickweave.cli.pipeline;

import dev.tickweave.cli.terminal.StopRequest;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.settings.Settings;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A command's use of a data folder's pipeline: the one that {@code up} is running there, or else one of its own. The
 * steps are the same either way, and those that start something do nothing when it is already running.
 */
public interface PipelineSession extends AutoCloseable {
    /** Attaches to the folder's serving pipeline, or claims the folder for a new one. Starts nothing. */
    static PipelineSession open(RunPlan plan, Terminal terminal, StopRequest stop) throws IOException {
        Optional<RunFile> serving = RunningPipeline.find(plan.folder(), terminal);
        return serving.isPresent()
                ? new RunningPipeline(plan, serving.get(), terminal, stop)
                : Pipeline.prepare(plan, terminal, stop);
    }

    /** Whether another command runs this pipeline, and goes on recording. */
    boolean isAttached();

    /** The settings that reach its broker, database and lake. */
    Settings settings();

    KafkaSettings kafka();

    /** Returns once the broker and the database run and the topics exist. */
    void startServers();

    void startStages();

    void awaitReady();

    /** Runs work that may block. It ends early, by throwing, on Ctrl-C or when the pipeline is lost. */
    void run(Runnable work);

    /** Called with the folder's edit lock held. The command that runs the pipeline then stops its enricher and sink-writer. */
    void yieldToEdit();

    /** Waits until all that was sent is stored, with the last replayed windows closed. */
    void finish();

    /** Keeps its own pipeline up until Ctrl-C, or for {@code length}. */
    void serve(@Nullable Duration length);

    /** Stops whatever this session started. */
    @Override
    void close() throws IOException;
}
