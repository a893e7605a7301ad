package dev.tickweave.recordings.news;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.rometools.rome.io.XmlReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Decodes a fetched feed. Servers often get the charset wrong, so what is valid UTF-8 is taken for it. */
public final class FeedText {
    private static final Pattern CHARSET = Pattern.compile("(?i)charset=\"?([A-Za-z][\\w.:-]*)");
    private static final Charset WESTERN = Charset.forName("windows-1252");

    private FeedText() {}

    public static String decode(byte[] body, String contentType) {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(body)).toString().replace("\uFEFF", "");
        } catch (CharacterCodingException e) {
            return new String(body, declared(body, contentType)).replace("\uFEFF", "");
        }
    }

    /** By the byte-order mark or XML declaration, and then by the header. */
    private static Charset declared(byte[] body, String contentType) {
        Matcher header = CHARSET.matcher(contentType);
        String fallback = header.find() && Charset.isSupported(header.group(1)) ? header.group(1) : WESTERN.name();
        try (XmlReader xml = new XmlReader(new ByteArrayInputStream(body), true, fallback)) {
            Charset charset = Charset.forName(xml.getEncoding());
            // Text labelled Latin-1 nearly always has Windows' curly quotes in it.
            return charset.name().equals("ISO-8859-1") ? WESTERN : charset;
        } catch (IOException | IllegalArgumentException e) {
            throw new BadFeedException(1, "its declared encoding is unknown");
        }
    }
}
