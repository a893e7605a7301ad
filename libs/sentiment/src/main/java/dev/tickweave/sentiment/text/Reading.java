package dev.tickweave.sentiment.text;

import dev.tickweave.sentiment.text.Lexicon.Role;
import dev.tickweave.sentiment.text.Lexicon.Term;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The good and bad news in one clause, once its terms have acted on each other: a fall is bad unless
 * inflation is what falls, and a ban is bad unless it is lifted.
 */
final class Reading {
    /** One piece of news: {@code polarity} is 1 or -1, and {@code position} is its first word. */
    record Signal(int position, int polarity, String topic, boolean negated) {}

    private static final int REACH = 4;

    /** A verb does not act across these: "drops on ban fears" drops no ban. */
    private static final Set<String> BARRIERS =
            Set.of("on", "over", "to", "with", "for", "at", "by", "and", "below", "abov", "under", "ahead", "_percent");

    private final List<Word> words;
    private final List<Term> terms;
    private final List<Signal> signals = new ArrayList<>();
    private final BitSet used = new BitSet();
    private final BitSet reversed = new BitSet();

    Reading(List<Word> words, List<Term> terms) {
        this.words = words;
        this.terms = terms;
        terms.forEach(this::readReversal);
        terms.forEach(this::readMove);
        terms.forEach(this::readAlone);
    }

    List<Signal> signals() {
        return signals;
    }

    /** Whether the word means the opposite of what it does alone. */
    boolean isReversed(int position) {
        return reversed.get(position);
    }

    private void readReversal(Term verb) {
        if (used.get(verb.start()) || !(verb.is(Role.RELIEF) || verb.is(Role.STOP))) {
            return;
        }
        Term object = after(verb, term -> term.is(Role.BAD) || (verb.is(Role.STOP) && isWelcome(term)));
        if (object == null && actsBackwards(verb)) {
            object = before(verb, term -> term.is(Role.BAD) || term.is(Role.ASSET) || isWelcome(term));
        }
        if (object == null) {
            return;
        }
        if (object.is(Role.BAD)) {
            reverse(verb);
            reverseCompound(object);
            emit(verb, 1, "relief");
        } else if (verb.is(Role.STOP) && isWelcome(object)) {
            reverse(object);
            emit(verb, -1, "stopped " + verb.topic(Role.STOP));
        }
    }

    /** "Ban lifted" is relief; "hacked exchange halts withdrawals" is not, as the verb has its own object. */
    private boolean actsBackwards(Term verb) {
        if (verb.end() == words.size()) {
            return true;
        }
        String next = words.get(verb.end()).stem();
        return BARRIERS.contains(next) || next.equals("in") || next.equals("within");
    }

    private void readMove(Term move) {
        if (used.get(move.start()) || !(move.is(Role.UP) || move.is(Role.DOWN))) {
            return;
        }
        Role role = move.is(Role.UP) ? Role.UP : Role.DOWN;
        int direction = role == Role.UP ? 1 : -1;
        Predicate<Term> measurable = term -> term.is(Role.ASSET) || isUnwelcome(term);
        Term subject = after(move, measurable);
        if (subject == null || subject.start() - move.end() > 2) {
            subject = before(move, measurable);
        }
        if (subject != null && isUnwelcome(subject)) {
            reverse(move);
            if (direction < 0) {
                reverseCompound(subject);
            }
            emit(move, -direction, "burden");
        } else {
            emit(move, direction, move.topic(role));
        }
    }

    private void readAlone(Term term) {
        if (used.get(term.start())) {
            return;
        }
        if (term.is(Role.GOOD)) {
            emit(term, 1, term.topic(Role.GOOD));
        } else if (term.is(Role.BAD)) {
            emit(term, -1, term.topic(Role.BAD));
        } else if (term.is(Role.STOP)) {
            emit(term, -1, term.topic(Role.STOP));
        }
    }

    private void emit(Term term, int polarity, String topic) {
        used.set(term.start());
        boolean negated = terms.stream()
                .anyMatch(other ->
                        other.is(Role.NEGATOR) && other.end() <= term.start() && term.start() - other.end() < REACH);
        if (negated) {
            reversed.flip(term.start(), term.end());
        }
        signals.add(new Signal(term.start(), negated ? -polarity : polarity, topic, negated));
    }

    private void reverse(Term term) {
        used.set(term.start());
        reversed.set(term.start(), term.end());
    }

    /** Dismissing a "fraud lawsuit" does away with both words. */
    private void reverseCompound(Term noun) {
        reverse(noun);
        for (Term term : terms) {
            boolean adjoins = term.end() == noun.start() || term.start() == noun.end();
            if (adjoins && term.is(Role.BAD)) {
                reverse(term);
            }
        }
    }

    private @Nullable Term after(Term verb, Predicate<Term> wanted) {
        for (Term term : terms) {
            if (term.start() >= verb.end() && term.start() - verb.end() < REACH && wanted.test(term)) {
                boolean barred =
                        words.subList(verb.end(), term.start()).stream().anyMatch(w -> BARRIERS.contains(w.stem()));
                return barred ? null : term;
            }
        }
        return null;
    }

    private @Nullable Term before(Term verb, Predicate<Term> wanted) {
        Term nearest = null;
        for (Term term : terms) {
            if (term.end() <= verb.start() && verb.start() - term.end() <= REACH + 1 && wanted.test(term)) {
                nearest = term;
            }
        }
        return nearest;
    }

    private static boolean isWelcome(Term term) {
        return term.is(Role.GOOD) || term.is(Role.UP);
    }

    private static boolean isUnwelcome(Term term) {
        return term.is(Role.BURDEN) || term.is(Role.BAD);
    }
}
