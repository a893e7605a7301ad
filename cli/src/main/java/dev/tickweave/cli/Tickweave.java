package dev.tickweave.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.StopRequest;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.recordings.UnreadableFileException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.TypeConversionException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. A new subcommand is a class beside this one, and its name in the list below. */
@Command(
        name = "tickweave",
        description = "Records crypto trades, headlines and macro data, joined by when each became known.",
        subcommands = {
            DemoCommand.class,
            UpCommand.class,
            BackfillCommand.class,
            ReplayCommand.class,
            InspectCommand.class,
            ExportCommand.class,
            SqlCommand.class,
            FeaturesCommand.class,
            StudyCommand.class,
            ForecastCommand.class,
            AlertsCommand.class,
            AuditCommand.class,
            RejoinCommand.class,
            ForgetCommand.class,
            RepairCommand.class,
            StatusCommand.class,
            ScoreCommand.class,
            CompletionCommand.class
        },
        mixinStandardHelpOptions = true,
        versionProvider = Tickweave.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false)
public final class Tickweave {
    private final Terminal terminal;
    private final Supplier<Settings> settings;
    private final StopRequest stop = new StopRequest();

    Tickweave(Terminal terminal, Supplier<Settings> settings) {
        this.terminal = terminal;
        this.settings = settings;
    }

    public static void main(String[] args) {
        System.exit(new Tickweave(Terminal.system(), Settings::load).run(args));
    }

    /** Runs one command line, and returns its exit code. */
    int run(String... args) {
        int code = Failure.FAILED_RUN;
        try {
            code = commandLine().execute(args);
            terminal.flush();
        } catch (UncheckedIOException e) {
            code = code == 0 ? report(e) : code;
        } finally {
            stop.finish(code);
        }
        return code;
    }

    Terminal terminal() {
        return terminal;
    }

    Settings settings() {
        return settings.get();
    }

    StopRequest stop() {
        return stop;
    }

    /** The checkout or unpacked archive, which the launcher names. */
    static Path home() {
        return Path.of(System.getProperty("tickweave.home", "")).toAbsolutePath();
    }

    private CommandLine commandLine() {
        return new CommandLine(this)
                .setOut(new PrintWriter(terminal.out(), false, UTF_8))
                .setErr(new PrintWriter(terminal.err(), true, UTF_8))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .registerConverter(Duration.class, Tickweave::duration)
                .setParameterExceptionHandler((e, args) -> reportUsage(e))
                .setExecutionExceptionHandler((e, command, parsed) -> report(e));
    }

    private static Duration duration(String text) {
        try {
            return Settings.parseDuration(text);
        } catch (IllegalArgumentException e) {
            throw new TypeConversionException(e.getMessage());
        }
    }

    private int reportUsage(ParameterException mistake) {
        CommandLine command = mistake.getCommandLine();
        if (command.getParent() == null && !(mistake instanceof UnmatchedArgumentException)) {
            command.usage(command.getErr());
        } else {
            terminal.say(
                    mistake.getMessage() + ". See " + command.getCommandSpec().qualifiedName() + " --help");
        }
        return Failure.BAD_USAGE;
    }

    private int report(Exception thrown) {
        Throwable e = thrown instanceof UncheckedIOException wrapped ? wrapped.getCause() : thrown;
        if (e instanceof IOException && "Broken pipe".equals(e.getMessage())) {
            // The reader, such as head, has all that it wants.
            return 0;
        }
        if (e instanceof Failure failure) {
            return report(e, failure.exitCode());
        }
        if (e instanceof SettingException || e instanceof UnreadableFileException || e instanceof RefusedException) {
            return report(e, Failure.BAD_USAGE);
        }
        if (e instanceof BrokerException || e instanceof StoreException || e instanceof KafkaException) {
            return report(e, Failure.FAILED_RUN);
        }
        if (e instanceof IOException) {
            terminal.say(e.getMessage() + " (" + e.getClass().getSimpleName() + ")");
        } else {
            thrown.printStackTrace(new PrintWriter(terminal.err(), true, UTF_8));
        }
        return Failure.FAILED_RUN;
    }

    private int report(Throwable known, int exitCode) {
        terminal.say(String.valueOf(known.getMessage()));
        return exitCode;
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            String version = Tickweave.class.getPackage().getImplementationVersion();
            return new String[] {"tickweave " + Objects.toString(version, "(not packaged)")};
        }
    }
}
