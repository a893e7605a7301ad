package dev.tickweave.rules.rollups.declaration;

/**
 * A computed column of a rollup.
 *
 * @param whole whether its values are longs, and not doubles
 * @param hidden whether it only serves later columns, and stays out of the table
 */
public record Measure(String name, Formula formula, boolean whole, boolean hidden) {}
