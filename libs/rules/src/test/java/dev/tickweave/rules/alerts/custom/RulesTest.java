package dev.tickweave.rules.alerts.custom;

import static dev.tickweave.rules.Events.BTC;
import static dev.tickweave.rules.Events.at;
import static dev.tickweave.rules.Events.trade;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.settings.SettingException;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.signal.FundingSettled;
import dev.tickweave.core.signal.Liquidation;
import dev.tickweave.core.signal.Signal;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.Events;
import dev.tickweave.rules.Rig;
import dev.tickweave.testkit.Checkout;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RulesTest {
    private static final String LEVEL = "{name: level, symbol: btcusdt, price: {crosses_above: 100}}";

    @TempDir
    Path folder;

    @Test
    void aCrossingFiresOnceAndNotForTheLevelOrARepeat() throws IOException {
        List<Trade> trades = List.of(
                trade(1, 0, "100.2"),
                trade(2, 10, "99.9"),
                trade(3, 20, "100.1"),
                trade(4, 30, "99.9"),
                trade(5, 40, "100.1"),
                trade(6, 400, "100.3"),
                trade(7, 410, "99.8"),
                trade(8, 420, "100"));
        Rig rig = rig(LEVEL);
        trades.forEach(trade -> rig.send(trade).commit().restart());

        assertThat(alerts(rig.send(trades), "event_time price threshold"))
                .containsExactly("level 20 100.1 100.0", "level 420 100 100.0");
    }

    @Test
    void aMoveCountsOnlyWithAHeadlineThatWasKnownByThen() throws IOException {
        Rig rig = rig("{name: both, symbol: BTCUSDT, move: {down: 2%, within: 15m}, quiet: 1h,"
                + " headline: {sentiment: negative, within: 30m}}");
        rig.send(article("good", "Miners cheer", 0, 0.8)).send(article("bad", "Lender halts withdrawals", 250, -0.8));
        rig.send(trade(1, 0, "100"), trade(2, 200, "98"), trade(3, 300, "98"), trade(4, 900, "90"));

        assertThat(alerts(rig, "event_time")).containsExactly("both 300");
        assertThat(String.join("", rig.rows.of(Tables.ALERTS, "evidence")))
                .contains("BTCUSDT fell 2.00% in 5 min, from 100 to 98, after the headline \\\"Lender halts");
    }

    @Test
    void aHeadlineThatArrivesWakesTheRuleThatLackedIt() throws IOException {
        Rig rig = rig("{name: both, move: {up: 2%, within: 15m}, headline: {words: etf}}");
        rig.send(trade(1, 0, "100"), trade(2, 200, "103")).commit();
        rig.send(article("a", "ETFs approved", 210, 0)).send(trade(3, 220, "103"));

        assertThat(alerts(rig, "event_time")).containsExactly("both 220");
    }

    @Test
    void aHeadlineRuleTakesWholeWordsAndFiresOncePerStory() throws IOException {
        Rig rig = rig("{name: hacks, headline: {words: [hack, rate cut]}}").clock(700);
        rig.send(article("old", "Fed hints at rate cuts", -7_200, 0));
        rig.send(article("a", "Orbit Bridge hacked for $80 million in Ethereum", 600, -1));
        rig.send(article("b", "Hackathon opens as miners cut their rate", 610, 0))
                .commit()
                .restart();
        rig.send(article("c", "Orbit Bridge hacked for $80 million, Ethereum stolen", 660, -1));

        assertThat(alerts(rig, "event_time live")).containsExactly("hacks -7200 false", "hacks 600 true");
    }

    @Test
    void aNewPeriodIsAReleaseAndARevisionIsNot() throws IOException {
        Rig rig = rig("{name: cpi, macro: {series: CPIAUCSL}}");
        String value = "{\"indicator\":\"CPIAUCSL\",\"date\":\"%s\",\"value\":%s,\"known_at\":\"%s\","
                + "\"frequency\":\"monthly\"}";
        for (int round = 0; round < 2; round++) {
            rig.send(Topics.FRED, String.format(value, "2023-12-01", "308.70", "2024-01-11T13:30:00Z"));
            rig.send(Topics.FRED, String.format(value, "2023-12-01", "308.9", "2024-02-09T13:30:00Z"));
            rig.send(Topics.FRED, String.format(value, "2024-01-01", "309.6", "2024-02-13T13:30:00Z"));
            rig.commit().restart();
        }

        assertThat(alerts(rig, "symbol value")).containsExactly("cpi CPIAUCSL 308.7", "cpi CPIAUCSL 309.6");
    }

    @Test
    void fundingFiresAgainOnlyAfterItHasComeBack() throws IOException {
        Rig rig = rig("{name: crowded, funding: {above: 0.05%}}");
        List<String> rates = List.of("0.0005", "0.0006", "0.0009", "0.0001", "0.0007");
        for (int i = 0; i < 10; i++) {
            rig.signal(new FundingSettled(BTC, at(i % 5 * 3_600), new BigDecimal(rates.get(i % 5))))
                    .restart();
        }

        assertThat(alerts(rig, "event_time")).containsExactly("crowded 3600", "crowded 14400");
    }

    @Test
    void liquidationsOfOneSideAddUpOnceEach() throws IOException {
        Rig rig = rig("{name: flush, liquidations: {position: long, above: 250, within: 1m}}");
        for (int second : new int[] {0, 50, 50, 70, -71, 80}) {
            Liquidation.PositionSide side = second < 0 ? Liquidation.PositionSide.SHORT : Liquidation.PositionSide.LONG;
            rig.signal(new Liquidation(BTC, at(Math.abs(second)), side, BigDecimal.TEN, BigDecimal.TEN, 0));
        }

        assertThat(alerts(rig, "event_time value")).containsExactly("flush 80 300.0");
    }

    @Test
    void aPriceOutsideTheBandFiresOnceForEachForecast() throws IOException {
        Rig rig = rig("{name: odd, forecast: {outside: 1h}}").send(trade(1, -30, "100"), trade(2, 60, "100.5"));
        rig.signal(new Signal.Band(BTC, at(0), Micros.DAY, -0.001, 0.001));
        rig.signal(new Signal.Band(BTC, at(0), Micros.HOUR, -0.02, 0.01)).restart();
        rig.send(trade(3, 600, "98.5"), trade(4, 900, "101.1"), trade(5, 3_000, "103"), trade(6, 3_700, "90"));
        rig.signal(new Signal.Band(BTC, at(3_600), Micros.HOUR, -0.01, 0.01)).send(trade(7, 3_800, "101.1"));

        assertThat(alerts(rig, "event_time")).containsExactly("odd 900", "odd 3800");
    }

    @Test
    void olderDaysAreJudgedAmongThemselves() throws IOException {
        Rig rig = rig(LEVEL).send(trade(100, 90_000, "99.9"));
        rig.send(trade(1, 0, "100.1"), trade(2, 10, "99.9"), trade(3, 20, "100.1"), trade(101, 90_010, "100.1"));

        assertThat(alerts(rig, "event_time")).containsExactly("level 20", "level 90010");
    }

    @Test
    void anEditTakesEffectWithNoOldAlertsAndABadOneChangesNothing() throws IOException {
        Rig rig = rig(LEVEL).send(trade(1, 0, "99.9"), trade(2, 10, "100.3"));
        rig.send(article("a", "Bridge hacked", 10, 0)).commit();
        write(
                LEVEL,
                "{name: lower, symbol: BTCUSDT, price: {crosses_below: 100}}",
                "{name: h, headline: {words: hack}}");
        rig.idle(2).idle(2).send(trade(3, 20, "99.9"), trade(4, 30, "100.1")).commit();
        write("{name: lower, prize: 1}");
        rig.idle(2).idle(2).send(trade(5, 600, "99.9"));

        assertThat(alerts(rig, "event_time")).containsExactly("level 10", "lower 20", "lower 600");
    }

    /** The rules sleep through most ticks. This judges every rule at every tick, from all the ticks before it. */
    @Test
    void sleepingRulesFireExactlyWhenABruteForceDoes() throws IOException {
        Random random = new Random(7);
        List<Trade> trades = new ArrayList<>();
        long cents = 10_000;
        for (int id = 1, second = 0; id <= 3_000; id++, second += 1 + random.nextInt(4)) {
            cents += random.nextInt(11) - 5;
            trades.add(trade(id, second, BigDecimal.valueOf(cents, 2).toPlainString()));
        }
        List<String> rules = new ArrayList<>();
        List<String> expected = new ArrayList<>();
        for (int n = 0; n < 40; n++) {
            int points = 10 + random.nextInt(60);
            int within = 10 + random.nextInt(400);
            int quiet = random.nextInt(200);
            int volume = n % 4 < 2 ? 0 : within * 2 / 5;
            boolean up = n % 2 == 0;
            rules.add(String.format(
                    "{name: r%d, quiet: %ds, move: {%s: 0.%d%%, within: %ds}%s}",
                    n,
                    quiet,
                    up ? "up" : "down",
                    points,
                    within,
                    volume == 0 ? "" : ", volume: {above: " + volume + ", within: " + within + "s}"));
            for (long second : bruteForce(trades, up ? points : -points, volume, within, quiet)) {
                expected.add("r" + n + " " + second);
            }
        }
        Rig rig = rig(rules.toArray(String[]::new));
        for (int from = 0; from < trades.size(); from += 250) {
            rig.send(trades.subList(from, from + 250)).commit().restart();
        }

        assertThat(expected).hasSizeGreaterThan(200);
        assertThat(new TreeSet<>(alerts(rig, "event_time"))).isEqualTo(new TreeSet<>(expected));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {name: a, symbol: X, prize: {crosses_above: 1}}   | Did you mean "price"?
            {name: a, symbol: X, price: {above: 1}}           | Did you mean "crosses_above"?
            {name: a, price: {crosses_above: 1}}              | needs a "symbol"
            {name: a, move: {down: 2, within: 1m}}            | such as 2%
            {name: a, move: {down: -2%, within: 1m}}          | no minus sign
            {name: a, move: {down: 2%}}                       | needs "within"
            {name: a, move: {down: 2%, within: 2d}}           | from 1s to 24h
            {name: a, headline: {sentiment: negativ}}         | Did you mean "negative"?
            {name: a, headline: {words: a}, to: 'https://x'}  | never an address
            {name: a, headline: {words: a}, quiet: 1h}        | leave quiet out
            {name: a, symbol: X}                              | at least one of
            {name: level, macro: {series: X}}                 | already on line 2
            {name: feed_gap, macro: {series: X}}              | built-in
            """)
    void aMistakeIsRefusedWithItsLine(String rule, String advice) {
        assertThatThrownBy(() -> rig(LEVEL, rule))
                .isInstanceOf(SettingException.class)
                .hasMessageContainingAll("alerts.yaml line 3: ", advice);
    }

    @ParameterizedTest
    @CsvSource({"bitcoin, 5", "leverage, 3", "news-and-price, 3"})
    void theExamplesAreRead(String name, int rules) {
        Path file = Checkout.root().resolve("examples/alerts/" + name + ".yaml");

        assertThat(RuleReader.read(file, new Settings(Map.of()))).hasSize(rules);
    }

    private static List<Long> bruteForce(List<Trade> trades, int points, int volume, int within, int quiet) {
        List<Long> fired = new ArrayList<>();
        long last = -100_000;
        for (int i = 0; i < trades.size(); i++) {
            long now = secondOf(trades.get(i));
            long price = trades.get(i).price().unscaledValue().longValue();
            boolean moved = false;
            int traded = 0;
            for (int j = i; j >= 0 && secondOf(trades.get(j)) >= Math.max(now - within, last + 1); j--) {
                long before = trades.get(j).price().unscaledValue().longValue();
                moved |= Integer.signum(points) * (price - before) * 10_000 >= before * Math.abs(points);
                traded++;
            }
            if (moved && traded > volume && now - last >= quiet) {
                fired.add(now);
                last = now;
            }
        }
        return fired;
    }

    private static long secondOf(Trade trade) {
        return (trade.timeMicros() - Events.T0) / Micros.SECOND;
    }

    private static Article article(String id, String title, double seconds, double sentiment) {
        return new Article(id, title, null, "Wire " + id, null, at(seconds), at(seconds), sentiment, List.of("BTC"));
    }

    private static List<String> alerts(Rig rig, String columns) {
        return rig.finish().of(Tables.ALERTS, "alert_type " + columns).stream()
                .map(row -> Pattern.compile("\\b\\d{16}\\b")
                        .matcher(row)
                        .replaceAll(time -> Long.toString((Long.parseLong(time.group()) - Events.T0) / Micros.SECOND)))
                .filter(row -> !row.matches("(price_spike|volume_surge|feed_gap) .*"))
                .toList();
    }

    private Rig rig(String... rules) throws IOException {
        return new Rig(Map.of(RuleFile.SETTING, write(rules).toString()));
    }

    private Path write(String... rules) throws IOException {
        return Files.writeString(folder.resolve("alerts.yaml"), "alerts:\n  - " + String.join("\n  - ", rules));
    }
}
