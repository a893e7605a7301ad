package dev.tickweave.history.edits;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The expected tables come from the stream alone, given everything at once. {@code -Dseed=2 -Dseeds=100} tries more. */
class AnyOrderTest {
    @TempDir
    Path scratch;

    static IntStream seeds() {
        int first = Integer.getInteger("seed", 0);
        return IntStream.range(first, first + Integer.getInteger("seeds", 2));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anyOrderAndAnySplitOfTheSameFilesGiveTheSameTables(int seed) {
        Random random = new Random(seed);
        SeededHistory history = SeededHistory.of(random);
        MemoryFolder atOnce = new MemoryFolder(scratch.resolve("at-once"));
        atOnce.stream(history.all());
        Map<String, List<String>> expected = atOnce.tables();
        assertThat(expected.values()).noneMatch(List::isEmpty);

        MemoryFolder shuffled = new MemoryFolder(scratch.resolve("shuffled"));
        List<Object> call = new ArrayList<>();
        for (List<?> file : history.files(random)) {
            if (!call.isEmpty() && random.nextInt(3) > 0) {
                shuffled.replay(call);
                call.clear();
            }
            call.addAll(file);
        }
        shuffled.replay(call);

        shuffled.assertHolds(expected);
        assertThat(shuffled.audit()).isEmpty();
    }
}
