package dev.tickweave.cli.pipeline;

import dev.tickweave.cli.terminal.Terminal;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Judges one supervised process from a series of pulses. Each replacement that brings no progress doubles the patience,
 * so that a long step, such as restoring much state, is not cut short for ever. For one thread.
 */
final class Vitals {
    /** On a busy machine a JVM takes long to give its first answer. */
    private static final Duration START_PATIENCE = Duration.ofSeconds(75);

    private static final int REPLACEMENTS_THAT_MEAN_HOPELESS = 3;

    enum Remedy {
        WAIT,
        REPLACE,
        GIVE_UP
    }

    /** {@code what} follows the process's name in a sentence. */
    record Trouble(String what, Remedy remedy) {}

    private record Standstill(Pulse.Reader last, Duration length) {}

    private final Duration limit;
    private final boolean startIsBounded;
    private final Map<String, Standstill> standstills = new HashMap<>();
    private Duration silence = Duration.ZERO;
    private Duration wellness = Duration.ZERO;
    private boolean hasAnswered;
    private int replacements;

    /** @param startIsBounded false for a server, whose recovery at a start takes as long as it takes */
    Vitals(Duration limit, boolean startIsBounded) {
        this.limit = limit;
        this.startIsBounded = startIsBounded;
    }

    /** Forgets the process that was there before. */
    void restarted() {
        standstills.clear();
        silence = Duration.ZERO;
        wellness = Duration.ZERO;
        hasAnswered = false;
    }

    /** Trouble shows from half of the patience on. */
    Optional<Trouble> note(Pulse pulse, Duration sinceLastPulse) {
        if (pulse instanceof Pulse.Answered answered) {
            hasAnswered = true;
            silence = Duration.ZERO;
            return noteWork(answered.readers(), sinceLastPulse);
        }
        standstills.clear();
        wellness = Duration.ZERO;
        if (pulse instanceof Pulse.Excused || !(hasAnswered || startIsBounded)) {
            silence = Duration.ZERO;
            return Optional.empty();
        }
        silence = silence.plus(sinceLastPulse);
        if (!hasAnswered) {
            return judge("has not started", silence, Duration.ZERO, Collections.max(List.of(limit, START_PATIENCE)));
        }
        // No long step keeps a process from answering, so this patience never grows.
        String sentence = "has not answered for " + silence.toSeconds() + " s";
        if (silence.compareTo(limit) >= 0) {
            restarted();
            return Optional.of(new Trouble(sentence, Remedy.REPLACE));
        }
        return Optional.of(new Trouble(sentence, Remedy.WAIT)).filter(early -> shows(silence, limit));
    }

    private Optional<Trouble> noteWork(Map<String, Pulse.Reader> readers, Duration elapsed) {
        Optional<Trouble> worst = Optional.empty();
        for (Map.Entry<String, Pulse.Reader> entry : readers.entrySet()) {
            Pulse.Reader now = entry.getValue();
            Standstill before = standstills.get(entry.getKey());
            boolean moved = before == null
                    || now.waiting() == 0
                    || now.waiting() < before.last().waiting()
                    || now.commits() != before.last().commits();
            Duration length =
                    before == null || moved ? Duration.ZERO : before.length().plus(elapsed);
            standstills.put(entry.getKey(), new Standstill(now, length));
            String what = "has done nothing with " + Terminal.count(now.waiting(), "record")
                    + (readers.size() > 1 ? " for " + entry.getKey() : "");
            Optional<Trouble> trouble = judge(what, length, now.interval(), limit);
            if (trouble.filter(found -> found.remedy() != Remedy.WAIT).isPresent()) {
                return trouble;
            }
            worst = worst.or(() -> trouble);
        }
        wellness = worst.isEmpty() ? wellness.plus(elapsed) : Duration.ZERO;
        if (isCured(readers)) {
            replacements = 0;
        }
        return worst;
    }

    /** A process that is stuck from its start looks well until its trouble shows, and no longer. */
    private boolean isCured(Map<String, Pulse.Reader> readers) {
        Duration longestInterval = readers.values().stream()
                .map(Pulse.Reader::interval)
                .max(Duration::compareTo)
                .orElse(Duration.ZERO);
        return wellness.compareTo(limit.plus(longestInterval)) >= 0;
    }

    private Optional<Trouble> judge(String what, Duration length, Duration allowed, Duration patience) {
        Duration overdue = length.minus(allowed);
        if (!shows(overdue, patience)) {
            return Optional.empty();
        }
        String sentence = what + " for " + length.toSeconds() + " s";
        if (overdue.compareTo(patience.multipliedBy(1L << replacements)) < 0) {
            return Optional.of(new Trouble(sentence, Remedy.WAIT));
        }
        boolean hopeless = replacements + 1 >= REPLACEMENTS_THAT_MEAN_HOPELESS;
        replacements += hopeless ? 0 : 1;
        restarted();
        return Optional.of(new Trouble(sentence, hopeless ? Remedy.GIVE_UP : Remedy.REPLACE));
    }

    private static boolean shows(Duration trouble, Duration patience) {
        return trouble.compareTo(patience.dividedBy(2)) >= 0;
    }
}
