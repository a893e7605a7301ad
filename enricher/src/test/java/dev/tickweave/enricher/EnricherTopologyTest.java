package dev.tickweave.enricher;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.rules.EnricherSettings;
import dev.tickweave.rules.Rows;
import dev.tickweave.rules.context.Context;
import dev.tickweave.rules.rollups.MemoryInputLog;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The real topology, which shows that batches are sent inside the commit that took their records. */
class EnricherTopologyTest {
    private static final Instant NOW = Instant.parse("2024-03-02T00:00:00Z");

    private final MeterRegistry meters = new SimpleMeterRegistry();
    private final Rows rows = new Rows();
    private TopologyTestDriver driver;

    @BeforeEach
    void start(@TempDir Path folder) {
        Properties config = new Properties();
        config.putAll(Map.of("application.id", Topics.ENRICHER_GROUP, "state.dir", folder.toString()));
        EnricherSettings settings = EnricherSettings.from(new Settings(Map.of()));
        driver = new TopologyTestDriver(
                EnricherTopology.build(settings, 1, Context.none(), new MemoryInputLog(), meters), config, NOW);
    }

    @AfterEach
    void stop() {
        driver.close();
    }

    @Test
    void fiveFieldRecordComesOutEnrichedAndStampedWithTheWallClock() {
        send(
                "{\"symbol\":\"btcusdt\",\"price\":\"61000.50\",\"quantity\":0.25,\"timestamp\":1709294400123,\"trade_id\":7}");

        assertThat(read(Tables.ENRICHED_TRADES))
                .extracting(TestRecord::getRecordTime)
                .containsExactly(NOW);
        assertThat(rows.of(Tables.ENRICHED_TRADES, "venue symbol trade_id price quantity trade_time window_start side"))
                .containsExactly("binance BTCUSDT 7 61000.5 0.25 1709294400123000 1709294400000000 null");

        driver.advanceWallClockTime(Duration.ofSeconds(6));
        read(Tables.CANDLES);
        assertThat(rows.candles("1m", "status volume taker_buy_volume")).containsExactly("partial 0.25 null");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            not json                                                                           | not_json
            {"symbol":"A","price":1,"quantity":1,"timestamp":1709294400}                       | missing_field
            {"symbol":"A","price":0,"quantity":1,"timestamp":1709294400,"trade_id":1}          | not_positive
            {"symbol":"A","price":1,"quantity":-2,"timestamp":1709294400,"trade_id":1}         | not_positive
            {"symbol":"A","price":1,"quantity":1,"timestamp":"NaT","trade_id":1}               | bad_time
            {"symbol":"A","price":1,"quantity":1,"timestamp":"2024-03-02T00:06Z","trade_id":1} | in_the_future
            """)
    void badRecordIsACountedDeadLetterAndTheStreamGoesOn(String record, String code) {
        send(record);
        send("{\"symbol\":\"A\",\"price\":1,\"quantity\":1,\"timestamp\":1709294400,\"trade_id\":1}");

        read(Tables.DEAD_LETTERS);
        assertThat(rows.of(Tables.DEAD_LETTERS, "topic offset code payload"))
                .containsExactly("trades_topic 0 " + code + " " + record);
        assertThat(meters.counter("tickweave.dead_letters", "reason", code).count())
                .isEqualTo(1);
        assertThat(read(Tables.RAW_TRADES)).hasSize(1);
    }

    private void send(String record) {
        driver.createInputTopic(Topics.TRADES, new ByteArraySerializer(), new ByteArraySerializer())
                .pipeInput(null, record.getBytes(UTF_8), 1_000L);
    }

    private List<TestRecord<byte[], byte[]>> read(Table table) {
        List<TestRecord<byte[], byte[]>> batches = driver.createOutputTopic(
                        Topics.of(table), new ByteArrayDeserializer(), new ByteArrayDeserializer())
                .readRecordsToList();
        batches.forEach(batch -> rows.add(batch.value()));
        return batches;
    }
}
