package dev.tickweave.rules.task;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.core.binary.BinaryReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class JournalEntriesTest {
    @Test
    void coldEntriesAreFoundByKeyThroughManyRemovalsAndAreNotRestored(@TempDir Path folder) {
        Random random = new Random(6);
        Map<Integer, Long> expected = new HashMap<>();
        try (JournalEntries entries = new JournalEntries(folder)) {
            Journal journal = new Journal(entries.toRestore(), entries::put, entries::get).section("owner");
            journal.put("hot\u001e", out -> out.signed(1));
            ColdSection cold = journal.coldSection("old");
            for (int i = 0; i < 100_000; i++) {
                int key = random.nextInt(5_000);
                long value = random.nextLong();
                if (random.nextBoolean()) {
                    cold.put(key, out -> out.signed(value));
                    expected.put(key, value);
                } else {
                    cold.remove(key);
                    expected.remove(key);
                }
            }

            for (int key = 0; key < 5_000; key++) {
                BinaryReader found = cold.get(key);
                assertThat(found == null ? null : found.signed()).isEqualTo(expected.get(key));
            }
            assertThat(entries.toRestore()).hasSize(1);
        }
    }
}
