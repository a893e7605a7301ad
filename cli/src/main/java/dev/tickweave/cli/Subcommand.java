package dev.tickweave.cli;

import static java.util.Objects.requireNonNull;

import dev.tickweave.cli.pipeline.Pipeline;
import dev.tickweave.cli.pipeline.PipelineSession;
import dev.tickweave.cli.pipeline.RunPlan;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.settings.Settings;
import java.io.IOException;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What every subcommand has: the user's terminal and settings. It fails by throwing a {@link Failure}. */
abstract class Subcommand implements Callable<Integer> {
    @Spec
    private @Nullable CommandSpec spec;

    abstract void run() throws IOException;

    @Override
    public final Integer call() throws IOException {
        run();
        return 0;
    }

    final Terminal terminal() {
        return root().terminal();
    }

    final Settings settings() {
        return root().settings();
    }

    /** The pipeline that {@code up} is running in the plan's folder, or else a new one. */
    final PipelineSession open(RunPlan plan) throws IOException {
        return PipelineSession.open(plan, terminal(), root().stop());
    }

    final Pipeline prepare(RunPlan plan) throws IOException {
        return Pipeline.prepare(plan, terminal(), root().stop());
    }

    private Tickweave root() {
        return (Tickweave) requireNonNull(spec).root().userObject();
    }
}
