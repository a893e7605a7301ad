package dev.tickweave.cli.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.embedded.Tether;
import dev.tickweave.testkit.Checkout;
import dev.tickweave.testkit.Samples;
import dev.tickweave.testkit.Tools;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged archive, as a user installs it: elsewhere, behind a link, and not as root. */
@Tag("slow")
class ArchiveIT {
    private static final String VERSION = System.getProperty("tickweave.version");

    @TempDir
    static Path temp;

    private static Path work;
    private static List<String> launcher;

    @BeforeAll
    static void install() throws IOException {
        Path archive = Checkout.root().resolve("target/tickweave-" + VERSION + ".tar.gz");
        Assumptions.assumeTrue(
                System.getProperty("quick") == null && !Checkout.isNative(), "This build makes no archive");
        Path opt = Files.createDirectories(temp.resolve("my programs"));
        assertThat(Tether.succeeds("tar", "-xzf", archive.toString(), "-C", opt.toString()))
                .isTrue();
        Path link = Files.createSymbolicLink(
                temp.resolve("tw"), Path.of("my programs/tickweave-" + VERSION + "/bin/tickweave"));
        work = Files.createDirectories(temp.resolve("market data, 2026"));

        launcher = new ArrayList<>();
        if (System.getProperty("user.name").equals("root")) {
            Files.setPosixFilePermissions(temp, PosixFilePermissions.fromString("rwxr-xr-x"));
            Files.setPosixFilePermissions(work, PosixFilePermissions.fromString("rwxrwxrwx"));
            launcher.addAll(
                    List.of(Tools.path("setpriv").toString(), "--reuid=65534", "--regid=65534", "--clear-groups"));
        }
        launcher.add(link.toString());
    }

    @Test
    void itKnowsItsVersion() {
        assertThat(run("--version")).isEqualTo("tickweave " + VERSION + "\n");
    }

    @Test
    void itReplaysAFile() throws IOException {
        Files.writeString(work.resolve("BTCUSDT-trades-2024-01-01.csv"), """
                1,100.5,2,201,1704067201000,True,True
                2,101.5,1,101.5,1704067202000,False,True
                """);

        run("replay", "BTCUSDT-trades-2024-01-01.csv");

        assertThat(run("export", "candles"))
                .contains(
                        "binance,BTCUSDT,1m,2024-01-01T00:00:00Z,2024-01-01T00:01:00Z,100.5,101.5,100.5,101.5,3,302.5,1,2,");
    }

    @Test
    void itListsTheLicenceOfEveryJar() throws IOException {
        Path home = temp.resolve("my programs/tickweave-" + VERSION);
        List<String> listed = Pattern.compile("\\([\\w.-]+:([\\w.-]+):([\\w.-]+) - ")
                .matcher(Files.readString(home.resolve("THIRD-PARTY.txt")))
                .results()
                .map(library -> library.group(1) + "-" + library.group(2))
                .toList();

        assertThat(home.resolve("THIRD-PARTY.txt")).content().doesNotContainIgnoringCase("unknown license");
        assertThat(home.resolve("LICENSE")).content().contains("Apache License", "Version 2.0");
        try (Stream<Path> files = Files.walk(home)) {
            assertThat(files.filter(file -> file.toString().contains("/lib/"))
                            .map(file -> file.getFileName().toString())
                            .filter(name -> name.endsWith(".jar") && !name.contains("tickweave-")))
                    .isNotEmpty()
                    .filteredOn(jar -> !jar.startsWith("io.quarkus.quarkus-")
                            && listed.stream().noneMatch(jar::contains))
                    .isEmpty();
        }
    }

    @Test
    void realTradesWithNewsAndFredFilesGiveBinancesOwnKlinesAndACleanAudit() throws IOException {
        List<Object> replay = new ArrayList<>(List.of("replay", "--data", "real"));
        for (String sample : List.of(
                Klines.TRADES_OF_2019,
                "newsapi/everything_bitcoin_2024-08.json",
                "fred/api_observations_GDP_all_vintages.json")) {
            Path file = Samples.path(sample);
            replay.add(Files.write(work.resolve(file.getFileName()), Files.readAllBytes(file)));
        }

        run(replay.toArray());

        Klines.assertAllOf2019EqualBinance(run("export", "candles", "--format", "jsonl", "--data", "real")
                .lines()
                .map(Launch::json)
                .toList());
        assertThat(run("audit", "--data", "real")).contains("rows compared with PostgreSQL", "No differences");
    }

    @Test
    void itRunsTheDemo() {
        run("demo", "--for", "1s", "--port", "0");

        assertThat(run("export", "candles", "--data", "data/demo").lines()).hasSizeGreaterThan(500);
    }

    private static String run(Object... arguments) {
        try (Launch launch = new Launch(launcher, work, Map.of(), arguments)) {
            return launch.exitsWith(0).out();
        }
    }
}
