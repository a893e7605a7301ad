package dev.tickweave.history.edits;

import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.forget.Forget;
import dev.tickweave.history.rebuild.EnricherMemory;
import dev.tickweave.history.rebuild.Rebuild;
import dev.tickweave.history.rebuild.RebuildScope;
import dev.tickweave.history.rejoin.MacroCorrections;
import dev.tickweave.history.rejoin.Rejoin;
import dev.tickweave.history.rejoin.Rescoring;
import dev.tickweave.history.rejoin.StoredContext;
import dev.tickweave.history.rejoin.StoryCorrections;
import dev.tickweave.history.repair.Repair;
import dev.tickweave.history.stores.DayProgress;
import dev.tickweave.history.stores.Days;
import dev.tickweave.history.stores.Stores;
import dev.tickweave.lake.RowSource;
import dev.tickweave.rules.EnricherSettings;
import java.time.Clock;
import java.util.List;

/** Carries out edits. No enricher or sink-writer may run meanwhile, and the stores must have all that they wrote. */
public record Editor(Stores stores, EnricherMemory memory, EnricherSettings rules, DayProgress progress, Clock clock) {

    /** Returns once the edit is committed and no longer pending, with a sentence for each thing that is lost for good. */
    public List<String> finish(PendingEdits.Entry pending) {
        List<String> losses = List.of();
        if (pending.edit() instanceof Edit.Join join) {
            join(join, pending);
        } else if (pending.edit() instanceof Edit.Forget forget) {
            forget(new Forget(forget.selection(), forget.affected()));
        } else if (pending.edit() instanceof Edit.Repair) {
            losses = repair();
        } else {
            throw new IllegalArgumentException("Arrivals must be read from Kafka first");
        }
        stores.commit();
        pending.done();
        return losses;
    }

    private void join(Edit.Join asked, PendingEdits.Entry pending) {
        boolean rescores = !asked.rescored().isEmpty();
        boolean corrects = asked.correctsMacro() || rescores;
        RowSource stored = stores.rows(Tables.NEWS, Stores.UNDATED);
        Rescoring news = new Rescoring(stored, asked.rescored(), rules.articleReader());
        StoryCorrections stories = new StoryCorrections(rescores ? news.rows() : stored);
        Edit.Join join = asked;
        if (corrects || !stories.isEmpty()) {
            MacroCorrections macro = new MacroCorrections(stores.rows(Tables.MACRO, Stores.UNDATED));
            // Once these are stored, nothing else would tell which days they changed.
            join = asked.widenedBy(stories.affected());
            join = corrects ? join.widenedBy(macro.affected()).widenedBy(news.affected()) : join;
            pending.replacedBy(join);
            if (corrects) {
                stores.replace(Tables.MACRO, Stores.UNDATED, macro.rows());
            }
            if (rescores || !stories.isEmpty()) {
                stores.replace(Tables.NEWS, Stores.UNDATED, stories.rows());
            }
            tellEnricherTheContext();
        }
        new Rejoin(stores, new StoredContext(stores), progress).run(join.trades(), join.candles());
    }

    private void forget(Forget forget) {
        forget.deleteFrom(stores, progress);
        if (!forget.selection().isOfInstruments()) {
            correctStories();
        }
        StoredContext context = new StoredContext(stores);
        if (forget.selection().isOfInstruments()) {
            rebuild(context, forget.rebuildScope());
        } else {
            tellEnricherTheContext();
        }
        new Rejoin(stores, context, progress).run(forget.affected(), forget.affected());
    }

    private List<String> repair() {
        Repair repair = new Repair(stores, progress);
        List<String> losses = repair.gatherRecord();
        stores.replace(
                Tables.MACRO, Stores.UNDATED, new MacroCorrections(stores.rows(Tables.MACRO, Stores.UNDATED)).rows());
        correctStories();
        tellEnricherTheContext();
        StoredContext context = new StoredContext(stores);
        rebuild(context, RebuildScope.EVERYTHING);
        new Rejoin(stores, context, progress).run(Days.all(), Days.all());
        repair.fillWarehouse(stores.declaredTables());
        return losses;
    }

    private void correctStories() {
        StoryCorrections stories = new StoryCorrections(stores.rows(Tables.NEWS, Stores.UNDATED));
        if (!stories.isEmpty()) {
            stores.replace(Tables.NEWS, Stores.UNDATED, stories.rows());
        }
    }

    private void rebuild(StoredContext context, RebuildScope scope) {
        new Rebuild(stores, context, scope, Micros.now(clock)).run(memory, rules.alerts(), progress);
    }

    private void tellEnricherTheContext() {
        memory.replaceContext(stores.rows(Tables.NEWS, Stores.UNDATED), stores.rows(Tables.MACRO, Stores.UNDATED));
    }
}
