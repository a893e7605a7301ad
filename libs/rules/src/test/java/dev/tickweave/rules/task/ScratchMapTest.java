package dev.tickweave.rules.task;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ScratchMapTest {
    @Test
    void keyKeepsEveryValueNewestFirstAcrossSegmentsAndLeavesNoFile(@TempDir Path folder) {
        Random random = new Random(14);
        Map<String, List<String>> expected = new HashMap<>();
        try (ScratchMap map = new ScratchMap(folder)) {
            for (int i = 0; i < 20_000; i++) {
                // "Aa" and "BB" have one hash code.
                String key = (random.nextBoolean() ? "Aa" : "BB") + random.nextInt(3_000) + "é";
                String value = Integer.toString(i).repeat(random.nextInt(200));
                map.add(key, value.getBytes(UTF_8));
                expected.computeIfAbsent(key, unused -> new ArrayList<>()).add(0, value);
            }
            expected.forEach((key, values) -> {
                assertThat(map.all(key).stream()
                                .map(value -> new String(value, UTF_8))
                                .toList())
                        .isEqualTo(values);
                assertThat(map.latest(key)).isEqualTo(values.get(0).getBytes(UTF_8));
            });
            assertThat(map.latest("absent")).isNull();
        }
        assertThat(folder).isEmptyDirectory();
    }
}
