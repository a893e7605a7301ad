package dev.tickweave.rules.context;

import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import java.util.List;
import java.util.function.Consumer;

/** The articles and macro values that one market task joins its ticks to. Called by that task's thread. */
public interface Context {
    Articles articles();

    MacroHistory macro();

    /**
     * Takes in as much as this transaction has time for, and tells {@code onArticle} of each article that is new.
     *
     * @return true once it has all that was in Kafka at the first call since it last returned true
     */
    boolean catchUp(long nowMicros, Consumer<Headline> onArticle);

    /** A context to which nothing more comes. */
    static Context of(Articles articles, MacroHistory macro) {
        record Fixed(Articles articles, MacroHistory macro) implements Context {
            @Override
            public boolean catchUp(long nowMicros, Consumer<Headline> onArticle) {
                return true;
            }
        }
        return new Fixed(articles, macro);
    }

    /** Gives every task no article and no macro value. */
    static Factory none() {
        return (partition, outbox, journal) -> of(Articles.of(List.of()), MacroHistory.of(List.of()));
    }

    /** Makes the context of one task, restoring it from the journal. */
    interface Factory {
        Context create(int partition, Outbox outbox, Journal journal);
    }
}
