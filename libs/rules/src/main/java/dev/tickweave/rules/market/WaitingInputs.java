package dev.tickweave.rules.market;

import static java.util.Objects.requireNonNull;

import dev.tickweave.rules.admission.Routing;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Journal;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The routed records that a task has taken from Kafka and not yet worked on, numbered in order. Those still here at a
 * commit are journalled, since their offsets are committed with it. Usually there are none.
 */
final class WaitingInputs {
    private final Journal journal;
    private final Journal doneJournal;
    private final NavigableMap<Long, Input> inputs = new TreeMap<>();
    private long next;
    private long savedBefore;
    private long bytes;
    private long unsavedBytes;
    private int rowsDone;
    private int savedRowsDone;

    WaitingInputs(Journal sections) {
        journal = sections.section("inputs");
        doneJournal = sections.section("done");
        doneJournal.restore(in -> rowsDone = in.count());
        savedRowsDone = rowsDone;
        journal.restore(in -> inputs.put(in.unsigned(), new Input(Routing.TOPIC, 0, 0, 0, in.text(), in.bytes())));
        bytes = inputs.values().stream().mapToLong(WaitingInputs::sizeOf).sum();
        next = inputs.isEmpty() ? 0 : inputs.lastKey() + 1;
        savedBefore = next;
    }

    void add(Input input) {
        inputs.put(next++, input);
        bytes += sizeOf(input);
        unsavedBytes += sizeOf(input);
    }

    /** The number that the next record will get. */
    long next() {
        return next;
    }

    /** The oldest record, if its number is below this one. */
    @Nullable
    Input firstBefore(long number) {
        Map.Entry<Long, Input> first = inputs.firstEntry();
        return first != null && first.getKey() < number ? first.getValue() : null;
    }

    /** How many rows of the oldest record have been worked on. */
    int rowsDone() {
        return rowsDone;
    }

    void rowDone() {
        rowsDone++;
    }

    void removeFirst() {
        rowsDone = 0;
        Map.Entry<Long, Input> first = requireNonNull(inputs.pollFirstEntry());
        bytes -= sizeOf(first.getValue());
        if (first.getKey() < savedBefore) {
            journal.remove(first.getKey());
        }
    }

    boolean isEmpty() {
        return inputs.isEmpty();
    }

    long bytes() {
        return bytes;
    }

    /** How much has been added since the last {@link #save}. */
    long unsavedBytes() {
        return unsavedBytes;
    }

    void save() {
        inputs.tailMap(savedBefore)
                .forEach((number, input) -> journal.put(
                        number,
                        out -> out.unsigned(number)
                                .text(requireNonNull(input.key()))
                                .bytes(requireNonNull(input.value()))));
        savedBefore = next;
        unsavedBytes = 0;
        if (rowsDone != savedRowsDone) {
            savedRowsDone = rowsDone;
            doneJournal.put("", out -> out.unsigned(rowsDone));
        }
    }

    static int sizeOf(Input input) {
        return requireNonNull(input.value()).length;
    }
}
