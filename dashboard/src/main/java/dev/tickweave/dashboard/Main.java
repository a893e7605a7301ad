package dev.tickweave.dashboard;

import dev.tickweave.core.settings.dashboard.DashboardSettings;
import dev.tickweave.stage.Stage;
import io.quarkus.runtime.annotations.QuarkusMain;

@QuarkusMain
public final class Main {
    private Main() {}

    public static void main(String... args) {
        Stage.run(DashboardSettings::from, args);
    }
}
