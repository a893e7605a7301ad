package dev.tickweave.recordings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.text.Spelling;
import dev.tickweave.recordings.text.Text;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/** Hands over each text in a file, unpacking gzip and zip on the way, and words any fault with its file and line. */
public final class FileTexts {
    /** Market data packs about 5 to 1, so only a file built to explode gets near this. */
    static final int MAX_RATIO = 200;

    static final long FREE_BYTES = 64L << 20;
    static final int MAX_LAYERS = 3;
    static final int MAX_ENTRIES = 10_000;

    private static final int BUFFER = 64 * 1024;
    private static final int TAR_MARK = 257;
    private static final Pattern NOT_DATA = Pattern.compile(
            "(?is)__MACOSX/.*|(.*/)?(\\.[^/]*|readme[^/]*|licen[cs]e[^/]*|thumbs\\.db|[^/]*\\.checksum)");
    private static final Pattern WORKBOOK_PART =
            Pattern.compile("\\[Content_Types].xml|mimetype|(xl|_rels|docProps)/.*");
    private static final String WORKBOOK = "a spreadsheet workbook; save the sheet as CSV";
    private static final String OTHER_ARCHIVE = "packed with neither gzip nor zip; unpack it first";
    private static final Map<String, String> OTHER_KINDS = Map.of(
            "\320\317\021\340", WORKBOOK,
            "PAR1", "Parquet in an archive or a pipe; give it as a file of its own",
            "(\265/\375", OTHER_ARCHIVE,
            "\3757zXZ", OTHER_ARCHIVE,
            "7z\274\257", OTHER_ARCHIVE,
            "BZh", OTHER_ARCHIVE,
            "Rar!", OTHER_ARCHIVE);

    /** Reads one text, throwing a {@link RefusedException} for a fault at its current line. */
    public interface TextReader {
        void read(Text text) throws IOException;
    }

    private final Path path;
    private final Spelling spelling;
    private final TextReader reader;
    private long packedBytes;
    private long unpackedBytes;
    private int entries;
    private int texts;

    private FileTexts(Path path, Spelling spelling, TextReader reader) {
        this.path = path;
        this.spelling = spelling;
        this.reader = reader;
    }

    /**
     * Tells {@code progress} how many of the file's own bytes have been read so far.
     *
     * @param converted what to read in the file's place, which is left open
     */
    public static void forEach(
            Path path, @Nullable FileChannel converted, Spelling spelling, LongConsumer progress, TextReader reader) {
        new FileTexts(path, spelling, reader).readAll(converted, progress);
    }

    private void readAll(@Nullable FileChannel converted, LongConsumer progress) {
        String name = path.toString();
        if (!Files.exists(path) || Files.isDirectory(path) || !Files.isReadable(path)) {
            String fault = Files.isDirectory(path) ? "it is a folder; name the files in it" : "it may not be read";
            throw new UnreadableFileException(name, 0, Files.exists(path) ? fault : "there is no such file");
        }
        try (InputStream file = new FileInputStream(path.toFile())) {
            InputStream content = converted == null ? file : Channels.newInputStream(converted.position(0));
            unpack(name, 0, new MeteredStream(content, count -> {
                packedBytes += count;
                progress.accept(packedBytes);
            }));
        } catch (IOException e) {
            throw new UnreadableFileException(name, 0, reason(e));
        } catch (RefusedException e) {
            throw new UnreadableFileException(name, 0, e.reason());
        }
        if (texts == 0) {
            throw new UnreadableFileException(name, 0, "the archive holds no data file");
        }
    }

    private void unpack(String name, int layers, InputStream source) throws IOException {
        InputStream in = new BufferedInputStream(source, BUFFER);
        in.mark(BUFFER);
        String start = new String(in.readNBytes(2 * TAR_MARK), ISO_8859_1);
        in.reset();
        boolean gzip = start.startsWith("\037\213");
        if (!gzip && !start.startsWith("PK\3\4") && !start.startsWith("PK\5\6")) {
            requireText(name, start);
            readText(name, in);
        } else if (layers == MAX_LAYERS) {
            throw new UnreadableFileException(name, 0, "archives are nested past the limit of " + MAX_LAYERS);
        } else if (gzip) {
            try (InputStream unpacked = new GZIPInputStream(in, BUFFER)) {
                unpack(name, layers + 1, new MeteredStream(unpacked, this::countUnpacked));
            }
        } else {
            unzip(name, layers, in);
        }
    }

    private void unzip(String name, int layers, InputStream in) throws IOException {
        MeteredStream archive = new MeteredStream(in, count -> {});
        // Names that an archive does not mark as UTF-8 are in some code page, and this one reads any bytes.
        try (ZipInputStream zip = new ZipInputStream(archive, ISO_8859_1)) {
            for (ZipEntry entry = nextEntry(zip); entry != null; entry = nextEntry(zip)) {
                if (++entries > MAX_ENTRIES) {
                    throw new UnreadableFileException(name, 0, "it is past the limit of " + MAX_ENTRIES + " entries");
                }
                if (WORKBOOK_PART.matcher(entry.getName()).matches()) {
                    throw new UnreadableFileException(name, 0, "it is " + WORKBOOK);
                }
                MeteredStream content = new MeteredStream(zip, this::countUnpacked);
                if (!entry.isDirectory() && !NOT_DATA.matcher(entry.getName()).matches()) {
                    unpack(name + "!" + entry.getName(), layers + 1, content);
                }
                content.drain();
            }
            archive.drain();
        }
        // A zip that is cut between two entries looks finished, but lacks the record that ends its index.
        if (!archive.tail().contains("PK\5\6")) {
            throw new EOFException();
        }
    }

    private static @Nullable ZipEntry nextEntry(ZipInputStream zip) throws IOException {
        try {
            return zip.getNextEntry();
        } catch (IllegalArgumentException e) {
            throw new ZipException("an entry's name is damaged");
        }
    }

    private void countUnpacked(long count) {
        unpackedBytes += count;
        if (unpackedBytes > FREE_BYTES + MAX_RATIO * packedBytes) {
            throw Refusal.TOO_LARGE.because(
                    "it unpacks past the limit of " + MAX_RATIO + " times its size; if you trust it, unpack it first");
        }
    }

    private static void requireText(String name, String start) {
        OTHER_KINDS.forEach((mark, kind) -> {
            if (start.startsWith(mark)) {
                throw new UnreadableFileException(name, 0, "it is " + kind);
            }
        });
        if (start.startsWith("ustar", TAR_MARK)) {
            throw new UnreadableFileException(name, 0, "it is a tar archive; unpack it first");
        }
    }

    private void readText(String name, InputStream in) throws IOException {
        texts++;
        Text text = new Text(name, in, spelling);
        try {
            if (text.isShort() && text.head().isBlank()) {
                throw Refusal.BAD_VALUE.because("it is empty");
            }
            reader.read(text);
        } catch (RefusedException e) {
            String also = text.encodingDoubt()
                    .filter(doubt -> !doubt.equals(e.reason()) && e.refusal() == Refusal.NOT_JSON)
                    .map(doubt -> "; also, " + doubt)
                    .orElse("");
            throw new UnreadableFileException(name, text.line(), e.reason() + also);
        } catch (UncheckedIOException e) {
            // The CSV library wraps the archive's faults. Any other is the caller's, such as a closed pipe.
            if (e.getCause() instanceof EOFException || e.getCause() instanceof ZipException) {
                throw new UnreadableFileException(name, text.line(), reason(e.getCause()));
            }
            throw e;
        } catch (IOException e) {
            throw new UnreadableFileException(name, text.line(), reason(e));
        }
    }

    private static String reason(IOException e) {
        if (e instanceof EOFException) {
            return "the archive is cut short; download it again";
        }
        return (e instanceof ZipException ? "the archive is damaged: " : "it cannot be read: ") + e.getMessage();
    }
}
