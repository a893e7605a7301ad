package dev.tickweave.cli.research;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.cli.endtoend.Launch;
import dev.tickweave.testkit.Checkout;
import dev.tickweave.testkit.Prerequisite;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the manual's Python recipes, and its commands that read the lake, as they are printed. */
@Tag("slow")
class RecipesIT {
    /** More than the largest page of the API. */
    private static final int BARS = 10_500;

    private static final long START_MILLIS =
            Instant.parse("2024-06-01T00:00:00Z").toEpochMilli();
    private static final long BAR_MILLIS = 300_000;
    /** What must hold after each recipe of bi.md, in its order. The closes count up from 1,000. */
    private static final List<String> CHECKS = List.of("""
            assert np.allclose(returns[1:], np.diff(np.log(np.arange(1000, 11500))), rtol=1e-9, atol=0)""", """
            assert features.index.is_monotonic_increasing and str(features.index.tz) == 'UTC'
            assert list(features.close) == list(range(1011, 11500, 12))
            assert features.news_count.sum() == 30
            assert set(features.select_dtypes('number').dtypes.astype(str)) == {'float64'}""", """
            import math
            assert candles.height == 10500 and candles['log_return'].min() > 0
            assert math.isclose(candles['log_return'][1], math.log(1001 / 1000))""", """
            assert turnover == [('ETHUSDT', 160.0 + 3500.5 * 2)], turnover""", """
            assert list(candles.close) == list(range(1000, 11500)), len(candles)""");

    @TempDir
    Path folder;

    @Test
    void everyRecipeGivesEveryRowInOrder() throws IOException {
        String python = System.getenv().getOrDefault("TICKWEAVE_PYTHON", "");
        Prerequisite.require(!python.isEmpty(), "TICKWEAVE_PYTHON names no Python");
        List<String> recipes = found("bi.md", "(?s)```python\n(.*?)```");
        List<String> commands = found("research.md", "(?m)^\\./tickweave ((?:sql|features|study) .*)$");
        assertThat(recipes).hasSameSizeAs(CHECKS);
        assertThat(commands).hasSize(3);

        try (Launch served =
                Launch.start(folder, Map.of(), "replay", klines(), headlines(), trades(), "--serve", "--port", 0)) {
            String address =
                    served.awaitReady(folder.resolve("data")).get("dashboard").asText();
            for (String command : commands) {
                succeeds("sh", "-c", "exec \"$0\" " + command, Checkout.root().resolve("tickweave"));
            }
            for (int i = 0; i < recipes.size(); i++) {
                String recipe = recipes.get(i).replace("http://127.0.0.1:8080", address.replaceFirst("/$", ""));
                succeeds(python, "-c", recipe + CHECKS.get(i));
            }
        }
        assertThat(folder.resolve("study.svg")).content().contains("around 30 headlines on BTC");
    }

    private void succeeds(String program, Object... arguments) {
        try (Launch run = new Launch(List.of(program), folder, Map.of(), arguments)) {
            run.exitsWith(0);
        }
    }

    private Path klines() throws IOException {
        return write(
                "BTCUSDT-5m-2024-06.csv",
                IntStream.range(0, BARS)
                        .mapToObj(bar -> {
                            long start = START_MILLIS + bar * BAR_MILLIS;
                            int close = 1_000 + bar;
                            return "%d,%d,%d,%d,%d,1,%d,%d,5,1,%d,0"
                                    .formatted(
                                            start,
                                            close - 1,
                                            close,
                                            close - 1,
                                            close,
                                            start + BAR_MILLIS - 1,
                                            close,
                                            close);
                        })
                        .toList());
    }

    private Path headlines() throws IOException {
        return write(
                "headlines.csv",
                IntStream.rangeClosed(0, 30)
                        .mapToObj(day -> day == 0
                                ? "published_at,title"
                                : Instant.ofEpochMilli(START_MILLIS + day * 300L * BAR_MILLIS) + ",Bitcoin report "
                                        + day)
                        .toList());
    }

    private Path trades() throws IOException {
        return write(
                "ETHUSDT-trades-2024-06-01.csv",
                List.of(
                        "1,160,1,160," + START_MILLIS + ",True,True",
                        "2,3500.5,2,7001," + START_MILLIS + ",True,True"));
    }

    private Path write(String name, List<String> lines) throws IOException {
        return Files.write(folder.resolve(name), lines);
    }

    private static List<String> found(String page, String pattern) throws IOException {
        return Pattern.compile(pattern)
                .matcher(Files.readString(Checkout.root().resolve("docs").resolve(page)))
                .results()
                .map(match -> match.group(1))
                .toList();
    }
}
