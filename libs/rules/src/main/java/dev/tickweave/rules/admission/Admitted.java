package dev.tickweave.rules.admission;

import static java.util.Objects.requireNonNull;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Quote;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Tick;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.market.TradeId;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.table.DeadLetter;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.RowBatchBuilder;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import java.math.BigDecimal;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A valid tick and the place in Kafka it came from: a row of {@code raw_trades}. */
public record Admitted(Tick tick, @Nullable Long receivedMicros, long kafkaMicros, long partition, long offset) {
    /** A tick that took longer than this to reach Kafka is history, whoever sent it. */
    public static final long FRESH = 10 * Micros.MINUTE;

    private static final int VENUE = Tables.RAW_TRADES.indexOf("venue");
    private static final int SYMBOL = Tables.RAW_TRADES.indexOf("symbol");
    private static final int ID = Tables.RAW_TRADES.indexOf("trade_id");
    private static final int PRICE = Tables.RAW_TRADES.indexOf("price");
    private static final int QUANTITY = Tables.RAW_TRADES.indexOf("quantity");
    private static final int SIDE = Tables.RAW_TRADES.indexOf("side");
    private static final int TIME = Tables.RAW_TRADES.indexOf("trade_time");
    private static final int KAFKA_TIME = Tables.RAW_TRADES.indexOf("kafka_timestamp");
    private static final int COUNT = Tables.RAW_TRADES.indexOf("trade_count");
    private static final int ORIGIN = Tables.RAW_TRADES.indexOf("origin");
    private static final int RECEIVED = Tables.RAW_TRADES.indexOf("received_at");
    private static final int PARTITION = Tables.RAW_TRADES.indexOf("kafka_partition");
    private static final int OFFSET = Tables.RAW_TRADES.indexOf("kafka_offset");
    private static final int VENUE_ID = Tables.RAW_TRADES.indexOf("venue_trade_id");
    private static final int ID_KIND = Tables.RAW_TRADES.indexOf("id_kind");
    private static final int SETS_PRICE = Tables.RAW_TRADES.indexOf("sets_price");
    private static final Origin[] ORIGINS = Origin.values();
    private static final IdKind[] ID_KINDS = IdKind.values();

    /** Whether this is news, and may notify someone. */
    public boolean isLive() {
        return tick.origin() == Origin.LIVE && kafkaMicros - tick.timeMicros() < FRESH;
    }

    public DeadLetter refused(RefusedException cause) {
        byte[] record = new TickJson(tick, receivedMicros).toBytes();
        return DeadLetter.of(Topics.TRADES, (int) partition, offset, kafkaMicros / Micros.MILLI, cause, record);
    }

    public void addTo(RowBatchBuilder batch) {
        Trade trade = tick instanceof Trade isTrade ? isTrade : null;
        Side side = trade == null ? null : trade.side();
        batch.add(
                tick.instrument().venue(),
                tick.instrument().symbol(),
                trade == null ? null : trade.id(),
                shortest(tick.price()),
                trade == null ? null : shortest(trade.quantity()),
                side == null ? null : side.label(),
                tick.timeMicros(),
                kafkaMicros,
                trade == null ? null : trade.count(),
                tick.origin().label(),
                receivedMicros,
                partition,
                offset,
                trade == null ? null : trade.idText(),
                trade == null ? null : trade.idKind().label(),
                trade == null ? null : trade.priced());
    }

    /** Reads a batch of {@code raw_trades}, asking for a reader at the start of each instrument's run of rows. */
    public static void forEach(RowBatch batch, Function<Instrument, Consumer<Admitted>> readers) {
        Instrument instrument = null;
        Consumer<Admitted> reader = admitted -> {};
        for (int row = 0; row < batch.size(); row++) {
            String venue = (String) requireNonNull(batch.get(row, VENUE));
            String symbol = (String) requireNonNull(batch.get(row, SYMBOL));
            if (instrument == null
                    || !instrument.symbol().equals(symbol)
                    || !instrument.venue().equals(venue)) {
                instrument = new Instrument(venue, symbol);
                reader = readers.apply(instrument);
            }
            reader.accept(new Admitted(
                    tick(instrument, batch, row),
                    (Long) batch.get(row, RECEIVED),
                    number(batch, row, KAFKA_TIME),
                    number(batch, row, PARTITION),
                    number(batch, row, OFFSET)));
        }
    }

    private static Tick tick(Instrument instrument, RowBatch batch, int row) {
        BigDecimal price = (BigDecimal) requireNonNull(batch.get(row, PRICE));
        long time = number(batch, row, TIME);
        Origin origin = Labels.parse("origin", (String) requireNonNull(batch.get(row, ORIGIN)), ORIGINS);
        if (!(batch.get(row, QUANTITY) instanceof BigDecimal quantity)) {
            return new Quote(instrument, price, time, origin);
        }
        long id = number(batch, row, ID);
        Object label = batch.get(row, SIDE);
        Side side = label == null ? null : label.equals(Side.BUY.label()) ? Side.BUY : Side.SELL;
        long count = number(batch, row, COUNT);
        // The first release's batches end before these columns, and its rows hold nulls in them.
        boolean extended = batch.table().columns().size() > SETS_PRICE;
        IdKind kind =
                extended && batch.get(row, ID_KIND) instanceof String named && !named.equals(IdKind.CONSECUTIVE.label())
                        ? Labels.parse("id_kind", named, ID_KINDS)
                        : IdKind.CONSECUTIVE;
        TradeId full = new TradeId(kind, id, count, extended ? (String) batch.get(row, VENUE_ID) : null);
        boolean priced = !(extended && batch.get(row, SETS_PRICE) instanceof Boolean sets && !sets);
        return Trade.of(instrument, full, price, quantity, side, time, origin, priced);
    }

    private static long number(RowBatch batch, int row, int column) {
        return (Long) requireNonNull(batch.get(row, column));
    }

    /** Venues pad with zeros. Without them, sums and products stay within a long, where BigDecimal is fast. */
    private static BigDecimal shortest(BigDecimal amount) {
        return amount.stripTrailingZeros();
    }
}
