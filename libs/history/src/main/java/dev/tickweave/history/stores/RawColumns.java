package dev.tickweave.history.stores;

import dev.tickweave.core.json.Labels;
import dev.tickweave.core.market.IdKind;
import dev.tickweave.core.table.Tables;
import org.jspecify.annotations.Nullable;

/** Where each value stands in a row of {@link Tables#RAW_TRADES}. */
public final class RawColumns {
    public static final int ID = Tables.RAW_TRADES.indexOf("trade_id");
    public static final int TIME = Tables.RAW_TRADES.indexOf("trade_time");
    public static final int COUNT = Tables.RAW_TRADES.indexOf("trade_count");
    public static final int ORIGIN = Tables.RAW_TRADES.indexOf("origin");
    public static final int SENT = Tables.RAW_TRADES.indexOf("kafka_timestamp");
    public static final int PARTITION = Tables.RAW_TRADES.indexOf("kafka_partition");
    public static final int OFFSET = Tables.RAW_TRADES.indexOf("kafka_offset");
    public static final int ID_KIND = Tables.RAW_TRADES.indexOf("id_kind");

    private RawColumns() {}

    /** Reads the column {@code id_kind}, which the first release left null. */
    public static IdKind kindOf(@Nullable Object label) {
        return label == null || label.equals(IdKind.CONSECUTIVE.label())
                ? IdKind.CONSECUTIVE
                : Labels.parse("id_kind", (String) label, IdKind.values());
    }
}
