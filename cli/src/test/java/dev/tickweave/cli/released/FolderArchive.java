package dev.tickweave.cli.released;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZInputStream;
import org.tukaani.xz.XZOutputStream;

/** Packs and unpacks a folder with its files' times, without the system's {@code tar} and {@code xz}. */
final class FolderArchive {
    private FolderArchive() {}

    static void pack(Path folder, List<String> parts, Path archive) throws IOException {
        try (var tar = new TarArchiveOutputStream(
                new XZOutputStream(Files.newOutputStream(archive), new LZMA2Options()), UTF_8.name())) {
            tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
            for (String part : parts) {
                try (Stream<Path> files = Files.walk(folder.resolve(part))) {
                    for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                        TarArchiveEntry entry =
                                new TarArchiveEntry(folder.relativize(file).toString());
                        entry.setSize(Files.size(file));
                        entry.setModTime(Files.getLastModifiedTime(file).toMillis() / 1000 * 1000);
                        tar.putArchiveEntry(entry);
                        Files.copy(file, tar);
                        tar.closeArchiveEntry();
                    }
                }
            }
        }
    }

    static void unpack(Path archive, Path folder) throws IOException {
        try (var tar = new TarArchiveInputStream(
                new XZInputStream(new BufferedInputStream(Files.newInputStream(archive))), UTF_8.name())) {
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                Path file = entry.resolveIn(folder);
                Files.createDirectories(file.getParent());
                Files.copy(tar, file);
                Files.setLastModifiedTime(file, entry.getLastModifiedTime());
            }
        }
    }
}
