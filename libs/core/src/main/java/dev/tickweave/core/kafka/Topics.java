package dev.tickweave.core.kafka;

import dev.tickweave.core.table.Table;

/** Every topic's name. Those that start with {@code tickweave.} are private. */
public final class Topics {
    public static final String TRADES = "trades_topic";
    public static final String NEWS = "news_topic";
    public static final String FRED = "fred_topic";
    public static final String ALERTS = "alerts_topic";

    /** Signals for the enricher. */
    public static final String SIGNALS = "tickweave.signals";
    /** Open holes, for trades-ingest to refill. Compacted. */
    public static final String HOLES = "tickweave.holes";
    /** The enricher's acknowledgements of flush signals. */
    public static final String FLUSHES = "tickweave.flushes";
    /** Every article and macro release that the enricher has admitted. Compacted. */
    public static final String CONTEXT = "tickweave.context";
    /** When the stores were last told to read on in this log, though they had read another. Compacted. */
    public static final String ADOPTIONS = "tickweave.adoptions";
    /** Each table's row batches travel on a topic named with this prefix. */
    public static final String TABLE_PREFIX = "tickweave.table.";

    /** The enricher's consumer group, and the prefix of its internal topics. */
    public static final String ENRICHER_GROUP = "tickweave-enricher";

    private Topics() {}

    public static String of(Table table) {
        return TABLE_PREFIX + table.name();
    }
}
