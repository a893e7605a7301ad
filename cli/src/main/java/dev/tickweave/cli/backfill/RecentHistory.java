package dev.tickweave.cli.backfill;

import static java.util.Objects.requireNonNullElse;

import dev.tickweave.cli.pipeline.DataFolder;
import dev.tickweave.cli.pipeline.PipelineSession;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.StopRequest;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.backfill.BackfillRequest;
import dev.tickweave.venues.Venues;
import dev.tickweave.venues.backfill.Dataset;
import dev.tickweave.venues.backfill.VenueHistory;
import dev.tickweave.venues.protocol.TradeFeed;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The backfill that {@code up --history} runs beside the recording: recent candles of all that is recorded. */
public final class RecentHistory {
    private final BackfillRun run;
    private final Terminal terminal;
    private final CompletableFuture<Boolean> done = new CompletableFuture<>();

    /** Checks the settings, and contacts nothing. */
    public RecentHistory(DataFolder folder, Settings settings, Duration length, Terminal terminal) {
        this.terminal = terminal;
        long now = Micros.now(Clock.systemUTC());
        List<BackfillRequest> requests = new ArrayList<>();
        for (TradeFeed feed : Venues.feeds(settings)) {
            Optional<VenueHistory> venue = BackfillRun.historyOf(feed.name(), settings, terminal);
            long asked = Math.max(Micros.DAY, now - Micros.of(length));
            // The run starts a little later, and such a venue's window moves on meanwhile.
            long earliest = venue.map(history -> history.earliestMicros(Width.M1, now + Micros.HOUR))
                    .orElse(now);
            if (earliest > asked) {
                terminal.say(feed.name() + " serves no history"
                        + (venue.isEmpty() ? "" : " before " + Micros.toIso(Width.M1.ceiling(earliest))));
            }
            if (venue.isPresent()) {
                feed.instruments()
                        .forEach(instrument -> requests.add(new BackfillRequest(
                                instrument, Dataset.CANDLES, Width.M1, Math.max(asked, earliest), Long.MAX_VALUE)));
            }
        }
        if (requests.isEmpty()) {
            throw Failure.ofUsage("--history needs a source that serves candles, such as binance or coinbase");
        }
        run = new BackfillRun(folder, settings, requests, terminal);
    }

    /** Starts it on a session that is attached to the pipeline which this process serves. */
    public void start(PipelineSession pipeline) {
        Thread thread = new Thread(
                () -> {
                    try {
                        run.through(pipeline);
                        run.throwIfAnyFailed();
                        terminal.say("The history is stored");
                        done.complete(true);
                    } catch (StopRequest.Stopped e) {
                        terminal.say("The history is not all stored yet. The next up --history goes on from here");
                        done.complete(true);
                    } catch (IOException | RuntimeException e) {
                        terminal.say(requireNonNullElse(e.getMessage(), e.toString()));
                        done.complete(false);
                    }
                },
                "history");
        thread.setDaemon(true);
        thread.start();
    }

    /** For when the recording has ended. Only a stop that the user asked for excuses history that is not stored. */
    public void throwIfNotStored() {
        if (!done.getNow(false)) {
            throw Failure.ofRun(
                    "The recording is stored, but not all of its history. The next up --history goes on from here");
        }
    }
}
