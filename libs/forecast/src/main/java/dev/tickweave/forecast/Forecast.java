package dev.tickweave.forecast;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.core.table.RowBatchBuilder;
import dev.tickweave.core.table.Tables;
import dev.tickweave.forecast.inputs.Horizon;
import dev.tickweave.forecast.inputs.Realized;
import dev.tickweave.lake.LakeReader;
import dev.tickweave.lake.RowFilter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * A row of {@code forecasts}.
 *
 * @param model {@link #NETWORK} or {@link #HAR}
 * @param live whether it was stored at its hour, and not worked out afterwards
 */
public record Forecast(
        Instrument instrument,
        long madeMicros,
        Horizon horizon,
        String model,
        double volatility,
        double p05,
        double p50,
        double p95,
        @Nullable Double realizedVolatility,
        @Nullable Double realizedReturn,
        boolean live,
        long trainedUntilMicros) {
    public static final String NETWORK = "network";
    public static final String HAR = "har";

    /** An instrument's stored forecasts for {@code [from, to)}, in time order. */
    public static List<Forecast> read(LakeReader lake, Instrument instrument, long fromMicros, long toMicros) {
        List<Forecast> found = new ArrayList<>();
        lake.table(Tables.FORECASTS.name())
                .ifPresent(table -> table.read(new RowFilter(instrument.symbol(), fromMicros, toMicros), row -> {
                    if (instrument.venue().equals(row[0])) {
                        found.add(ofRow(instrument, row));
                    }
                }));
        found.sort(Comparator.comparingLong(Forecast::madeMicros));
        return found;
    }

    /** The rows as records for their table's topic, from where every store takes them. A key sent twice is one row.
     * The band of a live forecast also goes to the enricher, for its alert rules. */
    public static List<ProducerRecord<byte[], byte[]>> toRecords(List<Forecast> forecasts) {
        List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
        Iterator<Forecast> rest = forecasts.iterator();
        while (rest.hasNext()) {
            RowBatchBuilder batch = new RowBatchBuilder(Tables.FORECASTS);
            while (rest.hasNext() && !batch.isFull()) {
                batch.add(rest.next().toRow());
            }
            records.add(new ProducerRecord<>(Topics.of(Tables.FORECASTS), 0, null, batch.toBytes()));
        }
        forecasts.stream()
                .filter(each -> each.live && each.realizedReturn == null && each.model.equals(NETWORK))
                .forEach(each -> records.add(each.toBandRecord()));
        return records;
    }

    /** Returns once Kafka has the rows. */
    public static void send(List<Forecast> forecasts, KafkaSettings kafka) {
        try (KafkaProducer<byte[], byte[]> producer = kafka.newProducer()) {
            toRecords(forecasts).stream()
                    .map(producer::send)
                    .toList()
                    .forEach(sent -> BrokerException.await("sending forecasts", sent));
        }
    }

    private ProducerRecord<byte[], byte[]> toBandRecord() {
        Signal band = new Signal.Band(instrument, madeMicros, horizon.micros(), p05, p95);
        return new ProducerRecord<>(Topics.SIGNALS, instrument.key().getBytes(UTF_8), SignalJson.toBytes(band));
    }

    Forecast with(Realized outcome) {
        return new Forecast(
                instrument,
                madeMicros,
                horizon,
                model,
                volatility,
                p05,
                p50,
                p95,
                Math.sqrt(outcome.variance()),
                outcome.logReturn(),
                live,
                trainedUntilMicros);
    }

    @Nullable
    Object[] toRow() {
        return new @Nullable Object[] {
            instrument.venue(),
            instrument.symbol(),
            madeMicros,
            horizon.label(),
            model,
            volatility,
            p05,
            p50,
            p95,
            realizedVolatility,
            realizedReturn,
            live,
            trainedUntilMicros
        };
    }

    private static Forecast ofRow(Instrument instrument, @Nullable Object[] row) {
        return new Forecast(
                instrument,
                (Long) requireNonNull(row[2]),
                Horizon.of((String) requireNonNull(row[3])),
                (String) requireNonNull(row[4]),
                (Double) requireNonNull(row[5]),
                (Double) requireNonNull(row[6]),
                (Double) requireNonNull(row[7]),
                (Double) requireNonNull(row[8]),
                (Double) row[9],
                (Double) row[10],
                (Boolean) requireNonNull(row[11]),
                (Long) requireNonNull(row[12]));
    }
}
