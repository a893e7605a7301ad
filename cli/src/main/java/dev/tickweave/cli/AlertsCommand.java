package dev.tickweave.cli;

import picocli.CommandLine.Command;

@Command(
        name = "alerts",
        header = "Try your alert rules on history, or send a test message",
        description = "To run the rules, give their file to up or replay with --alerts.",
        subcommands = {AlertsTestCommand.class, AlertsSendCommand.class})
final class AlertsCommand {
    private AlertsCommand() {}
}
