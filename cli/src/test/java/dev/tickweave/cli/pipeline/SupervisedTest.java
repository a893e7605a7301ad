package dev.tickweave.cli.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tickweave.cli.terminal.Failure;
import dev.tickweave.cli.terminal.Terminal;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.embedded.Tether;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SupervisedTest {
    @TempDir
    Path folder;

    private final ByteArrayOutputStream said = new ByteArrayOutputStream();
    private final Terminal terminal = new Terminal(InputStream.nullInputStream(), said, said, false);
    private Supervised supervised;

    @AfterEach
    void stop() {
        Supervised.stop(List.of(supervised));
    }

    @Test
    void aRefusedSettingIsReportedInTheStagesWordsAndNotRetried() {
        supervise("echo 'PORT is wrong'; exit 2");

        Failure failure =
                await().until(supervised::failure, Optional::isPresent).orElseThrow();

        assertThat(failure).hasMessage("enricher: PORT is wrong");
        assertThat(failure.exitCode()).isEqualTo(2);
        assertThat(folder.resolve("logs/enricher.log")).hasContent("PORT is wrong");
    }

    @Test
    void aStageThatKeepsCrashingIsCalledBrokenWithItsReason() {
        supervise("echo '2026-01-01T00:00:00Z ERROR disk is full'; echo '\tat somewhere'; exit 1");

        Failure failure = await().atMost(Duration.ofMinutes(1))
                .until(supervised::failure, Optional::isPresent)
                .orElseThrow();

        assertThat(failure).hasMessageStartingWith("enricher exited with code 1: disk is full (see ");
        assertThat(said.toString(UTF_8)).containsOnlyOnce("enricher: disk is full");
    }

    @Test
    void aStageThatIsKilledAgainAndAgainIsNeverCalledBroken() {
        supervise("exec sleep 600");
        Set<Long> killed = new HashSet<>();

        while (killed.size() < 5) {
            long pid = await().until(supervised::pid, now -> now.isPresent() && !killed.contains(now.get()))
                    .orElseThrow();
            killed.add(pid);
            Tether.signal("KILL", pid);
        }

        assertThat(supervised.failure()).isEmpty();
    }

    @Test
    void aStageThatTheKernelKeepsKillingForMemoryIsCalledBrokenWithThatReason() {
        AtomicLong memoryKills = new AtomicLong();
        supervise(new Supervised.Child() {
            @Override
            public Process start() throws IOException {
                return new ProcessBuilder("sh", "-c", "kill -9 $$").start();
            }

            @Override
            public void follow(Process process) {
                memoryKills.incrementAndGet();
            }

            @Override
            public String lastWords() {
                return "";
            }

            @Override
            public long memoryKills() {
                return memoryKills.get();
            }
        });

        Failure failure = await().atMost(Duration.ofMinutes(1))
                .until(supervised::failure, Optional::isPresent)
                .orElseThrow();

        assertThat(failure).hasMessage("enricher was killed by the system for lack of memory");
        assertThat(supervised.trouble()).contains(failure.getMessage());
    }

    @Test
    void aFrozenStageIsReplacedAndOneThatIsGivenUpSaysWhy() {
        supervise("exec sleep 600");
        long frozen = await().until(supervised::pid, Optional::isPresent).orElseThrow();
        Tether.signal("STOP", frozen);

        supervised.replace(frozen, "enricher is stuck", /* giveUp= */ false);
        long next = await().until(supervised::pid, pid -> !pid.equals(Optional.of(frozen)))
                .orElseThrow();
        assertThat(said.toString(UTF_8)).isEqualTo("enricher is stuck; replacing it\n");
        assertThat(supervised.isHopeless()).isFalse();

        supervised.replace(next, "enricher is stuck", /* giveUp= */ true);
        assertThat(supervised.isHopeless()).isTrue();
        assertThat(supervised.failure().orElseThrow())
                .hasMessageStartingWith("enricher is stuck, though it was replaced twice");
    }

    @Test
    void anErrorOfKafkasClientIsShownOnlyIfItKeepsComing() {
        supervise("""
                echo '2026-01-01T00:00:00Z ERROR [Producer] lost its connection'
                for epoch in 1 2 3 4; do echo "2026-01-01T00:00:00Z ERROR task [0_1] was fenced at epoch $epoch"; done
                echo '2026-01-01T00:00:00Z WARN done'; exec sleep 600""");

        await().until(() -> said.toString(UTF_8).contains("done"));

        assertThat(said.toString(UTF_8)).isEqualTo("enricher: task [0_1] was fenced at epoch 3\nenricher: done\n");
    }

    private void supervise(String script) {
        DataFolder data = new DataFolder(folder);
        assertThat(folder.resolve("logs").toFile().mkdir()).isTrue();
        var program = new Programs.Program(List.of("sh", "-c", script), false);
        supervise(new StageProcess(StageKind.ENRICHER, program, new Settings(Map.of()), data, terminal));
    }

    private void supervise(Supervised.Child stage) {
        supervised = new Supervised("enricher", stage, new DataFolder(folder).log("enricher"), terminal, () -> {});
        supervised.start();
    }
}
