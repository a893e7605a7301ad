package dev.tickweave.cli.pipeline;

import static java.util.Objects.requireNonNull;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.edits.ArrivalLog;
import dev.tickweave.history.edits.Edit;
import dev.tickweave.history.edits.PendingEdits;
import dev.tickweave.lake.LakeSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A command's changes to what its folder has stored. Each waits until the enricher and sink-writer have stopped. */
public final class FolderEdits {
    private final PipelineSession pipeline;
    private final DataFolder folder;
    private final Terminal terminal;
    private final EditRun run;
    private final List<PendingEdits.Entry> marks = new ArrayList<>();

    public FolderEdits(PipelineSession pipeline, DataFolder folder, Terminal terminal) {
        this.pipeline = pipeline;
        this.folder = folder;
        this.terminal = terminal;
        this.run = new EditRun(folder, pipeline.settings(), pipeline.kafka(), terminal);
    }

    /** Call before sending history, so that {@link #joinArrivals} can tell what it added, even after a kill. */
    public void expectArrivals() {
        pipeline.run(() -> marks.add(folder.pendingEdits()
                .add(new ArrivalLog(pipeline.kafka())
                        .mark(
                                LakeSettings.from(pipeline.settings()),
                                !folder.pendingEdits().all().isEmpty(),
                                Micros.of(Instant.now())))));
    }

    /** Call before waiting for the stores, which refuse a broker that is not the one they read until a repair begins. */
    public void expectRepair() {
        pipeline.run(() -> {
            run.requireNoOtherEnricher("repair");
            run.beginRepair();
        });
    }

    /** Joins again the stored days that what was sent bears on. Call once all of that is stored. */
    public EditReport joinArrivals() {
        return make(null);
    }

    /** Does that for any replay that was killed before it could. A store that is down leaves it for another time. */
    void joinAbandonedArrivals() {
        if (folder.pendingEdits().all().stream()
                .anyMatch(entry -> entry.edit() instanceof Edit.AfterArrivals && entry.isAbandoned())) {
            try {
                pipeline.finish();
                joinArrivals().sayTo(terminal);
            } catch (StoreException | Failure e) {
                terminal.say("What an earlier replay sent is not joined yet: " + e.getMessage());
            }
        }
    }

    /**
     * Makes an edit, after any that were left unfinished. Call once all that was sent is stored.
     *
     * @param planned asked once nothing else can write; null to finish only what arrivals have left to do
     */
    public EditReport make(@Nullable Supplier<Optional<Edit>> planned) {
        AtomicReference<EditReport> report = new AtomicReference<>(EditReport.NOTHING);
        pipeline.run(() -> {
            Map<PendingEdits.Entry, Edit.Join> joins = joinsForMarks();
            if (planned != null || !joins.isEmpty()) {
                report.set(whileStopped(() -> {
                    begin(joins, planned == null ? Optional.empty() : planned.get());
                    return run.finishAll();
                }));
            }
        });
        return requireNonNull(report.get());
    }

    /** A mark that leaves nothing to do is done. That of a replay which is still running is its own to deal with. */
    private Map<PendingEdits.Entry, Edit.Join> joinsForMarks() {
        Map<Path, PendingEdits.Entry> due = new LinkedHashMap<>();
        Stream.concat(folder.pendingEdits().all().stream().filter(entry -> entry.isAbandoned()), marks.stream())
                .forEach(entry -> due.put(entry.file(), entry));
        marks.clear();
        Map<PendingEdits.Entry, Edit.Join> joins = new LinkedHashMap<>();
        for (PendingEdits.Entry entry : due.values()) {
            if (entry.edit() instanceof Edit.AfterArrivals mark) {
                new ArrivalLog(pipeline.kafka())
                        .joinFor(mark)
                        .ifPresentOrElse(join -> joins.put(entry, join), entry::done);
            }
        }
        return joins;
    }

    private void begin(Map<PendingEdits.Entry, Edit.Join> joins, Optional<Edit> planned) {
        planned.filter(edit -> !(edit instanceof Edit.Join))
                .ifPresent(edit -> run.requireNoOtherEnricher(edit.command()));
        boolean shared = run.hasOtherEnricher();
        if (shared) {
            terminal.say("Another enricher is using " + pipeline.kafka() + ", so today's rows are not joined again");
        }
        long before = shared ? Micros.floor(Micros.of(Instant.now()) - Micros.HOUR, Micros.DAY) : Long.MAX_VALUE;
        joins.forEach((mark, join) -> mark.replacedBy(join.before(before)));
        if (planned.orElse(null) instanceof Edit.Repair) {
            run.beginRepair();
        } else {
            planned.map(edit -> edit instanceof Edit.Join join ? join.before(before) : edit)
                    .ifPresent(folder.pendingEdits()::add);
        }
    }

    private EditReport whileStopped(Supplier<EditReport> work) {
        Waiting waiting = Waiting.untilInterrupted();
        terminal.progress(() -> "Waiting for the enricher to stop");
        try (EditLocks locks = new EditLocks(folder)) {
            waiting.until(() -> locks.tryEdit().isPresent());
            pipeline.yieldToEdit();
            waiting.until(() -> locks.tryStages().isPresent());
            return work.get();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
