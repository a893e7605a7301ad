package dev.tickweave.cli.status;

import dev.tickweave.cli.terminal.Columns;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.candles.MissingReports;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import java.util.List;

/** The windows that lack a candle between reported ones. */
public final class MissingCandleReport {
    private static final int MOST_SHOWN = 20;

    private MissingCandleReport() {}

    /** Prints nothing if there are none. */
    public static void print(Settings settings, Terminal terminal) {
        List<MissingReports.Span> spans;
        try (LakeReader lake = LakeReader.open(LakeSettings.from(settings))) {
            spans = MissingReports.find(lake);
        }
        if (spans.isEmpty()) {
            return;
        }
        terminal.print("");
        terminal.print("Missing between reported candles: "
                + Terminal.count(
                        spans.stream().mapToLong(MissingReports.Span::candles).sum(), "candle")
                + (spans.size() > MOST_SHOWN ? "; the latest:" : ""));
        Columns lines = new Columns().add("VENUE", "SYMBOL", "WIDTH", "MISSING", "FROM", "TO");
        spans.stream()
                .limit(MOST_SHOWN)
                .forEach(span -> lines.add(
                        span.instrument().venue(),
                        span.instrument().symbol(),
                        span.width().label(),
                        Terminal.count(span.candles(), "candle"),
                        RunReport.toSecond(Micros.toInstant(span.fromMicros())),
                        RunReport.toSecond(Micros.toInstant(span.toMicros()))));
        lines.printTo(terminal);
    }
}
