package dev.tickweave.recordings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.text.CsvTable;
import dev.tickweave.recordings.text.Text;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Puts what a file's article says beyond the fields of {@code news_topic} into those fields. */
final class ArticleRecords {
    private static final String ASSETS = "assets";
    /** Columns of tickers, best first. */
    private static final List<String> TICKERS =
            List.of(ASSETS, "currencies", "tickers", "coins", "symbols", "asset", "ticker", "coin", "symbol");
    /** These hold any words, such as "Markets", so they are no tickers. */
    private static final List<String> TOPICS = List.of("tags", "categories", "keywords", "topics");

    private static final Pattern BETWEEN_TICKERS = Pattern.compile("[^\\w*./-]+");
    private static final Pattern PAIR = Pattern.compile("(?i)(\\w+)[-/](?:USD[TC]?|EUR)|(\\w{2,})USDT");
    private static final Pattern PRINTED_NAME =
            Pattern.compile("[{, ](['\"])name\\1: ?(?:(['\"])(.{0,600}?)\\2)?\\w*[,}]");
    private static final Pattern PRINTED_CODE = Pattern.compile("['\"]code['\"]: ?['\"](\\w{1,20})");

    private ArticleRecords() {}

    static JsonNode inTopicForm(JsonNode record, Text text) {
        if (!(record instanceof ObjectNode written)) {
            return record;
        }
        ObjectNode changed = written.deepCopy();
        // pandas saves NewsAPI's source as Python prints a dict.
        String source = written.path("source").asText();
        Matcher name = PRINTED_NAME.matcher(source);
        if (source.startsWith("{") && !written.has("news_id") && name.find()) {
            changed.put("source", Objects.toString(name.group(3), "").replace("\\'", "'"));
        }
        List<String> columns = TICKERS.stream().filter(written::has).toList();
        if (!columns.isEmpty()) {
            takeTickers(columns.get(0), changed, text);
        }
        Stream.concat(columns.stream().skip(1), TOPICS.stream().filter(written::has))
                .forEach(column -> text.note("has the column " + RefusedException.quote(column)
                        + ", which was not used; to tag articles with it, call it assets"));
        return changed;
    }

    private static void takeTickers(String column, ObjectNode article, Text text) {
        JsonNode cell = article.path(column);
        if (column.equals(ASSETS) && !cell.isTextual()) {
            return;
        }
        String written = cell.isContainerNode() ? cell.toString() : cell.asText();
        List<String> tickers = written.contains("{")
                ? PRINTED_CODE
                        .matcher(written)
                        .results()
                        .map(code -> code.group(1))
                        .toList()
                : BETWEEN_TICKERS
                        .splitAsStream(written)
                        .filter(word -> !word.isEmpty())
                        .map(word -> column.equals(ASSETS) ? word : assetOf(word))
                        .toList();
        article.remove(column);
        // An article that the file leaves untagged is tagged from its text, but our export's empty list stands.
        if (!CsvTable.isAbsent(written) && (column.equals(ASSETS) || !tickers.isEmpty())) {
            tickers.forEach(article.putArray(ASSETS)::add);
        }
        if (!column.equals(ASSETS)) {
            text.note("tags its articles itself, under " + RefusedException.quote(column)
                    + "; remove that column to have them tagged from their text");
        }
    }

    private static String assetOf(String symbol) {
        Matcher pair = PAIR.matcher(symbol);
        return pair.matches() ? Objects.requireNonNullElse(pair.group(1), pair.group(2)) : symbol;
    }
}
