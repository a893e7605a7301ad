package dev.tickweave.cli.pipeline;

import static java.util.Objects.requireNonNull;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.settings.DatabaseUrl;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.store.LogCheck;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.edits.Edit;
import dev.tickweave.history.edits.Editor;
import dev.tickweave.history.edits.KafkaMemory;
import dev.tickweave.history.edits.PendingEdits;
import dev.tickweave.history.forget.Selection;
import dev.tickweave.history.forget.StoredBatches;
import dev.tickweave.history.stores.DayProgress;
import dev.tickweave.history.stores.Stores;
import dev.tickweave.history.stores.WarehouseEditor;
import dev.tickweave.lake.LakeEditor;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.lake.StoredTable;
import dev.tickweave.rules.EnricherSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

/** Carries out a folder's pending edits, on its stores. The folder's enricher and sink-writer must be stopped. */
record EditRun(DataFolder folder, Settings settings, KafkaSettings kafka, Terminal terminal) {

    /** The edits that have begun. The marks of replays are not among them: they wait until the enricher has run. */
    List<PendingEdits.Entry> begun() {
        return folder.pendingEdits().all().stream()
                .filter(entry -> !(entry.edit() instanceof Edit.AfterArrivals))
                .toList();
    }

    /** Present if the broker is new or was rolled back, so that the enricher has forgotten rows that the lake has. */
    Optional<String> whyLogIsNotTheLakes() {
        try (LakeReader lake = LakeReader.open(LakeSettings.from(settings));
                LogCheck log = new LogCheck(kafka)) {
            return log.problem(
                    table -> lake.table(table).map(StoredTable::positions).orElse(Map.of()));
        } catch (StoreException e) {
            // A lake that is down must not stop the recording. sink-writer makes the same check once it is back.
            return Optional.empty();
        }
    }

    /** Notes that a repair is due, and lets the stores read on from this broker, whatever they read before. */
    void beginRepair() {
        if (begun().stream().noneMatch(entry -> entry.edit() instanceof Edit.Repair)) {
            folder.pendingEdits().add(new Edit.Repair());
        }
        try (LogCheck log = new LogCheck(kafka)) {
            log.adopt(Clock.systemUTC());
        }
    }

    void requireNoOtherEnricher(String command) {
        if (hasOtherEnricher()) {
            throw Failure.ofRun("Another enricher is using " + kafka + ". Stop it and its sink-writer while tickweave "
                    + command + " runs");
        }
    }

    EditReport finishAll() {
        List<PendingEdits.Entry> entries = begun();
        if (entries.isEmpty()) {
            return EditReport.NOTHING;
        }
        Clock clock = Clock.systemUTC();
        long retainedFrom = settings.duration("TICKWEAVE_WAREHOUSE_RETENTION")
                .map(kept -> Micros.now(clock) - Micros.of(kept))
                .orElse(Long.MIN_VALUE);
        DatabaseUrl url = DatabaseUrl.from(settings).orElseThrow();
        try (LakeEditor lake = new LakeEditor(LakeSettings.from(settings), clock);
                Connection connection = DriverManager.getConnection(url.jdbcUrl(), url.jdbcProperties())) {
            Stores stores = new Stores(lake, new WarehouseEditor(connection, retainedFrom), folder.path(), clock);
            Editor editor = new Editor(
                    stores, new KafkaMemory(kafka), EnricherSettings.from(settings), new DaysLeft(terminal), clock);
            List<String> losses = new ArrayList<>();
            for (PendingEdits.Entry entry : entries) {
                if (entry.edit() instanceof Edit.Forget forget) {
                    deleteFromKafka(forget.selection());
                }
                losses.addAll(editor.finish(entry));
            }
            terminal.clearProgress();
            if (!stores.changes().isEmpty() && settings.text("SUPABASE_URL").isPresent()) {
                terminal.say(
                        "Rows sent through SUPABASE_URL are as they were. Edits reach only DATABASE_URL's database");
            }
            return new EditReport(stores.changes(), stores.copied(), losses);
        } catch (SQLException e) {
            throw new StoreException(
                    url + " cannot be reached: "
                            + String.valueOf(e.getMessage()).lines().findFirst().orElse(""),
                    e);
        }
    }

    /** Whether an enricher that this folder did not start is at work on the same broker. */
    boolean hasOtherEnricher() {
        try (Admin admin = kafka.newAdmin()) {
            String own = folder.instanceId();
            var groups =
                    admin.describeConsumerGroups(List.of(Topics.ENRICHER_GROUP)).describedGroups();
            return BrokerException.await("listing the enrichers", requireNonNull(groups.get(Topics.ENRICHER_GROUP)))
                    .members()
                    .stream()
                    .anyMatch(member -> !member.groupInstanceId().orElse("").startsWith(own));
        } catch (BrokerException e) {
            if (e.getCause() instanceof GroupIdNotFoundException) {
                return false;
            }
            throw e;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Event Hubs, and a broker's access rules, may not allow it. */
    private void deleteFromKafka(Selection selection) {
        try (LakeReader lake = LakeReader.open(LakeSettings.from(settings))) {
            StoredBatches.delete(kafka, lake, selection);
        } catch (BrokerException e) {
            terminal.say(e.getMessage() + ". Until they expire there, a store that is emptied would get them back");
        }
    }

    /** Shows how far each step of an edit is, and ends the edit when its thread is interrupted. */
    private static final class DaysLeft implements DayProgress {
        private final Terminal terminal;
        private long beganNanos;

        DaysLeft(Terminal terminal) {
            this.terminal = terminal;
        }

        @Override
        public void at(String doing, int daysDone, int days) {
            if (Thread.currentThread().isInterrupted()) {
                throw Failure.ofRun("Interrupted");
            }
            if (daysDone == 0) {
                beganNanos = System.nanoTime();
            }
            long secondsLeft = daysDone == 0
                    ? 0
                    : TimeUnit.NANOSECONDS.toSeconds((System.nanoTime() - beganNanos) / daysDone * (days - daysDone));
            terminal.progress(() -> String.format(Locale.ROOT, "%s: day %,d of %,d", doing, daysDone + 1, days)
                    + (secondsLeft == 0 ? "" : String.format(Locale.ROOT, ", %,d s left", secondsLeft)));
        }
    }
}
