package dev.tickweave.core.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.stream.Collectors;

/** Ids that come from an event's content, so that every run gives the same one. */
public final class StableId {
    private static final int BYTES = 12;

    private StableId() {}

    public static String of(Object... parts) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            for (Object part : parts) {
                digest.update(wellFormed(part.toString()).getBytes(UTF_8));
                digest.update((byte) 0);
            }
            return HexFormat.of().formatHex(digest.digest(), 0, BYTES);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has SHA-256", e);
        }
    }

    /** Spells out each half of a surrogate pair that stands alone. UTF-8 would turn them all into one question mark. */
    public static String wellFormed(String text) {
        if (text.codePoints().noneMatch(StableId::isSurrogate)) {
            return text;
        }
        return text.codePoints()
                .mapToObj(point -> isSurrogate(point) ? "\\u" + Integer.toHexString(point) : Character.toString(point))
                .collect(Collectors.joining());
    }

    private static boolean isSurrogate(int codePoint) {
        return Character.getType(codePoint) == Character.SURROGATE;
    }
}
