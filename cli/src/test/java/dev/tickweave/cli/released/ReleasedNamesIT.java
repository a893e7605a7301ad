package dev.tickweave.cli.released;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.testkit.Checkout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A program written against a release keeps working: names may be added, and never removed, moved or retyped. */
class ReleasedNamesIT {
    @Test
    void everyReleasedCommandFlagRouteTopicFieldAndColumnIsStillThere(@TempDir Path folder) throws IOException {
        List<String> released = Files.readAllLines(Release.FIRST.publicNames());
        Set<String> today =
                PublicNames.of(List.of(Checkout.root().resolve("tickweave").toString()), folder);

        assertThat(released).isNotEmpty();
        assertThat(released.stream().filter(fact -> !today.contains(fact)))
                .as("released, and now gone")
                .isEmpty();
    }
}
