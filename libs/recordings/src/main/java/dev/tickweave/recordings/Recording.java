package dev.tickweave.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.recordings.text.Spelling;
import dev.tickweave.recordings.text.Text;
import dev.tickweave.rules.rollups.declaration.DeclaredStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A recorded file of any format. Reading streams it, in memory that does not grow with its size. */
public final class Recording {
    private static final Spelling PLAIN = new Spelling(UTF_8, null, Spelling.DecimalMark.POINT);

    private final Path path;
    private final ReadOptions options;
    private final @Nullable DeclaredStream stream;
    private @Nullable FileChannel converted;
    private final MarketSurvey survey = new MarketSurvey();
    private boolean readBefore;

    private Recording(Path path, ReadOptions options, @Nullable DeclaredStream stream) {
        this.path = path;
        this.options = options;
        this.stream = stream;
    }

    /** Touches nothing until it is read. */
    public static Recording of(Path path, ReadOptions options) {
        return new Recording(path, options, null);
    }

    /** JSON or CSV records for a declared topic. */
    public static Recording of(Path path, ReadOptions options, DeclaredStream stream) {
        return new Recording(path, options, stream);
    }

    /** The same file, read from a copy of it as plain UTF-8 CSV. */
    public Recording from(FileChannel csv) {
        Recording copy = new Recording(path, options, stream);
        copy.converted = csv;
        return copy;
    }

    public Path path() {
        return path;
    }

    /** What the first reading showed of its trades. */
    public MarketSurvey survey() {
        return survey;
    }

    public ReadSummary read(Consumer<TopicRecord> out) {
        return read(out, bytes -> {});
    }

    /**
     * Gives {@code out} every record, and {@code progress} the bytes of the file read so far. It may be called again,
     * and gives the same records, but with the kind of id that the first reading showed them to have.
     *
     * @throws UnreadableFileException at the first fault, after the records before it
     */
    public ReadSummary read(Consumer<TopicRecord> out, LongConsumer progress) {
        if (readBefore && Files.exists(path) && !Files.isRegularFile(path)) {
            throw new UnreadableFileException(path.toString(), 0, "a pipe can be read only once; save it to a file");
        }
        readBefore = true;
        ReadCounts tally = new ReadCounts();
        FileTexts.forEach(path, converted, converted == null ? options.spelling() : PLAIN, progress, text -> {
            if (stream == null) {
                readText(text, new RecordCollector(text, options, survey, tally, out));
            } else {
                new DeclaredRecords(stream, text, tally, out).read();
            }
            text.notes().forEach(note -> tally.note(text.name() + " " + note));
        });
        survey.finish(options.market().ids() == null)
                .forEach(
                        instrument -> tally.note(
                                path + " has ids of " + instrument.key()
                                        + " that mostly skip, so they are taken to prove nothing; if trades are really missing, add --ids consecutive"));
        return tally.summary(path);
    }

    private static void readText(Text text, RecordCollector collector) throws IOException {
        if (text.head().stripLeading().startsWith("<")) {
            new PolledReplies(text, collector).takeFeed();
        } else if (JsonRecording.recognises(text)) {
            new JsonRecording(text, collector).read();
        } else {
            CsvRecording.read(text, collector);
        }
        collector.finish();
    }
}
