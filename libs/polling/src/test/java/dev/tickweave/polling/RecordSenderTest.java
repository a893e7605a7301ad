package dev.tickweave.polling;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class RecordSenderTest {
    @Test
    void recordThatTheBrokerRefusesFailsThePoll() {
        RecordSender sender = new RecordSender(record -> CompletableFuture.failedFuture(new IOException("no leader")));
        assertThatThrownBy(() -> sender.send(List.of(RecordSender.record("topic", "key", new byte[1]))))
                .isInstanceOfSatisfying(
                        PollFailure.class, e -> assertThat(e.kind()).isEqualTo(PollFailure.Kind.BROKER))
                .hasMessage("Kafka did not take the records (no leader)");
    }

    @Test
    void sendingWaitsForTheAcknowledgement() {
        CompletableFuture<Void> acknowledged = new CompletableFuture<>();
        RecordSender sender = new RecordSender(record -> acknowledged);
        CompletableFuture<Void> sending =
                CompletableFuture.runAsync(() -> sender.send(List.of(RecordSender.record("topic", null, new byte[1]))));
        await().until(() -> acknowledged.getNumberOfDependents() > 0);
        assertThat(sending).isNotDone();
        acknowledged.complete(null);
        assertThat(sending).succeedsWithin(Duration.ofSeconds(30));
    }
}
