package dev.tickweave.enricher;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.enricher.streams.Addresses;
import dev.tickweave.enricher.streams.StepProcessor;
import dev.tickweave.rules.EnricherSettings;
import dev.tickweave.rules.admission.Routing;
import dev.tickweave.rules.admission.SignalAdmission;
import dev.tickweave.rules.admission.TickAdmission;
import dev.tickweave.rules.context.Context;
import dev.tickweave.rules.market.MarketTask;
import dev.tickweave.rules.rollups.InputLog;
import dev.tickweave.rules.rollups.RollupTask;
import dev.tickweave.rules.rollups.StreamAdmission;
import dev.tickweave.rules.rollups.declaration.Declarations;
import dev.tickweave.rules.rollups.declaration.DeclaredStream;
import dev.tickweave.rules.rollups.declaration.Rollup;
import dev.tickweave.rules.task.Address;
import dev.tickweave.rules.task.Step;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Branched;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;

/**
 * The enricher as Kafka Streams runs it.
 *
 * <pre>
 * trades_topic ─ ticks ───┬─ routed ─ market ─ table topics, alerts_topic, holes
 * signals ────── signals ─┘             │
 *                          news_topic, fred_topic ─ tickweave.context (read to its end before each join)
 *
 * each declared topic ─ stream-TABLE ─┬─ rollups ─ windows ─ table topics, alerts_topic
 * signals (only a flush) ─────────────┘
 * </pre>
 *
 * Every store and internal topic is named, since stored state is found by those names. Declared streams come last, so
 * that the market's tasks keep their ids whatever is declared.
 */
public final class EnricherTopology {
    private EnricherTopology() {}

    /** Builds it for {@code marketTasks} partitions of the routed topic, a count that stays as it was first created. */
    public static Topology build(
            EnricherSettings settings,
            int marketTasks,
            Context.Factory contexts,
            InputLog inputs,
            MeterRegistry meters) {
        StreamsBuilder builder = new StreamsBuilder();
        Path scratch = settings.scratchFolder();
        Declarations declared = settings.declarations();
        int flushParts = marketTasks + (declared.rollups().isEmpty() ? 0 : RollupTask.COUNT);
        MarketTask.Setup market = new MarketTask.Setup(contexts, settings.alerts(), flushParts);

        KStream<Address, byte[]> ticks = read(builder, Topics.TRADES)
                .process(
                        StepProcessor.stateless(
                                "ticks",
                                meters,
                                (partition, outbox, journal, now) -> new TickAdmission(marketTasks, outbox)),
                        Named.as("ticks"));
        KStream<Address, byte[]> signals = read(builder, Topics.SIGNALS)
                .process(
                        StepProcessor.stateless(
                                "signals", meters, (partition, outbox, journal, now) -> new SignalAdmission(outbox)),
                        Named.as("signals"));

        write(through(ticks.merge(signals), Routing.TOPIC, marketTasks)
                .process(
                        StepProcessor.stateful(
                                "market",
                                scratch,
                                meters,
                                (partition, outbox, journal, now) ->
                                        new MarketTask(market, partition, outbox, journal, now)),
                        Named.as("market")));

        if (!declared.rollups().isEmpty()) {
            addRollups(signals, new RollupTask.Setup(declared.rollups(), inputs, flushParts), scratch, meters);
        }
        declared.streams().forEach(stream -> addStream(builder, stream, declared.rollupsOf(stream), scratch, meters));
        return builder.build();
    }

    private static void addRollups(
            KStream<Address, byte[]> signals, RollupTask.Setup setup, Path scratch, MeterRegistry meters) {
        KStream<Address, byte[]> flushes = signals.filter(
                        (address, value) -> address.partition() == Address.EVERY_PARTITION)
                .selectKey((address, value) -> RollupTask.FLUSH);
        Step.Factory windows =
                (partition, outbox, journal, now) -> new RollupTask(setup, partition, outbox, journal, now);
        write(through(flushes, RollupTask.TOPIC, RollupTask.COUNT)
                .process(StepProcessor.stateful("windows", scratch, meters, windows), Named.as("windows")));
    }

    private static void addStream(
            StreamsBuilder builder, DeclaredStream stream, List<Rollup> rollups, Path scratch, MeterRegistry meters) {
        String name = "stream-" + stream.table().name();
        Step.Factory admission =
                (partition, outbox, journal, now) -> new StreamAdmission(stream, rollups, partition, outbox, journal);
        write(read(builder, stream.topic())
                .process(
                        stream.unique() == null
                                ? StepProcessor.<byte[]>stateless(name, meters, admission)
                                : StepProcessor.<byte[]>stateful(name, scratch, meters, admission),
                        Named.as(name + ".admission")));
    }

    /** The full name that Streams gives an internal topic. */
    static String internalTopic(String name) {
        return Topics.ENRICHER_GROUP + '-' + name + "-repartition";
    }

    private static KStream<byte[], byte[]> read(StreamsBuilder builder, String topic) {
        // Streams would silently skip a record with a negative timestamp.
        return builder.stream(
                topic,
                Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                        .withTimestampExtractor((record, partitionTime) -> Math.max(0, record.timestamp())));
    }

    /** Passes on what is addressed to an internal topic, through that topic, and writes the rest where it belongs. */
    private static KStream<Address, byte[]> through(KStream<Address, byte[]> records, String topic, int partitions) {
        Map<String, KStream<Address, byte[]>> branches = records.split(Named.as(topic + "-"))
                .branch((address, value) -> address.topic().equals(topic), Branched.as("inside"))
                .defaultBranch(Branched.withConsumer(EnricherTopology::write));
        return requireNonNull(branches.get(topic + "-inside"))
                .repartition(Repartitioned.with(Addresses.serde(), Serdes.ByteArray())
                        .withName(topic)
                        .withNumberOfPartitions(partitions)
                        .withStreamPartitioner(Addresses.partitioner()));
    }

    private static void write(KStream<Address, byte[]> records) {
        records.to(
                (address, value, context) -> address.topic(),
                Produced.with(Addresses.serde(), Serdes.ByteArray(), Addresses.partitioner()));
    }
}
