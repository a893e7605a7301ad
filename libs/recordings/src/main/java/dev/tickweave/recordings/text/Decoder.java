package dev.tickweave.recordings.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.refusal.Refusal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The one place where bytes become text. It trusts a byte-order mark, then the user, then an XML declaration. Unmarked
 * text is UTF-8 until a byte says otherwise, and {@link CodePages} then takes over.
 */
final class Decoder {
    private static final int WINDOW = 64 * 1024;
    private static final int DECLARATION_BYTES = 200;
    private static final Pattern DECLARED = Pattern.compile("\\s*<\\?xml[^>]*encoding=[\"']([A-Za-z][\\w.:-]*)[\"']");

    private final InputStream in;
    private final Consumer<String> notes;
    private final ByteBuffer bytes = ByteBuffer.allocate(WINDOW).flip();
    private final boolean certain;
    private CharsetDecoder decoder;
    private boolean ended;
    private boolean legacy;
    private @Nullable String doubt;

    Decoder(InputStream in, @Nullable Charset given, Consumer<String> notes) throws IOException {
        this.in = in;
        this.notes = notes;
        refill();
        String start = new String(bytes.array(), 0, Math.min(bytes.limit(), DECLARATION_BYTES), ISO_8859_1);
        Optional<Charset> known =
                marked(start).or(() -> Optional.ofNullable(given)).or(() -> implied(start));
        certain = known.isPresent() && (!known.get().equals(UTF_8) || UTF_8.equals(given));
        decoder = known.orElse(UTF_8).newDecoder();
    }

    /** Why the letters outside ASCII may be wrong, if they may. */
    @Nullable
    String doubt() {
        return doubt;
    }

    /** Fills {@code out} as far as the text is sound, and says whether there was any. */
    boolean decode(CharBuffer out) throws IOException {
        int start = out.position();
        while (out.remaining() > 1) {
            CoderResult result = decoder.decode(bytes, out, ended);
            if (result.isOverflow() || (result.isUnderflow() && ended)) {
                break;
            }
            if (result.isUnderflow()) {
                refill();
            } else if (certain) {
                throw Refusal.BAD_VALUE.because("the text is cut short or is not all " + decoder.charset()
                        + "; save it as UTF-8, or give --encoding");
            } else if (out.hasRemaining()) {
                decodeLegacy(out);
            }
        }
        return out.position() > start;
    }

    private void decodeLegacy(CharBuffer out) throws IOException {
        if (!legacy) {
            legacy = true;
            refill();
            byte[] sample = Arrays.copyOf(bytes.array(), bytes.limit());
            CodePages.Guess guess = CodePages.guess(sample);
            if (!guess.trusted()) {
                doubt = "the text is not UTF-8, and too little of it shows its code page; give --encoding"
                        + (guess.charset().equals(CodePages.WESTERN) ? "" : " (perhaps " + guess.charset() + ")");
            } else {
                notes.accept(
                        "is not UTF-8, and was read as " + guess.charset() + "; if that is wrong, give --encoding");
                if (!guess.charset().equals(CodePages.WESTERN)) {
                    decoder = guess.charset().newDecoder();
                    return;
                }
            }
        }
        // Byte by byte, so that one stray letter leaves the rest of a UTF-8 file intact.
        out.put(new String(new byte[] {bytes.get()}, CodePages.WESTERN));
    }

    private void refill() throws IOException {
        bytes.compact();
        int wanted = bytes.remaining();
        int count = in.readNBytes(bytes.array(), bytes.position(), wanted);
        ended = count < wanted;
        bytes.position(bytes.position() + count).flip();
    }

    private static Optional<Charset> marked(String start) {
        if (start.startsWith("\377\376\0\0") || start.startsWith("\0\0\376\377")) {
            return Optional.of(Charset.forName("UTF-32"));
        }
        if (start.startsWith("\377\376") || start.startsWith("\376\377")) {
            return Optional.of(start.charAt(0) == '\377' ? UTF_16LE : UTF_16BE);
        }
        return start.startsWith("\357\273\277") ? Optional.of(UTF_8) : Optional.empty();
    }

    private static Optional<Charset> implied(String start) {
        if (start.matches("(?s)([^\\x00]\\x00){2}.*") || start.matches("(?s)(\\x00[^\\x00]){2}.*")) {
            return Optional.of(start.charAt(0) == 0 ? UTF_16BE : UTF_16LE);
        }
        Matcher declared = DECLARED.matcher(start);
        if (!declared.lookingAt() || !Charset.isSupported(declared.group(1))) {
            return Optional.empty();
        }
        // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
        Charset charset = Charset.forName(declared.group(1));
        boolean stale = charset.name().startsWith("UTF") || charset.name().equals("US-ASCII");
        return stale ? Optional.empty() : Optional.of(charset.equals(ISO_8859_1) ? CodePages.WESTERN : charset);
    }
}
