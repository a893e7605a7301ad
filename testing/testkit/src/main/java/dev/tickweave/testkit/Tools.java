package dev.tickweave.testkit;

import dev.tickweave.embedded.Tether;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** Programs that a machine may lack, such as redis-server, chromium and kcat. */
public final class Tools {
    private Tools() {}

    /** The first of these programs that is on PATH. The test is skipped if none is. */
    public static Path path(String... names) {
        Optional<Path> found = Arrays.stream(names)
                .flatMap(name -> Tether.onPath(name).stream())
                .findFirst();
        Prerequisite.require(found.isPresent(), String.join(" or ", names) + " is not on PATH");
        return found.orElseThrow();
    }
}
