package dev.tickweave.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.signal.SignalJson;
import dev.tickweave.recordings.text.Spelling;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.io.TempDir;

/** Writes a file and reads it as a recording. Also holds a small clean file of each kind. */
abstract class Scratch {
    static final String DUMP = """
            5000000001,61837.63,0.02,1236.7526,1723161255342,True,True
            5000000002,61837.64,1.5,92756.46,1723161256001,False,True
            """;
    static final String FRED =
            "observation_date,T10Y2Y\n2024-06-12,-0.44\n2024-06-13,\n2024-06-14,-0.47\n2024-06-17,-0.5\n";
    static final String NEWS = """
            title,description,source,published_at,sentiment
            Société Générale’s “coin” rallies,"Up, again",Les Échos,2024-08-18T12:43:07Z,0.5
            """;
    static final String TRADE =
            "{\"symbol\":\"BTCUSDT\",\"price\":61837.63,\"quantity\":0.02,\"timestamp\":1723161255342,\"trade_id\":7}";
    static final String FRAME = "{\"e\":\"trade\",\"E\":1723161255343,\"s\":\"BTCUSDT\",\"t\":7,\"p\":\"61837.63\","
            + "\"q\":\"0.02\",\"T\":1723161255342,\"m\":true,\"M\":true}";
    static final String NAME = "BTCUSDT-trades.csv";

    @TempDir
    Path folder;

    ReadOptions options = ReadOptions.NONE;
    ReadSummary summary;

    void spell(Spelling spelling) {
        options = new ReadOptions(null, null, spelling);
    }

    List<TopicRecord> records(String name, byte[] content) {
        try {
            return records(Files.write(folder.resolve(name), content));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    List<TopicRecord> records(Path file) {
        List<TopicRecord> records = new ArrayList<>();
        summary = Recording.of(file, options).read(records::add);
        return records;
    }

    List<String> read(String content) {
        return read(content.getBytes(UTF_8));
    }

    List<String> read(byte[] content) {
        return lines(records(NAME, content));
    }

    static List<Trade> tradesOf(List<TopicRecord> records) {
        return records.stream()
                .filter(record -> record.topic().equals(Topics.TRADES))
                .map(record -> (Trade) TickJson.read(record.value()).tick())
                .toList();
    }

    static List<Signal> signalsOf(List<TopicRecord> records) {
        return records.stream()
                .filter(record -> record.topic().equals(Topics.SIGNALS))
                .map(record -> SignalJson.read(record.value()))
                .toList();
    }

    static List<String> lines(List<TopicRecord> records) {
        return records.stream().map(record -> new String(record.value(), UTF_8)).toList();
    }

    /** The message, from the file's own name on. */
    String refusal(String content) {
        return refusal(content.getBytes(UTF_8));
    }

    String refusal(byte[] content) {
        try {
            throw new AssertionError("It was read as " + read(content));
        } catch (UnreadableFileException e) {
            return e.getMessage().substring(folder.toString().length() + 1);
        }
    }

    static byte[] gzip(byte[] content) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(bytes)) {
            gzip.write(content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    /** Takes each entry's name, then its text. */
    static byte[] zip(String... entries) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (int i = 0; i < entries.length; i += 2) {
                zip.putNextEntry(new ZipEntry(entries[i]));
                zip.write(entries[i + 1].getBytes(UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
