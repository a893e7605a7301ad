package dev.tickweave.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.kafka.EnricherDrain;
import dev.tickweave.core.kafka.TopicSetup;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.embedded.JavaCommand;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Measures a {@link StreamsPeer}, from its start until it has committed the last trade. It writes no lake. */
final class StreamsRun {
    private static final Duration POLL = Duration.ofMillis(100);

    private StreamsRun() {}

    static ObjectNode measure(String peer, Workload workload, Scratch scratch) throws IOException {
        Report.progress("Kafka Streams: " + peer);
        try (Broker broker = new Broker(scratch);
                Admin admin = broker.kafka.newAdmin();
                KafkaConsumer<byte[], byte[]> reader = broker.kafka.newReader()) {
            workload.sendTo(broker.kafka);
            TopicSetup.ensure(broker.kafka, List.of(TopicSetup.topic(StreamsPeer.OUTPUT, broker.kafka.partitions())));
            List<TopicPartition> partitions = EnricherDrain.partitions(reader, List.of(Topics.TRADES));
            Map<TopicPartition, Long> starts = reader.beginningOffsets(partitions);
            Map<TopicPartition, Long> ends = reader.endOffsets(partitions);
            List<String> command = JavaCommand.ofStage(true);
            command.addAll(List.of("-cp", System.getProperty("java.class.path")));
            command.addAll(List.of(StreamsPeer.class.getName(), peer, broker.kafka.bootstrapServers()));
            long startNanos = System.nanoTime();
            try (Child streams = new Child(command, Map.of(), scratch.folder(peer))) {
                while (EnricherDrain.lag(EnricherDrain.committed(admin), starts, ends) > 0) {
                    streams.requireAlive();
                    LockSupport.parkNanos(POLL.toNanos());
                }
                return Report.throughput(workload, startNanos, streams);
            }
        }
    }
}
