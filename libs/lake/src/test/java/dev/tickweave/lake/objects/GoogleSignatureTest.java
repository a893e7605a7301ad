package dev.tickweave.lake.objects;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GoogleSignatureTest {
    /** The expected value is what {@code curl --aws-sigv4 goog:goog:auto:storage} 7.88.1 sent for this request. */
    @ParameterizedTest
    @ValueSource(strings = {"https://storage.googleapis.com", "https://storage.googleapis.com:443"})
    void signsAsCurlDoes(String endpoint) {
        Map<String, String> headers = new GoogleSignature("GOOG1EXAMPLE", "not-a-secret")
                .sign(
                        "PUT",
                        URI.create(endpoint + "/bucket/ticks/_delta_log/0.json"),
                        Map.of("content-type", "", "x-goog-if-generation-match", "0"),
                        "hello".getBytes(UTF_8),
                        Instant.parse("2026-12-21T16:04:45Z"));

        assertThat(headers.get("Authorization"))
                .isEqualTo("GOOG4-HMAC-SHA256 Credential=GOOG1EXAMPLE/20261221/auto/storage/goog4_request, "
                        + "SignedHeaders=content-type;host;x-goog-content-sha256;x-goog-date;x-goog-if-generation-match, "
                        + "Signature=1f6d2054d674ec381de55773f3ba2b984aa59dc09910258c7983949d54c92048");
    }
}
