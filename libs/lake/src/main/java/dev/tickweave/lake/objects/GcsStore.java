package dev.tickweave.lake.objects;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Clock;
import java.util.Map;
import software.amazon.awssdk.auth.credentials.AwsCredentials;
import software.amazon.awssdk.utils.http.SdkHttpUtils;

/**
 * Google Cloud Storage with an HMAC key. It serves S3's requests but ignores {@code If-None-Match} on a write, and
 * accepts its own condition only under its own signature. So that one request is made here.
 */
final class GcsStore extends S3Store {
    private final Bucket bucket;
    private final Clock clock;

    GcsStore(Bucket bucket, Clock clock) {
        super(bucket);
        this.bucket = bucket;
        this.clock = clock;
    }

    @Override
    public boolean createIfAbsent(String key, byte[] content) throws IOException {
        URI url = bucket.endpoint()
                .orElseThrow()
                .resolve(SdkHttpUtils.urlEncodeIgnoreSlashes("/" + bucket.name() + "/" + bucket.prefix() + key));
        AwsCredentials keys = bucket.keys().orElseThrow();
        HttpURLConnection request = (HttpURLConnection) url.toURL().openConnection();
        request.setRequestMethod("PUT");
        request.setConnectTimeout((int) CONNECT_TIMEOUT.toMillis());
        request.setReadTimeout((int) READ_TIMEOUT.toMillis());
        request.setInstanceFollowRedirects(false);
        request.setDoOutput(true);
        request.setRequestProperty("Content-Type", "application/octet-stream");
        new GoogleSignature(keys.accessKeyId(), keys.secretAccessKey())
                .sign("PUT", url, Map.of("x-goog-if-generation-match", "0"), content, clock.instant())
                .forEach(request::setRequestProperty);
        try (OutputStream body = request.getOutputStream()) {
            body.write(content);
        }
        int status = request.getResponseCode();
        // Reading the reply to its end lets the connection be used again.
        try (InputStream reply =
                status < HttpURLConnection.HTTP_BAD_REQUEST ? request.getInputStream() : request.getErrorStream()) {
            if (reply != null) {
                reply.transferTo(OutputStream.nullOutputStream());
            }
        }
        if (status != HttpURLConnection.HTTP_OK && status != PRECONDITION_FAILED) {
            throw new IOException(refusal(status, "", key));
        }
        return status == HttpURLConnection.HTTP_OK;
    }
}
