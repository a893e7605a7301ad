package dev.tickweave.sink;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.store.LogCheck;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.table.Tables;
import dev.tickweave.testkit.TestBroker;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class LogCheckIT {
    private static final long T = System.currentTimeMillis() - 60_000;
    private static final Shard SHARD = new Shard("candles", "this", 0);
    private static final Shard ELSEWHERE = new Shard("candles", "other", 0);
    private static final TopicPartition PARTITION = new TopicPartition(Topics.of(Tables.CANDLES), 0);

    /** The log holds two records, then lost some that were stamped 30 and 40, and has had three more since. */
    @Test
    void logThatLostRecordsOrIsAnotherIsToldFromTheOneReadUntilItIsAdopted() throws Exception {
        try (TestBroker broker = TestBroker.start()) {
            KafkaSettings kafka = KafkaSettings.from(new Settings(broker.env()));
            TopicSetup.ensure(
                    kafka, List.of(TopicSetup.topic(PARTITION.topic(), 1), TopicSetup.topic(Topics.ADOPTIONS, 1)));
            try (KafkaProducer<byte[], byte[]> producer = kafka.newProducer();
                    Admin admin = kafka.newAdmin();
                    LogCheck check = new LogCheck(kafka)) {
                for (long millis : List.of(20L, 10L, 100L, 110L, 120L)) {
                    BrokerException.await(
                            "sending",
                            producer.send(new ProducerRecord<>(PARTITION.topic(), 0, T + millis, null, new byte[1])));
                }
                LogCheck.Verdict same = new LogCheck.Verdict(Map.of(), Optional.empty());
                assertThat(compare(check, read(2, 10))).isEqualTo(same);
                assertThat(compare(check, read(5, 120))).isEqualTo(same);
                assertThat(compare(check, Map.of(SHARD, 5L, ELSEWHERE, 9L))).isEqualTo(same);

                List<Map<Shard, Long>> lost = List.of(read(4, 40), read(5, 40), read(9, 40), Map.of(SHARD, 9L));
                List<Map<Shard, Long>> foreign = List.of(
                        Map.of(ELSEWHERE, 1L),
                        Map.of(SHARD, 2L, SHARD.witness(), T + 10, ELSEWHERE, 1L, ELSEWHERE.witness(), T + 40));
                lost.forEach(each ->
                        assertThat(compare(check, each).problem().orElse("")).contains("lost the last records"));
                foreign.forEach(each ->
                        assertThat(compare(check, each).problem().orElse("")).contains("another Kafka"));

                check.adopt(Clock.fixed(Instant.ofEpochMilli(T + 50), ZoneOffset.UTC));
                lost.forEach(each -> assertThat(compare(check, each))
                        .isEqualTo(new LogCheck.Verdict(Map.of(0, 2L), Optional.empty())));
                foreign.forEach(each -> assertThat(compare(check, each)).isEqualTo(same));
                assertThat(compare(check, read(5, 115)).problem()).isPresent();

                admin.deleteRecords(Map.of(PARTITION, RecordsToDelete.beforeOffset(3)))
                        .all()
                        .get();
                assertThat(check.holds(PARTITION, 2, T + 10)).isTrue();
                assertThat(check.holds(PARTITION, 4, T + 40)).isFalse();
            }
        }
    }

    private static Map<Shard, Long> read(long position, long lastMillis) {
        return Map.of(SHARD, position, SHARD.witness(), T + lastMillis);
    }

    private static LogCheck.Verdict compare(LogCheck check, Map<Shard, Long> positions) {
        return check.compare("candles", "this", positions);
    }
}
