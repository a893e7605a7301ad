package dev.tickweave.core.table;

/** The types a column can have, each with the Java class of its values in a {@link RowBatch}. */
public enum ColumnType {
    /** {@code String}. */
    TEXT,
    /** {@code Long}. */
    LONG,
    /** {@code Double}. */
    DOUBLE,
    /** {@code BigDecimal}, stored as decimal(38, 18). */
    DECIMAL,
    /** {@code Boolean}. */
    BOOLEAN,
    /** {@code Long}: microseconds since the epoch. */
    TIMESTAMP,
    /** {@code LocalDate}. */
    DATE,
    /** {@code String} that holds JSON. */
    JSON,
    /** {@code List<String>}. */
    TEXT_LIST
}
