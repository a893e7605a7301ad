package dev.tickweave.cli;

import dev.tickweave.cli.backfill.BackfillRun;
import dev.tickweave.cli.pipeline.EditReport;
import dev.tickweave.cli.pipeline.PipelineSession;
import dev.tickweave.cli.pipeline.RunPlan;
import dev.tickweave.cli.replay.NewRows;
import dev.tickweave.cli.replay.Summary;
import dev.tickweave.cli.status.HoleReport;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.StopRequest;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.Source;
import dev.tickweave.core.time.Micros;
import dev.tickweave.core.time.Times;
import dev.tickweave.history.backfill.BackfillRequest;
import dev.tickweave.venues.Venues;
import dev.tickweave.venues.backfill.Dataset;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "backfill",
        header = "Download a venue's history, and store it",
        description = "Skips what is stored, so it can be interrupted and run again. Works beside a running up. "
                + "FRED's series are read as far back, unless TICKWEAVE_SOURCES leaves fred out.")
final class BackfillCommand extends Subcommand {
    /** No venue's history is older. */
    private static final long FIRST_MICROS = Micros.startOf(LocalDate.of(2010, 1, 1));

    private static final Pattern SYMBOL = Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}._/-]{0,39}");

    @Parameters(paramLabel = "SYMBOL", description = "In the venue's spelling, such as BTCUSDT or BTC-USD")
    private List<String> symbols = List.of();

    @Option(
            names = "--from",
            paramLabel = "DATE",
            description = "The first date or time. Leave it out with --what trades to fill the holes that status lists")
    private @Nullable String from;

    @Option(names = "--to", paramLabel = "DATE", description = "Only before this date or time. Default: now")
    private @Nullable String to;

    @Option(
            names = "--venue",
            paramLabel = "VENUE",
            description = "Default: coinbase for a symbol such as BTC-USD, and else binance")
    private @Nullable String venue;

    @Option(names = "--what", paramLabel = "KIND", description = "candles (default), trades or funding")
    private String what = "candles";

    @Option(names = "--width", paramLabel = "WIDTH", description = "The candles' width, from 1m (default) to 1d")
    private @Nullable String width;

    @Mixin
    private DataFlag data = new DataFlag();

    @Override
    void run() throws IOException {
        long began = System.nanoTime();
        Settings settings = settings();
        List<BackfillRequest> requests = requests(settings);
        if (requests.isEmpty()) {
            terminal().print("There is no hole that an archive could fill");
            return;
        }
        BackfillRun backfill = new BackfillRun(data.folder(), settings, requests, terminal());
        RunPlan plan = new RunPlan(
                Tickweave.home(),
                data.folder(),
                settings,
                Map.of(Source.SETTING, "none"),
                /* simulated= */ false,
                null,
                null,
                requests.get(0).dataset() == Dataset.TRADES ? RunPlan.Length.LONG : RunPlan.Length.SHORT);
        try (PipelineSession pipeline = open(plan)) {
            pipeline.startServers();
            NewRows rows = new NewRows(pipeline.kafka());
            pipeline.run(rows::mark);
            EditReport rejoined = backfill.through(pipeline);
            pipeline.run(rows::collect);
            Summary.print(
                    backfill.results(), "Finished", rows, Duration.ofNanos(System.nanoTime() - began), terminal());
            rejoined.print("Stored earlier, and joined again:", terminal());
        } catch (StopRequest.Stopped e) {
            throw Failure.ofRun("Stopped before everything was stored. Run the same command again to go on");
        }
        backfill.throwIfAnyFailed();
    }

    private List<BackfillRequest> requests(Settings settings) throws IOException {
        Dataset dataset = Labels.parse("--what", what, Dataset.values());
        if (width != null && dataset != Dataset.CANDLES) {
            throw Failure.ofUsage("--width is for candles");
        }
        List<Instrument> instruments =
                symbols.stream().map(this::instrument).distinct().toList();
        if (dataset == Dataset.TRADES && from == null && to == null) {
            return HoleReport.read(data.folder().settings(settings), LocalDate.now(ZoneOffset.UTC))
                    .archiveRequests()
                    .stream()
                    .filter(hole -> instruments.isEmpty() || instruments.contains(hole.instrument()))
                    .toList();
        }
        if (instruments.isEmpty() || from == null) {
            throw Failure.ofUsage("Give a symbol and --from, such as: tickweave backfill BTCUSDT --from 2024-01-01");
        }
        long fromMicros = time("--from", from);
        long toMicros = to == null ? Long.MAX_VALUE : time("--to", to);
        if (fromMicros >= Math.min(toMicros, Micros.now(Clock.systemUTC()))) {
            throw Failure.ofUsage(
                    fromMicros >= toMicros
                            ? "--from must be before --to, which is not included"
                            : "--from is in the future");
        }
        Width wide = width == null ? Width.M1 : Width.parse("--width", width);
        return instruments.stream()
                .map(instrument ->
                        new BackfillRequest(instrument, dataset, wide, Math.max(FIRST_MICROS, fromMicros), toMicros))
                .toList();
    }

    /** A bare number such as 2024 would be read as seconds after 1970, and download everything. */
    private static long time(String option, String text) {
        if (text.matches("\\d{1,8}")) {
            throw Failure.ofUsage(option + " " + text + " is not a date such as 2024-01-31");
        }
        return Times.parse(option, text);
    }

    private Instrument instrument(String symbol) {
        if (!SYMBOL.matcher(symbol).matches()) {
            throw Failure.ofUsage(RefusedException.quote(symbol) + " is not a symbol such as BTCUSDT or BTC-USD");
        }
        if (venue != null) {
            return Venues.named(venue).instrument(symbol);
        }
        if (!symbol.matches("[\\p{L}\\p{N}]+(-[\\p{L}\\p{N}]+)?")) {
            throw Failure.ofUsage(symbol + " is not spelled as Binance or Coinbase would; add --venue");
        }
        return new Instrument(symbol.contains("-") ? "coinbase" : Instrument.DEFAULT_VENUE, symbol);
    }
}
