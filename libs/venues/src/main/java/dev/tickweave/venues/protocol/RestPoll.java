package dev.tickweave.venues.protocol;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.Signal;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;

/**
 * Something that a venue gives only when it is asked.
 *
 * @param what names it for the user
 * @param essential whether anything is lost while it fails; if so, the source says that it is degraded
 */
public record RestPoll(String what, Duration every, boolean essential, Request request) {
    /** Throws a {@link VenueException} when it gets no answer. */
    public interface Request {
        void ask(Consumer<Signal.AboutInstrument> out) throws InterruptedException;
    }

    public interface Question {
        List<? extends Signal.AboutInstrument> ask(Instrument instrument) throws InterruptedException;
    }

    /** The venue's list of instruments. */
    public static RestPoll ofList(boolean essential, Request request) {
        return new RestPoll("The list of instruments", Duration.ofHours(6), essential, request);
    }

    /** The latest settled rates, which also cover a settlement that came while the socket was down. */
    public static RestPoll ofFunding(List<Instrument> perpetuals, Question question) {
        return ofEach("Settled funding", Duration.ofMinutes(30), false, perpetuals, question);
    }

    /** Asks about each instrument. One that the venue refuses for good holds up no other. */
    public static RestPoll ofEach(
            String what, Duration every, boolean essential, List<Instrument> instruments, Question question) {
        return new RestPoll(what, every, essential, out -> {
            for (Instrument instrument : instruments) {
                try {
                    question.ask(instrument).forEach(out);
                } catch (VenueException e) {
                    // The socket's side reports a symbol that the venue does not have.
                    if (!e.isPermanent()) {
                        throw e;
                    }
                }
            }
        });
    }
}
