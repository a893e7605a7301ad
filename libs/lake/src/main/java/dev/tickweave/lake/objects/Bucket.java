package dev.tickweave.lake.objects;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import java.net.URI;
import java.time.Clock;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.AwsCredentials;
import software.amazon.awssdk.auth.credentials.AwsSessionCredentials;

/**
 * A place in S3, in a store that speaks its protocol, or in Google Cloud Storage.
 *
 * @param prefix empty, or ending in a slash
 * @param keys empty to let the AWS SDK find them, as from a profile or a role
 */
public record Bucket(
        boolean google,
        String name,
        String prefix,
        Optional<URI> endpoint,
        Optional<String> region,
        Optional<AwsCredentials> keys) {
    private static final URI GOOGLE_ENDPOINT = URI.create("https://storage.googleapis.com");
    private static final Pattern ADDRESS =
            Pattern.compile("(s3a?|gs)://([A-Za-z0-9][A-Za-z0-9._-]{1,220})(?:/+([^?#]*?))?/*");

    /** Reads the address in this variable, and the usual AWS variables. */
    public static Bucket from(Settings settings, String variable) {
        Matcher address = ADDRESS.matcher(settings.text(variable, ""));
        if (!address.matches()) {
            throw new SettingException(variable + " must be a folder, s3://bucket/prefix or gs://bucket/prefix");
        }
        Optional<URI> endpoint =
                endpoint(settings, "AWS_ENDPOINT_URL_S3").or(() -> endpoint(settings, "AWS_ENDPOINT_URL"));
        boolean google = address.group(1).equals("gs")
                || endpoint.filter(url -> GOOGLE_ENDPOINT.getHost().equalsIgnoreCase(url.getHost()))
                        .isPresent();
        Optional<AwsCredentials> keys = keys(settings);
        if (google && keys.isEmpty()) {
            throw new SettingException(variable + " is in Google Cloud Storage, which needs an HMAC key in "
                    + "AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY");
        }
        String prefix = Objects.requireNonNullElse(address.group(3), "");
        return new Bucket(
                google,
                address.group(2),
                prefix.isEmpty() ? "" : prefix + "/",
                google ? Optional.of(endpoint.orElse(GOOGLE_ENDPOINT)) : endpoint,
                settings.text("AWS_REGION").or(() -> settings.text("AWS_DEFAULT_REGION")),
                keys);
    }

    public ObjectStore connect() {
        return google ? new GcsStore(this, Clock.systemUTC()) : new S3Store(this);
    }

    @Override
    public String toString() {
        return (google ? "gs://" : "s3://") + name + "/" + prefix;
    }

    private static Optional<URI> endpoint(Settings settings, String variable) {
        Optional<URI> endpoint = settings.url(variable, "https", "http");
        if (endpoint.isPresent() && endpoint.get().getRawAuthority().contains("@")) {
            throw new SettingException(
                    variable + " must hold no user or password; use AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY");
        }
        return endpoint;
    }

    private static Optional<AwsCredentials> keys(Settings settings) {
        Optional<String> id = settings.text("AWS_ACCESS_KEY_ID");
        Optional<String> secret = settings.text("AWS_SECRET_ACCESS_KEY");
        if (id.isPresent() != secret.isPresent()) {
            throw new SettingException("AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY must be set together");
        }
        Optional<String> token = settings.text("AWS_SESSION_TOKEN");
        return id.map(key -> token.isPresent()
                ? AwsSessionCredentials.create(key, secret.orElseThrow(), token.get())
                : AwsBasicCredentials.create(key, secret.orElseThrow()));
    }
}
