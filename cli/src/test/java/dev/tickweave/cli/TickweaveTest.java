package dev.tickweave.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands that start nothing, and the refusals of those that would. */
class TickweaveTest {
    private static final String TRADE =
            "{\"symbol\":\"BTCUSDT\",\"price\":1,\"quantity\":1,\"timestamp\":%d,\"trade_id\":%d}\n";

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "demo",
                "up",
                "replay",
                "inspect",
                "export",
                "rejoin",
                "forget",
                "repair",
                "status",
                "score",
                "completion"
            })
    void everySubcommandHasHelpAndIsCompleted(String name) {
        InProcess help = run(name, "--help");

        assertThat(help.code()).isZero();
        assertThat(help.out()).contains("Usage: tickweave " + name);
        assertThat(run("completion").out()).contains("_picocli_tickweave_" + name);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            dance                                           | dance
            up --sources nasdaq                             | --sources is "nasdaq"
            up --sources none --for soon                    | "soon" is not a length of time
            up --sources none --port 70000                  | "70000" is not a port
            replay missing.csv                              | missing.csv
            replay missing.csv --for 5s                     | --for needs --serve
            export candles                                  | There is no lake at
            export candles --format xml                     | is not one of table, csv, jsonl, parquet
            export candles --from yesterday                 | --from "yesterday" is not a time
            export candles --from 2024-02-01 --to 2024-01-01 | --from must be before --to
            """)
    void badUsageIsOneLineAndExitCodeTwo(String line, String message) {
        InProcess result = run((line + " --data " + folder.resolve("data")).split(" ", -1));

        assertThat(result.code()).isEqualTo(2);
        assertThat(result.err()).hasLineCount(1).contains(message);
        assertThat(result.out()).isEmpty();
        assertThat(folder.resolve("data")).doesNotExist();
    }

    @Test
    void aWrongSettingIsNamedBeforeAnyProcessStarts() {
        InProcess result = InProcess.run(
                Map.of("TICKWEAVE_SPIKE_THRESHOLD", "high"),
                "",
                "up",
                "--sources",
                "none",
                "--port",
                "0",
                "--data",
                folder.toString());

        assertThat(result.code()).isEqualTo(2);
        assertThat(result.err()).hasLineCount(1).contains("TICKWEAVE_SPIKE_THRESHOLD");
        assertThat(folder.resolve("kafka")).doesNotExist();
    }

    @Test
    void anUnreadableFileIsNamedWithItsLineBeforeAnythingIsStored() throws IOException {
        String good = file("good.jsonl", TRADE.formatted(1704067201000L, 1));
        String bad = file(
                "BTCUSDT-trades-2024-01-01.csv",
                "1,100,1,100,1704067201000,True,True\n2,abc,1,100,1704067202000,True,True\n");

        InProcess result =
                run("replay", good, bad, "--data", folder.resolve("data").toString());

        assertThat(result.code()).isEqualTo(2);
        assertThat(result.err()).hasLineCount(1).contains(bad + " line 2", "abc");
        assertThat(folder.resolve("data")).doesNotExist();
    }

    @Test
    void articlesAndMacroValuesGoFirstAndTradesInTimeOrderHoweverFilesAreListed() throws IOException {
        String later = file("a.jsonl", TRADE.formatted(1704067202000L, 2));
        String mixed = file(
                "b.jsonl",
                TRADE.formatted(1704067201000L, 1)
                        + "{\"title\":\"Bitcoin\",\"published_at\":\"2024-06-01T00:00:00Z\"}\n");
        String macro = file("c.csv", "DATE,DGS10\n2023-12-01,4.2\n");

        InProcess result = run("inspect", later, macro, mixed);

        assertThat(result.out().lines())
                .satisfiesExactly(
                        line -> assertThat(line).contains("\"title\":\"Bitcoin\""),
                        line -> assertThat(line).contains("\"indicator\":\"DGS10\""),
                        line -> assertThat(line).contains("\"trade_id\":1"),
                        line -> assertThat(line).contains("\"trade_id\":2"));
        assertThat(run("inspect", mixed, macro, later).out()).isEqualTo(result.out());
    }

    @Test
    void scoreGivesOneLineForEachLine() {
        InProcess result =
                InProcess.run(Map.of(), "Bitcoin surges to a record high\r\n\nExchange hacked, funds stolen", "score");

        assertThat(result.out()).matches("0\\.\\d{4}\tpositive\n0\\.0000\tneutral\n-0\\.\\d{4}\tnegative\n");
    }

    @Test
    void statusOfAnUnusedFolderSaysSoAndCreatesNothing() {
        InProcess result = run("status", "--data", folder.resolve("data").toString());

        assertThat(result.code()).isZero();
        assertThat(result.out()).startsWith("Nothing is running in ");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void statusFailsForAPipelineThatIsNotRunningOnlyIfAskedToCheck() {
        InProcess result =
                run("status", "--check", "--data", folder.resolve("data").toString());

        assertThat(result.code()).isEqualTo(1);
        assertThat(result.err()).isEqualTo("Unwell: nothing is running\n");
    }

    private String file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text).toString();
    }

    private static InProcess run(String... args) {
        return InProcess.run(Map.of(), "", args);
    }
}
