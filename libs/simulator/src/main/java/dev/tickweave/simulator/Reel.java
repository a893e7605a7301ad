package dev.tickweave.simulator;

import dev.tickweave.core.market.Trade;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** A tape as a venue plays it: what has happened so far, and what its REST API has lost. Owned by the event loop. */
final class Reel {
    private record Range(long first, long last) {}

    private final Tape tape;
    private final List<Range> forgotten = new ArrayList<>();
    private long position;

    Reel(Tape tape) {
        this.tape = tape;
        this.position = tape.firstId() - 1;
    }

    Tape tape() {
        return tape;
    }

    /** The id of the latest trade that has happened. */
    long position() {
        return position;
    }

    boolean hasTraded() {
        return position >= tape.firstId();
    }

    Optional<Trade> latest() {
        return hasTraded() ? Optional.of(tape.trade(position)) : Optional.empty();
    }

    void advanceTo(long id) {
        position = Math.max(position, Math.min(id, tape.lastId()));
    }

    void forget(long first, long last) {
        forgotten.add(new Range(first, last));
    }

    /** What REST can give from this id on. */
    Stream<Trade> oldestFirst(long fromId) {
        return served(LongStream.rangeClosed(Math.max(fromId, tape.firstId()), position));
    }

    /** What REST can give from this id back. */
    Stream<Trade> newestFirst(long fromId) {
        return served(LongStream.iterate(Math.min(fromId, position), id -> id >= tape.firstId(), id -> id - 1));
    }

    private Stream<Trade> served(LongStream ids) {
        return ids.filter(id -> forgotten.stream().noneMatch(range -> range.first() <= id && id <= range.last()))
                .mapToObj(tape::trade);
    }
}
