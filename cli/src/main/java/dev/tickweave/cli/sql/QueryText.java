package dev.tickweave.cli.sql;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.core.json.Json;
import java.io.File;
import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A user's query, and what it mentions. Only the tables and files that it mentions are opened. */
public final class QueryText {
    public static final int LONGEST = 1_000_000;

    private static final Pattern WORD = Pattern.compile("\\w+");
    private static final Pattern STRING = Pattern.compile("'((?:[^']++|'')*+)'");
    private static final Pattern CATALOGUE = Pattern.compile("show|tables|information_schema|duckdb_\\w+");

    private final String sql;
    private final Set<String> words;

    public QueryText(String sql) {
        if (sql.length() > LONGEST) {
            throw Failure.ofUsage("The query is longer than a million characters");
        }
        this.sql = sql.replace("\uFEFF", "");
        words = WORD.matcher(sql.toLowerCase(Locale.ROOT))
                .results()
                .map(MatchResult::group)
                .collect(Collectors.toSet());
    }

    String sql() {
        return sql;
    }

    boolean mentions(String word) {
        return words.contains(word);
    }

    /** Whether it may ask which tables there are. */
    boolean listsTables() {
        return words.stream().anyMatch(CATALOGUE.asMatchPredicate());
    }

    /** The user's own files, which the query may read beside the lake. */
    List<String> files() {
        return STRING.matcher(sql)
                .results()
                .map(string -> string.group(1).replace("''", "'"))
                .filter(text -> new File(text).isFile())
                .toList();
    }

    /** DuckDB's own parser decides. Anything else that is wrong shows when the query is prepared. */
    void requireOneThatOnlyReads(Connection duck) throws SQLException, IOException {
        // Only the verdict is fetched, since the tree can be deeper than our parser of JSON allows.
        try (PreparedStatement parse = duck.prepareStatement("""
                select json_object('kind', tree ->> 'error_type', 'message', tree ->> 'error_message',
                    'statements', json_array_length(tree, 'statements'),
                    'configures', regexp_matches(tree, '"function_name":"(en|dis)able_'))
                from (select json_serialize_sql(?::varchar) as tree)""")) {
            parse.setString(1, sql);
            try (ResultSet result = parse.executeQuery()) {
                result.next();
                judge(Json.MAPPER.readTree(result.getString(1)));
            }
        }
    }

    private static void judge(JsonNode parsed) {
        if (parsed.path("kind").asText().equals("parser")) {
            throw Failure.ofUsage("The query has a " + parsed.path("message").asText());
        }
        if (parsed.path("kind").isTextual() || parsed.path("configures").asBoolean()) {
            throw Failure.ofUsage("sql only reads. It runs select, describe, summarize, show, and a pivot that lists"
                    + " its values with in (...). To write a file, give --output");
        }
        int statements = parsed.path("statements").asInt();
        if (statements != 1) {
            throw Failure.ofUsage("sql runs one query, and was given " + statements);
        }
    }
}
