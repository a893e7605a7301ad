package dev.tickweave.embedded;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.tukaani.xz.XZInputStream;

/** PostgreSQL's programs for this platform, unpacked from the class path once for each user. */
final class PostgresBinaries {
    private PostgresBinaries() {}

    /** The folder that holds {@code initdb} and {@code postgres}; under {@code fallback} if the user has no cache. */
    static Path bin(Path fallback) throws IOException {
        String name = archiveName(System.getProperty("os.name"), System.getProperty("os.arch"));
        URL archive = PostgresBinaries.class.getResource("/" + name + ".txz");
        if (archive == null) {
            throw new IOException("No PostgreSQL is included for this platform (" + name + "). Set DATABASE_URL");
        }
        // The size tells one release from the next.
        Path home =
                cache(fallback).resolve(name + "-" + archive.openConnection().getContentLengthLong());
        if (!Files.isDirectory(home)) {
            install(archive, home);
        }
        return home.resolve("bin");
    }

    static String archiveName(String system, String processor) {
        String os = system.startsWith("Mac") ? "darwin" : system.toLowerCase(Locale.ROOT);
        String cpu = switch (processor) {
            case "amd64" -> "x86_64";
            case "aarch64", "arm64" -> "arm_64";
            default -> processor;
        };
        return "postgres-" + os + "-" + cpu;
    }

    private static Path cache(Path fallback) {
        Path home = Path.of(System.getProperty("user.home"));
        Path cache = Optional.ofNullable(System.getenv("XDG_CACHE_HOME"))
                .map(Path::of)
                .orElse(home.resolve(".cache"))
                .resolve("tickweave");
        try {
            return cache.isAbsolute() && Files.isWritable(Files.createDirectories(cache)) ? cache : fallback;
        } catch (IOException e) {
            return fallback;
        }
    }

    /** Unpacks beside the target and renames, so that no process sees half an installation. */
    private static void install(URL archive, Path home) throws IOException {
        Path staging = Files.createTempDirectory(home.getParent(), "unpacking");
        try (InputStream packed = new BufferedInputStream(archive.openStream());
                var tar = new TarArchiveInputStream(new XZInputStream(packed))) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                unpack(entry, tar, staging);
            }
            Files.move(staging, home);
        } catch (FileSystemException e) {
            if (!Files.isDirectory(home)) {
                throw e;
            }
        } finally {
            Folders.delete(staging);
        }
    }

    private static void unpack(TarArchiveEntry entry, InputStream content, Path root) throws IOException {
        Path file = entry.resolveIn(root);
        Files.createDirectories(entry.isDirectory() ? file : file.getParent());
        if (entry.isSymbolicLink()) {
            Files.createSymbolicLink(file, Path.of(entry.getLinkName()));
        } else if (entry.isLink()) {
            Files.createLink(file, root.resolve(entry.getLinkName()));
        } else if (!entry.isDirectory()) {
            Files.copy(content, file);
            if ((entry.getMode() & 0b001_000_000) != 0 && !file.toFile().setExecutable(true, false)) {
                throw new IOException("Cannot make " + file + " executable");
            }
        }
    }
}
