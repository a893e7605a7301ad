package dev.tickweave.stage;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import io.quarkus.runtime.Quarkus;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import net.jpountz.util.Native;

/** Starts a service: settings are checked first, so that a wrong one is a single line and not a stack trace. */
public final class Stage {
    /** Exit code for a wrong setting. Starting the service again will not help. */
    public static final int BAD_SETTING = 2;

    private static final int FAILED = 1;

    private Stage() {}

    /** Runs {@code prepare}, which checks the service's settings and may prepare the broker, and then Quarkus. */
    public static void run(Consumer<Settings> prepare, String... args) {
        loadNativeLz4();
        try {
            Settings settings = Settings.load();
            settings.whole("PORT", 8080, 0, 65_535);
            settings.parsed("TICKWEAVE_PARENT_PID", "a process id", Long::parseLong)
                    .ifPresent(Stage::exitWith);
            prepare.accept(settings);
        } catch (SettingException e) {
            exit(BAD_SETTING, e);
        } catch (BrokerException e) {
            exit(FAILED, e);
        }
        Quarkus.run(args);
    }

    /** lz4-java uses its faster native code only if that is loaded already, or if the system class loader found it. */
    private static void loadNativeLz4() {
        try {
            Native.load();
        } catch (LinkageError | UnsupportedOperationException noLibraryForThisPlatform) {
            // Its Java code does the same work.
        }
    }

    /** A stage never outlives the command that started it, even if that is killed outright. */
    private static void exitWith(long parentPid) {
        var unused = ProcessHandle.of(parentPid)
                .map(ProcessHandle::onExit)
                .orElse(CompletableFuture.completedFuture(null))
                .thenRun(() -> Runtime.getRuntime().halt(FAILED));
    }

    private static void exit(int code, RuntimeException cause) {
        System.err.println(cause.getMessage());
        System.exit(code);
    }
}
