package dev.tickweave.lake.objects;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.http.urlconnection.UrlConnectionHttpClient;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Request;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.NoSuchKeyException;
import software.amazon.awssdk.services.s3.model.S3Exception;

/** S3, or a store that speaks its protocol. Create-if-absent is a PUT with {@code If-None-Match: *}. */
public sealed class S3Store implements ObjectStore permits GcsStore {
    static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(5);
    static final Duration READ_TIMEOUT = Duration.ofSeconds(20);
    static final int PRECONDITION_FAILED = 412;

    private static final int CONFLICT = 409;
    private static final int MOST_CONFLICTS = 5;

    private final String bucket;
    private final String prefix;
    private final S3Client client;

    private interface Request<T> {
        T send() throws IOException;
    }

    S3Store(Bucket place) {
        bucket = place.name();
        prefix = place.prefix();
        // Many look-alikes know neither the newer checksums nor chunked signatures.
        S3ClientBuilder builder = S3Client.builder()
                .httpClientBuilder(UrlConnectionHttpClient.builder()
                        .connectionTimeout(CONNECT_TIMEOUT)
                        .socketTimeout(READ_TIMEOUT))
                .region(place.region().map(Region::of).orElse(Region.US_EAST_1))
                .crossRegionAccessEnabled(
                        place.region().isEmpty() && place.endpoint().isEmpty())
                .requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
                .responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED)
                .serviceConfiguration(s3 -> s3.chunkedEncodingEnabled(false));
        place.endpoint().ifPresent(url -> builder.endpointOverride(url).forcePathStyle(true));
        place.keys().ifPresent(keys -> builder.credentialsProvider(StaticCredentialsProvider.create(keys)));
        client = builder.build();
    }

    @Override
    public boolean createIfAbsent(String key, byte[] content) throws IOException {
        return send(key, () -> {
            for (int conflicts = 0; ; conflicts++) {
                try {
                    client.putObject(
                            put -> put.bucket(bucket).key(prefix + key).ifNoneMatch("*"),
                            RequestBody.fromBytes(content));
                    return true;
                } catch (S3Exception e) {
                    if (e.statusCode() == PRECONDITION_FAILED) {
                        return false;
                    }
                    // A conflict means that another conditional write of this key was under way.
                    if (e.statusCode() != CONFLICT || conflicts == MOST_CONFLICTS) {
                        throw e;
                    }
                }
            }
        });
    }

    @Override
    public Upload upload(String key) throws IOException {
        return new Upload(FileChannel.open(Files.createTempFile("tickweave", null), READ, WRITE, DELETE_ON_CLOSE)) {
            @Override
            public void finish() throws IOException {
                RequestBody body = RequestBody.fromContentProvider(
                        () -> fromStart(spool), spool.size(), "application/octet-stream");
                send(key, () -> client.putObject(put -> put.bucket(bucket).key(prefix + key), body));
            }
        };
    }

    @Override
    public byte[] read(String key) throws IOException {
        return send(
                key,
                () -> client.getObjectAsBytes(get -> get.bucket(bucket).key(prefix + key))
                        .asByteArrayUnsafe());
    }

    @Override
    public void read(String key, long position, byte[] into, int offset, int length) throws IOException {
        String range = "bytes=" + position + "-" + (position + length - 1);
        int read = send(key, () -> {
            try (InputStream in =
                    client.getObject(get -> get.bucket(bucket).key(prefix + key).range(range))) {
                return in.readNBytes(into, offset, length);
            }
        });
        if (read < length) {
            throw new EOFException(key + " ended early");
        }
    }

    @Override
    public Optional<StoredObject> stat(String key) throws IOException {
        try {
            HeadObjectResponse head =
                    send(key, () -> client.headObject(get -> get.bucket(bucket).key(prefix + key)));
            return Optional.of(new StoredObject(
                    key, head.contentLength(), head.lastModified().toEpochMilli()));
        } catch (FileNotFoundException e) {
            return Optional.empty();
        }
    }

    @Override
    public Iterator<StoredObject> list(String folder, String firstName) {
        ListObjectsV2Request.Builder request = listing(folder);
        if (!firstName.isEmpty()) {
            // A listing starts after a key, so give it one that sorts just before the first name.
            request.startAfter(prefix + folder + "/" + firstName.substring(0, firstName.length() - 1));
        }
        return pages(folder, request.build())
                .flatMap(page -> page.contents().stream())
                .map(object -> new StoredObject(
                        object.key().substring(prefix.length()),
                        object.size(),
                        object.lastModified().toEpochMilli()))
                .filter(object -> !object.name().isEmpty() && object.name().compareTo(firstName) >= 0)
                .iterator();
    }

    @Override
    public List<String> folders(String folder) {
        ListObjectsV2Request request = listing(folder).build();
        return pages(folder, request)
                .flatMap(page -> page.commonPrefixes().stream())
                .map(inner -> inner.prefix()
                        .substring(request.prefix().length(), inner.prefix().length() - 1))
                .toList();
    }

    @Override
    public boolean listsWholeFolder() {
        return false;
    }

    @Override
    public void move(String from, String to) throws IOException {
        send(
                from,
                () -> client.copyObject(copy -> copy.sourceBucket(bucket)
                        .sourceKey(prefix + from)
                        .destinationBucket(bucket)
                        .destinationKey(prefix + to)));
        delete(from);
    }

    @Override
    public void delete(String key) throws IOException {
        send(key, () -> {
            try {
                return client.deleteObject(delete -> delete.bucket(bucket).key(prefix + key)) != null;
            } catch (NoSuchKeyException e) {
                // Google answers so where S3 reports success.
                return false;
            }
        });
    }

    @Override
    public void close() {
        client.close();
    }

    private ListObjectsV2Request.Builder listing(String folder) {
        return ListObjectsV2Request.builder()
                .bucket(bucket)
                .prefix(folder.isEmpty() ? prefix : prefix + folder + "/")
                .delimiter("/");
    }

    /** Each page is fetched only when the one before has been used up. */
    private Stream<ListObjectsV2Response> pages(String folder, ListObjectsV2Request request) {
        Function<@Nullable String, ListObjectsV2Response> fetch = token -> {
            try {
                return send(
                        folder,
                        () -> client.listObjectsV2(
                                request.toBuilder().continuationToken(token).build()));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
        return Stream.iterate(
                fetch.apply(null),
                Objects::nonNull,
                page -> Boolean.TRUE.equals(page.isTruncated()) ? fetch.apply(page.nextContinuationToken()) : null);
    }

    private static <T> T send(String key, Request<T> request) throws IOException {
        try {
            return request.send();
        } catch (NoSuchKeyException e) {
            throw new FileNotFoundException(key);
        } catch (S3Exception e) {
            // The store's own sentence may repeat the key id and the signature.
            String code = Objects.requireNonNullElse(e.awsErrorDetails().errorCode(), "");
            throw new IOException(refusal(e.statusCode(), code, key));
        } catch (SdkException e) {
            throw new IOException(e.getMessage(), e);
        }
    }

    static String refusal(int status, String code, String key) {
        String advice = status == 401 || status == 403 ? "; check the AWS_* keys and their rights on the bucket" : "";
        return ("the store answered HTTP " + status + " " + code).strip() + " for " + key + advice;
    }

    /** The SDK closes the stream of each attempt, and the next attempt needs the file again. */
    private static InputStream fromStart(FileChannel spool) {
        try {
            return new FilterInputStream(Channels.newInputStream(spool.position(0))) {
                @Override
                public void close() {}
            };
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
