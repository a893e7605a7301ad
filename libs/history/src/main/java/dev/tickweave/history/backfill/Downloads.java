package dev.tickweave.history.backfill;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tickweave.core.time.Micros;
import dev.tickweave.recordings.UnreadableFileException;
import dev.tickweave.venues.backfill.ArchiveFile;
import dev.tickweave.venues.protocol.RetryAfter;
import dev.tickweave.venues.protocol.VenueException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Clock;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fetches an archive's files into a folder. One that was cut short goes on from where it stopped, also in a later run. */
final class Downloads {
    private static final Pattern SHA_256 = Pattern.compile("\\p{XDigit}{64}");
    private static final int RANGE_NOT_SATISFIABLE = 416;
    private static final int TOO_MANY_REQUESTS = 429;
    private static final int BUFFER = 64 * 1024;

    /** Some hosts of static files answer 403 for what they lack, and so does a firewall. Only these are sure. */
    private static final Set<Integer> ABSENT = Set.of(HttpURLConnection.HTTP_NOT_FOUND, HttpURLConnection.HTTP_GONE);

    private final Path folder;
    private final Retries retries;
    private final BackfillOutput output;
    private long notBeforeMicros;

    Downloads(Path folder, Retries retries, BackfillOutput output) {
        this.folder = folder;
        this.retries = retries;
        this.output = output;
    }

    /** The file's size in bytes; zero if the archive lacks it or does not say. */
    long size(ArchiveFile file) throws InterruptedException {
        return retries.get(file.name(), () -> {
            try {
                HttpURLConnection connection = open(file.address());
                connection.setRequestMethod("HEAD");
                return status(connection) == HttpURLConnection.HTTP_OK
                        ? Math.max(0, connection.getContentLengthLong())
                        : 0;
            } catch (IOException e) {
                throw UrlHttp.failed(file.address(), e);
            }
        });
    }

    /**
     * Empty if the archive lacks the file. The caller deletes it once it is stored.
     *
     * @param check reads a file that has no checksum through, and throws if it is damaged
     */
    Optional<Path> fetch(ArchiveFile file, Consumer<Path> check, DoubleConsumer progress) throws InterruptedException {
        // Venues and markets use the same names.
        Path path = folder.resolve(Integer.toHexString(file.address().getPath().hashCode()))
                .resolve(file.name());
        return retries.get(file.name(), () -> {
            try {
                Files.createDirectories(path.getParent());
                if (!download(file.address(), path, progress)) {
                    return Optional.empty();
                }
                verify(file, path, check);
                return Optional.of(path);
            } catch (IOException e) {
                throw UrlHttp.failed(file.address(), e);
            }
        });
    }

    private boolean download(URI address, Path path, DoubleConsumer progress) throws IOException, InterruptedException {
        long held = Files.exists(path) ? Files.size(path) : 0;
        HttpURLConnection connection = open(address);
        if (held > 0) {
            connection.setRequestProperty("Range", "bytes=" + held + "-");
        }
        int status = status(connection);
        if (ABSENT.contains(status) || status == RANGE_NOT_SATISFIABLE) {
            return status == RANGE_NOT_SATISFIABLE;
        }
        boolean resumes = status == HttpURLConnection.HTTP_PARTIAL;
        if (!resumes && status != HttpURLConnection.HTTP_OK) {
            throw VenueException.passing("HTTP " + status);
        }
        long bytes = resumes ? held : 0;
        long length = connection.getContentLengthLong();
        long whole = bytes + length;
        if (length > Files.getFileStore(folder).getUsableSpace()) {
            throw VenueException.permanent("there is no space left in " + folder + " for its " + Backfill.size(whole));
        }
        try (InputStream in = connection.getInputStream();
                OutputStream out = Files.newOutputStream(
                        path,
                        StandardOpenOption.CREATE,
                        resumes ? StandardOpenOption.APPEND : StandardOpenOption.TRUNCATE_EXISTING)) {
            byte[] buffer = new byte[BUFFER];
            for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
                out.write(buffer, 0, count);
                bytes += count;
                progress.accept(length > 0 ? (double) bytes / (double) whole : 0);
            }
        }
        if (length >= 0 && bytes < whole) {
            throw VenueException.passing("the download was cut short");
        }
        return true;
    }

    private void verify(ArchiveFile file, Path path, Consumer<Path> check) throws IOException, InterruptedException {
        Optional<String> expected = checksum(file);
        try {
            if (expected.isEmpty()) {
                check.accept(path);
            } else if (!expected.get().equalsIgnoreCase(sha256(path))) {
                Files.delete(path);
                throw VenueException.passing("it does not match its checksum");
            }
        } catch (UnreadableFileException e) {
            Files.delete(path);
            throw VenueException.passing(String.valueOf(e.getMessage()).replace(path.toString(), "it"));
        }
    }

    private Optional<String> checksum(ArchiveFile file) throws IOException, InterruptedException {
        URI address = file.checksum();
        if (address == null) {
            return Optional.empty();
        }
        HttpURLConnection connection = open(address);
        int status = status(connection);
        if (ABSENT.contains(status)) {
            output.say(file.name() + " has no checksum, so it is only read through before it is stored");
            return Optional.empty();
        }
        if (status != HttpURLConnection.HTTP_OK) {
            throw VenueException.passing("its checksum gives HTTP " + status);
        }
        try (InputStream in = connection.getInputStream()) {
            Matcher sum = SHA_256.matcher(new String(in.readNBytes(BUFFER), UTF_8));
            if (!sum.find()) {
                throw VenueException.passing("its checksum file holds no SHA-256");
            }
            return Optional.of(sum.group());
        }
    }

    private HttpURLConnection open(URI address) throws IOException, InterruptedException {
        TimeUnit.MICROSECONDS.sleep(notBeforeMicros - Micros.now(Clock.systemUTC()));
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        return UrlHttp.open(address);
    }

    private int status(HttpURLConnection connection) throws IOException {
        int status = connection.getResponseCode();
        notBeforeMicros =
                RetryAfter.untilMicros(connection.getHeaderField("Retry-After"), Micros.now(Clock.systemUTC()));
        if (status == TOO_MANY_REQUESTS) {
            throw VenueException.passing("the rate limit is reached (HTTP 429) until "
                    + Micros.toIso(Micros.floor(notBeforeMicros, Micros.SECOND)));
        }
        return status;
    }

    private static String sha256(Path path) throws IOException {
        try (DigestInputStream in =
                new DigestInputStream(Files.newInputStream(path), MessageDigest.getInstance("SHA-256"))) {
            in.transferTo(OutputStream.nullOutputStream());
            return HexFormat.of().formatHex(in.getMessageDigest().digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java has SHA-256", e);
        }
    }
}
