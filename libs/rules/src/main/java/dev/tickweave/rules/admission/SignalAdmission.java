package dev.tickweave.rules.admission;

import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.core.time.Times;
import dev.tickweave.rules.task.Address;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Outbox;
import dev.tickweave.rules.task.Step;

/** Sends each signal to the task that owns its instrument, and a flush to every task. */
public final class SignalAdmission implements Step {
    private final Outbox outbox;

    public SignalAdmission(Outbox outbox) {
        this.outbox = outbox;
    }

    @Override
    public void accept(Input input, long nowMicros) {
        Signal signal;
        try {
            signal = SignalJson.read(input.value());
            if (signal instanceof Signal.AboutContract contract) {
                Times.requireNotFuture("time", contract.timeMicros(), nowMicros);
            }
        } catch (RefusedException e) {
            outbox.deadLetter(input.refused(e));
            return;
        }
        int task = signal instanceof Signal.AboutInstrument about
                ? Routing.hash(about.instrument())
                : Address.EVERY_PARTITION;
        outbox.send(new Address(Routing.TOPIC, task, Routing.SIGNAL), input.value());
    }

    @Override
    public void settle(long nowMicros) {}
}
