package dev.tickweave.recordings.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.regex.Pattern;
import org.mozilla.universalchardet.UniversalDetector;

/** Guesses the code page of text that is not UTF-8, and says whether the guess can be trusted. */
final class CodePages {
    static final Charset WESTERN = Charset.forName("windows-1252");

    /** A detector needs a few sentences to tell one non-Latin script from another. */
    private static final int ENOUGH_BYTES = 200;

    private static final char UNDECODED = '\uFFFD';
    private static final Pattern NOT_ASCII = Pattern.compile("[^\\x00-\\x7F]{3,}");

    record Guess(Charset charset, boolean trusted) {}

    private CodePages() {}

    static Guess guess(byte[] sample) {
        UniversalDetector detector = new UniversalDetector();
        detector.handleData(sample);
        detector.dataEnd();
        String name = detector.getDetectedCharset();
        Charset detected = name != null && Charset.isSupported(name) ? Charset.forName(name) : WESTERN;

        // Western text has an accent here and there; other scripts have whole words outside ASCII.
        String asUtf8 = new String(sample, UTF_8);
        long undecoded = count(asUtf8);
        long inWords = NOT_ASCII
                .matcher(asUtf8)
                .results()
                .mapToLong(run -> count(run.group()))
                .sum();
        boolean japanese = detected.name().equals("Shift_JIS") && count(new String(sample, WESTERN)) > 0;
        if (inWords * 3 <= undecoded && !japanese) {
            return new Guess(WESTERN, true);
        }
        boolean other = !detected.equals(WESTERN) && !detected.equals(UTF_8);
        return new Guess(other ? detected : WESTERN, other && undecoded >= ENOUGH_BYTES);
    }

    private static long count(String text) {
        return text.chars().filter(c -> c == UNDECODED).count();
    }
}
