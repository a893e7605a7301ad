package dev.tickweave.recordings.text;

import dev.tickweave.core.refusal.Refusal;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.CharBuffer;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One file's text, decoded: its start for recognising it, all of it as a stream, and the line being read. */
public final class Text extends Reader {
    /** The most characters in one line, JSON value or feed. */
    public static final int MAX_CHARS = 16 << 20;

    private static final int HEAD_CHARS = 128 * 1024;
    private static final Pattern FENCED = Pattern.compile("(?s)\\s*+```\\w*(.*)```\\s*");

    private final String name;
    private final Spelling spelling;
    private final Set<String> notes = new LinkedHashSet<>();
    private final Decoder decoder;
    private final CharBuffer buffer = CharBuffer.allocate(HEAD_CHARS);
    private final String head;
    private final boolean whole;
    private long line;
    private long charsSinceLine;

    public Text(String name, InputStream bytes, Spelling spelling) throws IOException {
        this.name = name;
        this.spelling = spelling;
        decoder = new Decoder(bytes, spelling.encoding(), notes::add);
        decoder.decode(buffer);
        whole = buffer.remaining() > 1;
        String start = buffer.flip().toString().replaceFirst("^\uFEFF+", "");
        Matcher pasted = FENCED.matcher(start);
        head = whole && pasted.matches() ? pasted.group(1) : start;
        buffer.clear().put(head).flip();
    }

    /** The file's name, after those of the archives around it. */
    public String name() {
        return name;
    }

    public Spelling spelling() {
        return spelling;
    }

    /** The start of the text. Looking at it consumes nothing. */
    public String head() {
        return head;
    }

    /** Whether the head is all there is. */
    public boolean isShort() {
        return whole;
    }

    /** The line that a fault is blamed on, or zero for the file as a whole. */
    public long line() {
        return line;
    }

    /** Moves on to the item that starts on this line, which gets the full size limit. */
    public void startItem(long number) {
        line = number;
        charsSinceLine = 0;
    }

    /** Hands over each line, stripped, as an item. */
    public void forEachLine(Consumer<String> action) throws IOException {
        BufferedReader lines = new BufferedReader(this);
        for (long number = 1; ; number++) {
            startItem(number);
            String content = lines.readLine();
            if (content == null) {
                return;
            }
            // Joining files leaves a byte-order mark in the middle.
            action.accept((content.startsWith("\uFEFF") ? content.substring(1) : content).strip());
        }
    }

    /** Records an assumption that the user should hear of. It reads as a sentence after the file's name. */
    public void note(String assumption) {
        notes.add(assumption);
    }

    public List<String> notes() {
        return List.copyOf(notes);
    }

    /** Refuses letters outside ASCII if the code page is in doubt. A title row that nobody keeps may have any. */
    public void requireLegible(Supplier<String> kept) {
        String doubt = decoder.doubt();
        if (doubt != null && kept.get().chars().anyMatch(c -> c > Byte.MAX_VALUE)) {
            throw Refusal.BAD_VALUE.because(doubt);
        }
    }

    public Optional<String> encodingDoubt() {
        return Optional.ofNullable(decoder.doubt());
    }

    @Override
    public int read(char[] into, int offset, int length) throws IOException {
        if (!buffer.hasRemaining()) {
            boolean more = decoder.decode(buffer.clear());
            buffer.flip();
            if (!more) {
                return -1;
            }
        }
        int count = Math.min(length, buffer.remaining());
        buffer.get(into, offset, count);
        charsSinceLine += count;
        requireWithinLimit(charsSinceLine);
        return count;
    }

    public static void requireWithinLimit(long chars) {
        if (chars > MAX_CHARS) {
            throw Refusal.TOO_LARGE.because(
                    "one line, JSON value or feed is past the limit of " + (MAX_CHARS >> 20) + " MB");
        }
    }

    /** Whoever opened the bytes closes them: an archive goes on to its next entry. */
    @Override
    public void close() {}
}
