package dev.tickweave.recordings;

import java.util.List;
import java.util.Map;

/**
 * What a file held.
 *
 * @param skipped how many things of each kind gave no record, such as {@code withdrawn articles}
 * @param notes assumptions that the user should hear of, each a line that names the file
 */
public record ReadSummary(String format, long records, Map<String, Long> skipped, List<String> notes) {}
