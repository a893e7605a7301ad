package dev.tickweave.recordings;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.text.CsvRow;
import dev.tickweave.recordings.text.JsonValues;
import dev.tickweave.recordings.text.JsonValues.Value;
import dev.tickweave.recordings.text.Text;
import dev.tickweave.venues.protocol.Capture;
import dev.tickweave.venues.yahoo.YahooFrames;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** JSON in any layout, and socket captures, whose lines put a receive time before each frame. Each value is told by its keys. */
final class JsonRecording {
    private static final int MOST_UNKNOWN = 100;

    private static final Pattern RECEIVE_TIME =
            Pattern.compile("\\d[\\d.:TZ+-]{8,40}(?: [\\d.:Z+-]{8,30})?\\s+(?=\\S)");
    /** A recorder's own lines: the connection, what it sent, and REST replies. */
    private static final Pattern RECORDER_LINE = Pattern.compile("(?:wss?|https?)://\\S+ (?:<->|<-|->) ");

    private record Unknown(long line, Value value) {}

    private final Text text;
    private final RecordCollector collector;
    private final TopicRecords topicRecords;
    private final VenueRecords venues;
    private final PolledReplies replies;
    private final JsonCandles candles;
    private final List<Unknown> unknown = new ArrayList<>();
    private boolean recognised;
    private boolean inFrames;
    private @Nullable String topic;

    JsonRecording(Text text, RecordCollector collector) {
        this.text = text;
        this.collector = collector;
        topicRecords = new TopicRecords(text, collector);
        venues = new VenueRecords(text, collector.market());
        candles = new JsonCandles(text, collector);
        replies = new PolledReplies(text, collector);
    }

    static boolean recognises(Text text) {
        String first = firstLine(text);
        return isCapture(first) || first.startsWith("{") || first.matches("(?s)\\[\\s*([{\\[\\]\"\\d].*)?");
    }

    void read() throws IOException {
        String first = firstLine(text);
        if (isCapture(first) || JsonValues.isObject(first) || JsonCandles.isRow(first)) {
            readLines();
        } else {
            JsonValues.forEach(text, this::take);
        }
        candles.finish();
        replies.finish(recognised);
        if (!unknown.isEmpty()) {
            throw unrecognised();
        }
    }

    private void readLines() throws IOException {
        text.forEachLine(content -> {
            if (!isFiller(content) && !(Topics.TRADES.equals(topic) && topicRecords.takeTick(content))) {
                takeLine(content);
            }
        });
    }

    private void takeLine(String line) {
        if (RECORDER_LINE.matcher(line).lookingAt()) {
            boolean book = line.startsWith("http") && line.contains("\"bids\"");
            collector.skip(book ? Capture.BOOKS : "lines of the recorder's own");
            collector.market().from(line.substring(0, line.indexOf(' ')));
            return;
        }
        String frame = withoutReceiveTime(line);
        if (YahooFrames.isMessage(frame)) {
            take(Value.of(Json.MAPPER.getNodeFactory().textNode(frame)));
        } else if (frame.equals("pong") || frame.equals("ping")) {
            collector.skip(Capture.NO_TRADE);
        } else {
            take(JsonValues.ofLine(frame));
        }
    }

    private void take(Value value) {
        JsonNode json = value.json();
        Optional<PandasFrame> frame = recognised && !inFrames ? Optional.empty() : PandasFrame.of(json);
        if (frame.isPresent()) {
            frame.get().read(text, collector);
            inFrames = true;
            recognised(null);
        } else if (json.isArray() && json.path(0).isContainerNode()) {
            json.forEach(element -> take(Value.of(element)));

        } else if (topic == null && candles.take(json)) {
            recognised(null);
        } else if (json.has("alert_type")) {
            throw Refusal.BAD_VALUE.because("it holds alerts, which are answers, not input; replay the trades");
        } else if (!replies.takeError(json) && !takeKnown(value) && !takeRespelled(json)) {
            takeUnknown(value);
        }
    }

    private boolean takeKnown(Value value) {
        if (replies.take(value) || venues.take(value.json())) {
            recognised(null);
            return true;
        }
        Optional<String> found = TopicRecords.topicOf(value.json()::has);
        found.ifPresent(name -> {
            collector.format("topic records");
            recognised(name);
            topicRecords.take(name, value);
        });
        return found.isPresent();
    }

    /** Keys such as {@code Symbol} or {@code TRADE_ID}. */
    private boolean takeRespelled(JsonNode json) {
        ObjectNode respelled = Json.object();
        json.properties().forEach(field -> respelled.set(CsvRow.columnName(field.getKey()), field.getValue()));
        return TopicRecords.topicOf(respelled::has).isPresent() && takeKnown(Value.of(respelled));
    }

    /** Among topic records, anything else is a faulty one; in a capture, it is one of the many frames with no trade. */
    private void takeUnknown(Value value) {
        if (topic != null) {
            topicRecords.take(topic, value);
        } else if (recognised) {
            collector.skip(Capture.NO_TRADE);
        } else {
            unknown.add(new Unknown(text.line(), value));
            if (unknown.size() > MOST_UNKNOWN || value.json().toString().length() > Json.MAX_RECORD_BYTES) {
                throw unrecognised();
            }
        }
    }

    private void recognised(@Nullable String foundTopic) {
        recognised = true;
        topic = foundTopic == null ? topic : foundTopic;
        unknown.forEach(earlier -> takeUnknown(earlier.value()));
        unknown.clear();
    }

    private RefusedException unrecognised() {
        text.startItem(unknown.get(0).line());
        return Refusal.BAD_VALUE.because(
                RefusedException.quote(unknown.get(0).value().json().toString().replace('"', '\''))
                        + " is no trade, quote, candle, article or macro value; docs/files.md lists the formats");
    }

    private static boolean isCapture(String line) {
        String frame = withoutReceiveTime(line);
        return RECORDER_LINE.matcher(line).lookingAt()
                || YahooFrames.isMessage(frame)
                || frame.equals("pong")
                || (frame.length() < line.length() && frame.startsWith("{"));
    }

    private static String withoutReceiveTime(String line) {
        Matcher time = RECEIVE_TIME.matcher(line);
        return time.lookingAt() ? line.substring(time.end()) : line;
    }

    private static String firstLine(Text text) {
        return text.head()
                .lines()
                .map(String::strip)
                .filter(line -> !isFiller(line))
                .findFirst()
                .orElse("");
    }

    private static boolean isFiller(String line) {
        return line.isEmpty() || line.startsWith("#") || line.startsWith("//");
    }
}
