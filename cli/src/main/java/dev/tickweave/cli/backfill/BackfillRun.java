package dev.tickweave.cli.backfill;

import static java.util.Objects.requireNonNull;

import dev.tickweave.cli.pipeline.DataFolder;
import dev.tickweave.cli.pipeline.EditReport;
import dev.tickweave.cli.pipeline.FolderEdits;
import dev.tickweave.cli.pipeline.PipelineSession;
import dev.tickweave.cli.replay.TopicOutput;
import dev.tickweave.cli.terminal.Columns;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.cli.terminal.TimeLeft;
import dev.tickweave.core.candle.Width;
import dev.tickweave.core.json.Labels;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.sources.FredSettings;
import dev.tickweave.history.backfill.Backfill;
import dev.tickweave.history.backfill.BackfillOutput;
import dev.tickweave.history.backfill.BackfillRequest;
import dev.tickweave.history.backfill.Retries;
import dev.tickweave.history.backfill.UrlHttp;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.recordings.TopicRecord;
import dev.tickweave.venues.Venues;
import dev.tickweave.venues.backfill.Dataset;
import dev.tickweave.venues.backfill.HistoryAccess;
import dev.tickweave.venues.backfill.VenueHistory;
import dev.tickweave.venues.protocol.VenueException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;

/** Carries out requests for history through a pipeline. One that fails does not stop the others. */
public final class BackfillRun {
    private static final Duration FIRST_RETRY = Duration.ofSeconds(1);
    private static final Duration LOCK_POLL = Duration.ofMillis(250);

    private final DataFolder data;
    private final Path folder;
    private final Settings settings;
    private final Terminal terminal;
    private final List<BackfillRequest> requests;
    private final Map<String, VenueHistory> venues = new HashMap<>();
    private final Columns results = new Columns();
    private final List<String> failures = new ArrayList<>();
    private final FredSettings fred;

    /** Checks the requests and the settings, and contacts nothing. */
    public BackfillRun(DataFolder data, Settings settings, List<BackfillRequest> requests, Terminal terminal) {
        this.data = data;
        this.folder = data.path().resolve("backfill");
        this.settings = settings;
        this.terminal = terminal;
        this.requests = requests;
        fred = FredSettings.from(settings);
        requests.forEach(this::check);
    }

    /** The history of the venue of this name, if it offers any. */
    public static Optional<VenueHistory> historyOf(String venue, Settings settings, Terminal terminal) {
        HistoryAccess access = new HistoryAccess(settings, new UrlHttp(), Clock.systemUTC(), terminal::say);
        return Venues.find(venue).flatMap(found -> found.history(access));
    }

    /**
     * Sends all that the lake lacks to a pipeline whose servers run, waits until it is stored, and joins again the days
     * that were stored before and that it bears on.
     */
    public EditReport through(PipelineSession pipeline) throws IOException {
        Path unfinished = Files.createDirectories(folder).resolve("unfinished");
        try (FileChannel lock =
                FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
            pipeline.run(() -> unchecked(() -> awaitTurn(lock)));
            FolderEdits edits = new FolderEdits(pipeline, data, terminal);
            edits.expectArrivals();
            pipeline.startStages();
            if (Files.exists(unfinished)) {
                // What the last run sent must reach the lake before the lake can say what it lacks.
                pipeline.awaitReady();
                pipeline.finish();
            }
            Files.writeString(unfinished, "");
            pipeline.run(() -> unchecked(() -> send(pipeline)));
            pipeline.awaitReady();
            pipeline.finish();
            Files.delete(unfinished);
            return edits.joinArrivals();
        }
    }

    /** A line for each request that was met. */
    public Columns results() {
        return results;
    }

    public void throwIfAnyFailed() {
        if (!failures.isEmpty()) {
            throw Failure.ofRun("Not all history was downloaded (" + String.join(", ", failures)
                    + "). What came is stored, and backfill goes on from there when it is run again");
        }
    }

    private void check(BackfillRequest request) {
        String name = request.instrument().venue();
        VenueHistory venue = venues.computeIfAbsent(
                name,
                unused -> historyOf(name, settings, terminal)
                        .orElseThrow(() -> Failure.ofUsage("There is no history to download from "
                                + RefusedException.quote(name) + "; docs/backfill.md lists the venues")));
        if (!venue.datasets().contains(request.dataset())) {
            throw Failure.ofUsage(name + " offers no " + Labels.of(request.dataset()) + " to download, only "
                    + venue.datasets().stream().sorted().map(Labels::of).collect(Collectors.joining(" and ")));
        }
        if (request.dataset() == Dataset.CANDLES && !venue.widths().contains(request.width())) {
            throw Failure.ofUsage(name + " has candles of " + Width.labels(venue.widths()) + ", not "
                    + request.width().label() + ". Download a narrower one: export builds the wider ones");
        }
    }

    private void awaitTurn(FileChannel lock) throws IOException, InterruptedException {
        while (lock.tryLock() == null) {
            terminal.progress(() -> "Waiting for another backfill in this folder");
            Thread.sleep(LOCK_POLL.toMillis());
        }
    }

    private void send(PipelineSession pipeline) throws IOException, InterruptedException {
        try (TopicOutput topics = new TopicOutput(pipeline, List.of(), "Run backfill again to go on");
                LakeReader lake = LakeReader.open(LakeSettings.from(pipeline.settings()))) {
            Backfill backfill = new Backfill(
                    folder,
                    lake,
                    topics.stored(),
                    new Output(topics, terminal),
                    new Retries(FIRST_RETRY, terminal::say),
                    Clock.systemUTC());
            if (fred.enabled()) {
                backfill.sendMacro(
                        fred,
                        new UrlHttp(),
                        requests.stream()
                                .mapToLong(BackfillRequest::fromMicros)
                                .min()
                                .orElseThrow());
            }
            for (BackfillRequest request : requests) {
                String venue = request.instrument().venue();
                try {
                    results.add(venue, request.label(), backfill.send(request, requireNonNull(venues.get(venue))));
                } catch (VenueException e) {
                    terminal.say(e.reason());
                    failures.add(request.label());
                }
                topics.flush();
            }
            topics.remark().ifPresent(terminal::say);
        }
    }

    private static void unchecked(Work work) {
        try {
            work.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException();
        }
    }

    private interface Work {
        void run() throws IOException, InterruptedException;
    }

    private static final class Output implements BackfillOutput {
        private final TopicOutput topics;
        private final Terminal terminal;
        private final Map<String, TimeLeft> paces = new HashMap<>();

        Output(TopicOutput topics, Terminal terminal) {
            this.topics = topics;
            this.terminal = terminal;
        }

        @Override
        public void send(TopicRecord record) {
            topics.send(record);
        }

        @Override
        public void flush() {
            topics.flush();
        }

        @Override
        public void say(String message) {
            terminal.say(message);
        }

        @Override
        public void progress(String work, double share) {
            TimeLeft pace = paces.computeIfAbsent(work, unused -> new TimeLeft());
            terminal.progress(() -> work + ": " + pace.describe(share));
        }
    }
}
