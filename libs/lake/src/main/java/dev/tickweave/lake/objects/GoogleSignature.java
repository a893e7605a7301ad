package dev.tickweave.lake.objects;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Google's version 4 signature, {@code GOOG4-HMAC-SHA256}, for a request with no query. */
final class GoogleSignature {
    private static final String ALGORITHM = "GOOG4-HMAC-SHA256";
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private final String keyId;
    private final String secret;

    GoogleSignature(String keyId, String secret) {
        this.keyId = keyId;
        this.secret = secret;
    }

    /** All the headers to send, other than {@code Host}. Those given must have lower-case names. */
    Map<String, String> sign(String method, URI url, Map<String, String> given, byte[] body, Instant now) {
        String stamp = STAMP.format(now);
        List<String> scope = List.of(stamp.substring(0, 8), "auto", "storage", "goog4_request");
        String bodyHash = sha256(body);
        Map<String, String> headers = new TreeMap<>(given);
        headers.put("host", host(url));
        headers.put("x-goog-content-sha256", bodyHash);
        headers.put("x-goog-date", stamp);
        String names = String.join(";", headers.keySet());
        StringBuilder lines = new StringBuilder();
        headers.forEach(
                (name, value) -> lines.append(name).append(':').append(value).append('\n'));
        String request = String.join("\n", method, url.getRawPath(), "", lines, names, bodyHash);

        byte[] key = ("GOOG4" + secret).getBytes(UTF_8);
        for (String part : scope) {
            key = hmac(key, part);
        }
        String scopeText = String.join("/", scope);
        byte[] signature = hmac(key, String.join("\n", ALGORITHM, stamp, scopeText, sha256(request.getBytes(UTF_8))));
        headers.remove("host");
        headers.put(
                "Authorization",
                ALGORITHM + " Credential=" + keyId + "/" + scopeText + ", SignedHeaders=" + names + ", Signature="
                        + HexFormat.of().formatHex(signature));
        return headers;
    }

    /** As the JDK sends it: without the scheme's own port. */
    private static String host(URI url) {
        int usualPort = url.getScheme().equals("https") ? 443 : 80;
        return url.getPort() == usualPort ? url.getHost() : url.getRawAuthority();
    }

    private static String sha256(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static byte[] hmac(byte[] key, String text) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(key, "HmacSHA256"));
            return mac.doFinal(text.getBytes(UTF_8));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
