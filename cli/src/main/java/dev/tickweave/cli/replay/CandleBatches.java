package dev.tickweave.cli.replay;

import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.candle.ReportedCandle;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.history.backfill.StoredReports;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Gathers reported candles into signals. A candle that would not replace the stored one of its window is left out. */
final class CandleBatches {
    /** Bounds memory when a file mixes many instruments. */
    private static final int MOST_HELD = 50_000;

    private final StoredReports stored;
    private final Consumer<ProducerRecord<byte[], byte[]>> out;
    private final Map<Instrument, List<ReportedCandle>> held = new LinkedHashMap<>();
    private int heldCount;
    private long contested;

    CandleBatches(StoredReports stored, Consumer<ProducerRecord<byte[], byte[]>> out) {
        this.stored = stored;
        this.out = out;
    }

    void add(ReportedCandle candle) {
        StoredReports.Verdict verdict = stored.offer(candle);
        if (verdict == StoredReports.Verdict.REPLACES || verdict == StoredReports.Verdict.GIVES_WAY) {
            contested++;
        }
        if (verdict == StoredReports.Verdict.REPEAT || verdict == StoredReports.Verdict.GIVES_WAY) {
            return;
        }
        List<ReportedCandle> batch = held.computeIfAbsent(candle.instrument(), unused -> new ArrayList<>());
        batch.add(candle);
        if (++heldCount == MOST_HELD) {
            flush();
        } else if (batch.size() == Signal.Reported.MOST_CANDLES) {
            send(candle.instrument(), batch);
            held.remove(candle.instrument());
        }
    }

    void flush() {
        held.forEach(this::send);
        held.clear();
    }

    /** What to tell the user if some windows were reported in two ways. */
    Optional<String> remark() {
        return contested == 0
                ? Optional.empty()
                : Optional.of(Terminal.count(contested, "candle") + " differed from another report of the same window. "
                        + "The one with more volume stands, or else the one with more columns");
    }

    private void send(Instrument instrument, List<ReportedCandle> batch) {
        heldCount -= batch.size();
        out.accept(new ProducerRecord<>(Topics.SIGNALS, SignalJson.toBytes(new Signal.Reported(instrument, batch))));
    }
}
