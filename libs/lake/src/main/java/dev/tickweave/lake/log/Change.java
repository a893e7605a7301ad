package dev.tickweave.lake.log;

import java.util.List;
import java.util.Map;

/**
 * What one commit does.
 *
 * @param changesRows false if the same rows only move to other files
 */
public record Change(List<DataFile> added, List<DataFile> removed, Map<String, Long> positions, boolean changesRows) {}
