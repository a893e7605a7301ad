package dev.tickweave.history.stores;

import java.util.Set;

/**
 * What an edit did to one table of the lake.
 *
 * @param days those that were rewritten; empty for a table that has no partitions
 * @param growth how many more rows it has than before
 */
public record TableChange(Set<Long> days, long growth) {}
