package dev.tickweave.cli.pipeline;

import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The figures in a stage's {@code /q/metrics} that say whether it gets on. */
record StageMetrics(String text) {
    /** How many records each of its readers has yet to process. */
    Map<String, Long> lag() {
        return sums("tickweave_lag_records", "reader");
    }

    long commits(String store) {
        return sums("tickweave_commits_total", "store").getOrDefault(store, 0L);
    }

    /** Whether the stage knows that this store is down or refuses a table. */
    boolean isFailing(String store) {
        return sums("tickweave_store_up", "store").getOrDefault(store, 1L) == 0
                || sums("tickweave_tables_refused", "store").getOrDefault(store, 0L) > 0;
    }

    private Map<String, Long> sums(String metric, String label) {
        Pattern sample = Pattern.compile(metric + "\\{.*" + label + "=\"([^\"]+)\".*} (\\d\\S*)");
        Map<String, Long> sums = new TreeMap<>();
        text.lines()
                .map(sample::matcher)
                .filter(Matcher::matches)
                .forEach(found -> sums.merge(found.group(1), (long) Double.parseDouble(found.group(2)), Long::sum));
        return sums;
    }
}
