package dev.tickweave.core.store;

/** One table cannot be written until someone acts, as with a conflicting schema. The store's other tables go on. */
public final class TableRefusedException extends StoreException {
    /** The message names the table, what is wrong with it and what to do. */
    public TableRefusedException(String message) {
        super(message);
    }
}
