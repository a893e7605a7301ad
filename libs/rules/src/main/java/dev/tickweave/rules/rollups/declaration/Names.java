package dev.tickweave.rules.rollups.declaration;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** Checks the names that will reach SQL, paths and topics, and that no two tables share one. */
final class Names {
    private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9_]{0,62}");
    private static final Pattern TOPIC = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,149}");
    private static final Pattern PRIVATE_TOPIC = Pattern.compile("(?i)tickweave[._-].*");
    private static final Pattern PRIVATE_TABLE = Pattern.compile("(tickweave|flyway|pg)_.*|.*_pkey");
    private static final Set<String> VIEWS =
            Set.of("instruments", "latest_prices", "candles_with_context", "arrival_delay", "news_impact_summary");

    /** Ours, then PostgreSQL's. */
    private static final Set<String> ROLLUP_COLUMNS =
            Set.of(Rollup.START, Rollup.END, Rollup.GROUP_KEY, "tableoid", "xmin", "xmax", "cmin", "cmax", "ctid");

    private final Map<String, Integer> tableLines = new HashMap<>();

    static String topic(YamlValue entry) {
        String topic = entry.key();
        if (!TOPIC.matcher(topic).matches()) {
            throw entry.mistake("the topic " + RefusedException.quote(topic)
                    + " must be up to 150 letters, digits, dots, dashes and underscores");
        }
        if (PRIVATE_TOPIC.matcher(topic).matches() || topic.equals(Topics.TRADES) || topic.equals(Topics.ALERTS)) {
            throw entry.mistake("the topic " + topic + " is Tickweave's own, and cannot be declared");
        }
        return topic;
    }

    String table(YamlValue where, String name) {
        requirePlain(where, "table", name);
        if (VIEWS.contains(name)
                || PRIVATE_TABLE.matcher(name).matches()
                || Tables.ALL.stream().anyMatch(table -> table.name().equals(name))) {
            throw where.mistake(
                    "the table name " + name + " is reserved; rename the rollup, or give the stream a \"table\"");
        }
        Integer earlier = tableLines.put(name, where.line());
        if (earlier != null) {
            throw where.mistake("line " + earlier + " already makes a table called " + name);
        }
        return name;
    }

    static String column(YamlValue where, String name) {
        requirePlain(where, "column", name);
        if (name.equals(Table.EVENT_DATE)) {
            throw reserved(where, name);
        }
        return name;
    }

    static String rollupColumn(YamlValue where, String name) {
        if (ROLLUP_COLUMNS.contains(name)) {
            throw reserved(where, name);
        }
        return column(where, name);
    }

    private static SettingException reserved(YamlValue where, String name) {
        return where.mistake("the column name " + name + " is reserved; choose another");
    }

    private static void requirePlain(YamlValue where, String what, String name) {
        if (!NAME.matcher(name).matches()) {
            throw where.mistake("the " + what + " name " + RefusedException.quote(name)
                    + " must be a lower-case letter, then up to 62 lower-case letters, digits or underscores");
        }
    }
}
