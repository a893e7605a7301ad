package dev.tickweave.cli.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataFolderTest {
    @Test
    void madeUpRowsAndRealOnesNeverShareAFolder(@TempDir Path temp) throws IOException {
        DataFolder demo = new DataFolder(temp.resolve("made-up"));
        DataFolder real = new DataFolder(temp.resolve("real"));
        demo.claim(true).close();
        real.claim(false).close();
        real.instanceId();

        assertThatThrownBy(() -> demo.claim(false)).hasMessageContaining("made-up rows");
        assertThatThrownBy(() -> real.claim(true)).hasMessageContaining("real rows");
    }

    @Test
    void theRunFileOfAKilledCommandIsNotBelievedThoughItsIdIsInUse(@TempDir Path temp) throws IOException {
        DataFolder folder = new DataFolder(temp);
        long pid = ProcessHandle.current().pid();

        new RunFile(pid, Instant.now(), "k", "p", null, Map.of(), Map.of(), List.of(), null).write(folder);
        assertThat(RunFile.read(folder)).isPresent();

        new RunFile(pid, Instant.parse("2020-01-01T00:00:00Z"), "k", "p", null, Map.of(), Map.of(), List.of(), null)
                .write(folder);
        assertThat(RunFile.read(folder)).isEmpty();
    }
}
