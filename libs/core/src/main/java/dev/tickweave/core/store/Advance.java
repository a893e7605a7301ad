package dev.tickweave.core.store;

import java.util.OptionalLong;

/**
 * A move of one shard's position.
 *
 * @param expected what {@link Store#position} gave, or the last commit set; a commit goes through only if it still holds
 * @param next the offset after the last record in this commit
 */
public record Advance(Shard shard, OptionalLong expected, long next) {}
