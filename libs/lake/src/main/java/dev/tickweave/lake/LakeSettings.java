package dev.tickweave.lake;

import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.lake.objects.Bucket;
import dev.tickweave.lake.objects.DiskStore;
import dev.tickweave.lake.objects.ObjectStore;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Where the lake is and how it is written.
 *
 * @param location for messages; holds no secret
 * @param connector makes the object store, without any I/O
 * @param retention how long rows of the built-in per-trade tables are kept; for ever if empty
 */
public record LakeSettings(
        String location,
        Supplier<ObjectStore> connector,
        Format format,
        Duration commitInterval,
        Optional<Duration> retention) {
    private static final String PATH = "LAKEHOUSE_PATH";
    private static final String RETENTION = "TICKWEAVE_LAKE_RETENTION";
    private static final Duration DISK_COMMIT_INTERVAL = Duration.ofSeconds(5);
    /** A bucket charges for each request. */
    private static final Duration BUCKET_COMMIT_INTERVAL = Duration.ofSeconds(30);
    /** Well inside the age at which files with no commit are swept. */
    private static final Duration LONGEST_COMMIT_INTERVAL = Duration.ofMinutes(30);

    public enum Format {
        DELTA,
        PARQUET
    }

    public LakeSettings(String location, Supplier<ObjectStore> connector, Format format, Duration commitInterval) {
        this(location, connector, format, commitInterval, Optional.empty());
    }

    public static LakeSettings from(Settings settings) {
        return from(settings, Path.of("data", "lake"));
    }

    public static LakeSettings from(Settings settings, Path defaultFolder) {
        Format format = settings.parsed(
                        "STORAGE_FORMAT", "delta or parquet", text -> Format.valueOf(text.toUpperCase(Locale.ROOT)))
                .orElse(Format.DELTA);
        Optional<Duration> interval = settings.duration("TICKWEAVE_LAKE_COMMIT_INTERVAL");
        if (interval.isPresent() && interval.get().compareTo(LONGEST_COMMIT_INTERVAL) > 0) {
            throw new SettingException(
                    "TICKWEAVE_LAKE_COMMIT_INTERVAL must be at most " + LONGEST_COMMIT_INTERVAL.toMinutes() + "m");
        }
        Optional<Duration> retention = retention(settings);
        String path = settings.text(PATH, defaultFolder.toString());
        if (path.contains("://") && !path.startsWith("file://")) {
            Bucket bucket = Bucket.from(settings, PATH);
            return new LakeSettings(
                    bucket.toString(), bucket::connect, format, interval.orElse(BUCKET_COMMIT_INTERVAL), retention);
        }
        Path folder = folder(path);
        return new LakeSettings(
                folder.toString(),
                () -> new DiskStore(folder),
                format,
                interval.orElse(DISK_COMMIT_INTERVAL),
                retention);
    }

    private static Optional<Duration> retention(Settings settings) {
        Optional<Duration> retention = settings.duration(RETENTION);
        if (retention.isPresent() && retention.get().toDays() < 1) {
            throw new SettingException(RETENTION + " must be at least 1d");
        }
        return retention;
    }

    private static Path folder(String path) {
        // No shell expands a value in a .env file.
        String plain = path.startsWith("~/") ? System.getProperty("user.home") + path.substring(1) : path;
        try {
            Path folder = (plain.startsWith("file://") ? Path.of(URI.create(plain)) : Path.of(plain))
                    .toAbsolutePath()
                    .normalize();
            if (Files.exists(folder) && !Files.isDirectory(folder)) {
                throw new SettingException(PATH + " is " + folder + ", which is a file, not a folder");
            }
            return folder;
        } catch (IllegalArgumentException e) {
            throw new SettingException(PATH + " must be a folder, s3://bucket/prefix or gs://bucket/prefix");
        }
    }
}
