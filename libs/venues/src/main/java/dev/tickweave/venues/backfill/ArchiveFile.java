package dev.tickweave.venues.backfill;

import java.net.URI;
import org.jspecify.annotations.Nullable;

/**
 * Where a file of an archive would be. It may not exist.
 *
 * @param checksum the address of its SHA-256, in the format of {@code sha256sum}
 */
public record ArchiveFile(URI address, @Nullable URI checksum) {
    public String name() {
        return address.getPath().substring(address.getPath().lastIndexOf('/') + 1);
    }
}
