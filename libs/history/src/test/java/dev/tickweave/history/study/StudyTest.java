package dev.tickweave.history.study;

import static dev.tickweave.core.time.Micros.DAY;
import static dev.tickweave.core.time.Micros.HOUR;
import static dev.tickweave.core.time.Micros.MINUTE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.market.HeadlineFilter;
import dev.tickweave.history.market.MacroRelease;
import dev.tickweave.history.market.MemoryHistory;
import dev.tickweave.history.market.NewsItem;
import dev.tickweave.history.market.PriceBar;
import dev.tickweave.history.study.Estimate.Verdict;
import dev.tickweave.history.study.StudyResult.Horizon;
import dev.tickweave.testkit.Samples;
import java.io.ByteArrayInputStream;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudyTest {
    private static final Instrument BTC = new Instrument("binance", "BTCUSDT");
    private static final long START = Micros.startOf(LocalDate.of(2024, 6, 1));
    private static final long WIDTH = 15 * MINUTE;
    private static final int BARS = 91 * 96;
    private static final StudyEvents HEADLINES = new StudyEvents.Headlines(HeadlineFilter.about("BTC"), false);

    private final Random random = new Random(7);
    /** Heavy tails, spells of calm that last for days, and afternoons twice as wild as the rest of the day. */
    private final double[] returns = randomReturns(random);

    @Test
    void aPlantedRiseIsFoundAfterTheEventsAndNotBefore() {
        long[] times = randomTimes(random, 80, 1);
        Arrays.stream(times).forEach(time -> returns[barOf(time) + 2] += 0.01);

        Horizon hour = hourAround(times);

        Estimate after = hour.after().returns();
        assertThat(after.count()).isEqualTo(80);
        assertThat(after.mean()).isCloseTo(0.01, within(0.0015));
        assertThat(after.verdict()).isEqualTo(Verdict.HIGHER);
        assertThat(after.high() - after.low()).isLessThan(0.003);
        assertThat(hour.before().returns().verdict()).isEqualTo(Verdict.COULD_BE_CHANCE);
        assertThat(hour.growth().verdict()).isEqualTo(Verdict.HIGHER);
    }

    @Test
    void aJumpInTheCandleOfTheHeadlineCountsForNeitherSide() {
        long[] times = LongStream.range(1, 80)
                .map(day -> START + day * (DAY + HOUR) + MINUTE)
                .toArray();
        Horizon without = hourAround(times);
        Arrays.stream(times).forEach(time -> returns[barOf(time)] += 0.05);

        Horizon with = hourAround(times);

        assertThat(with.after().returns().mean())
                .isCloseTo(without.after().returns().mean(), within(1e-12));
        assertThat(with.before().returns().mean())
                .isCloseTo(without.before().returns().mean(), within(1e-12));
    }

    @Test
    void aReturnStartsAtTheFirstTradeThatAReaderCouldHaveMade() {
        MemoryHistory history = new MemoryHistory(BTC)
                .add(bar(0, 90, 95, 1))
                .add(bar(1, 95, 100, 1))
                .add(bar(2, 100, 104, 1))
                .add(bar(3, 104, 104, 0))
                .add(bar(4, 120, 132, 1))
                .add(headline(START + 2 * WIDTH + 1));

        Horizon first = study(history, HEADLINES, 15).horizons().get(0);

        assertThat(first.after().returns().mean()).isCloseTo(Math.log(132.0 / 120), within(1e-12));
        assertThat(first.before().returns().mean()).isCloseTo(Math.log(100.0 / 95), within(1e-12));
        assertThat(first.after().returns().verdict()).isEqualTo(Verdict.TOO_FEW);
    }

    @Test
    void headlinesInTheWildHoursAreNoLargerThanUsual() {
        long[] afternoons = Arrays.stream(randomTimes(random, 3_000, 1))
                .filter(time -> time % DAY / HOUR >= 14 && time % DAY / HOUR < 17)
                .toArray();

        Estimate sizes = hourAround(afternoons).after().sizes();

        assertThat(sizes.mean()).isGreaterThan(1.4 * sizes.overall());
        assertThat(StudyText.findings(study(history(afternoons), HEADLINES, 60)).get(0))
                .contains("Against all hours alike", "come in the busier hours");
        assertThat(sizes.verdict()).isEqualTo(Verdict.COULD_BE_CHANCE);
    }

    @Test
    void repeatingEachHeadlineMakesNothingSurer() {
        long[] once = randomTimes(random, 100, 1);
        long[] tenTimes = Arrays.stream(once)
                .flatMap(time -> LongStream.generate(() -> time).limit(10))
                .toArray();

        Estimate single = hourAround(once).after().returns();
        Estimate repeated = hourAround(tenTimes).after().returns();

        assertThat(repeated.count()).isEqualTo(1_000);
        assertThat(repeated.high() - repeated.low()).isCloseTo(single.high() - single.low(), within(1e-9));
    }

    @Test
    void movesThatWereAlreadyLargeBeforeAreSaidToBe() {
        long[] times = randomTimes(random, 150, 1);
        for (long time : times) {
            for (int bar = barOf(time) - 4; bar <= barOf(time) + 4; bar++) {
                returns[bar] += 0.003 * random.nextGaussian();
            }
        }

        assertThat(StudyText.findings(study(history(times), HEADLINES, 60)).get(0))
                .contains("larger than usual, which is unlikely to be chance. But moves before were already")
                .contains("the change from before to after could be chance");
    }

    @ParameterizedTest
    @Tag("slow")
    @CsvSource({"20, 1", "60, 12", "1500, 1"})
    void aboutOneIntervalInTwentyExcludesZeroAtShuffledTimes(int bursts, int headlinesEach) {
        assertThat(falseAlarms(100, run -> history(randomReturns(run)), bursts, headlinesEach))
                .isBetween(0.025, 0.075);
    }

    @Test
    @Tag("slow")
    void realPricesGiveAsFewFalseAlarms() {
        MemoryHistory history = realSummer();

        assertThat(falseAlarms(60, run -> history, 100, 4)).isBetween(0.02, 0.08);
    }

    @Test
    void aReleaseIsAnEventOnceHoweverOftenItIsRevised() {
        MemoryHistory history = history(returns);
        for (int week = 1; week <= 10; week++) {
            LocalDate period = LocalDate.of(2024, 1, 1).plusWeeks(week);
            long known = START + week * 7L * DAY - 1;
            history.add(new MacroRelease("ICSA", period, 1, known, false))
                    .add(new MacroRelease("ICSA", period.minusWeeks(1), 2, known, false))
                    .add(new MacroRelease("ICSA", period, 3, known + DAY, false));
        }

        StudyResult study = study(history, new StudyEvents.Releases("icsa"), 60);

        assertThat(study.measured()).isEqualTo(10);
        assertThat(study.cautions()).singleElement().asString().contains("end of that day");
        assertThatThrownBy(() -> study(history, new StudyEvents.Releases("CPI"), 60))
                .hasMessageContaining("These are stored: ICSA");
    }

    @Test
    void aStoryCountsOnceFromItsFirstHeadline() {
        MemoryHistory history = new MemoryHistory(BTC).add(headline(5));
        for (long known : new long[] {3, 1, 2}) {
            history.add(new NewsItem(known, 0, "", "wire", List.of("BTC"), "story"));
        }

        assertThat(new StudyEvents.Headlines(HeadlineFilter.about("BTC"), true)
                        .find(history, 0, 9)
                        .knownMicros())
                .containsExactly(1, 5);
    }

    @Test
    void headlinesWithoutPricesAreCountedAloud() {
        MemoryHistory history = history(randomTimes(random, 30, 1)).add(headline(START - 400 * DAY));

        assertThat(StudyText.findings(study(history, HEADLINES, 60)))
                .contains("Left out for lack of prices: 1 of the 31 found.");
        assertThatThrownBy(() -> study(history, HEADLINES, 5)).hasMessageContaining("are 15m wide");
    }

    @Test
    void theChartIsWellFormedAndKeepsTheUsersWordsAsText() throws Exception {
        String words = "<script>&headline";
        StudyEvents events = new StudyEvents.Headlines(new HeadlineFilter("BTC", words, null, null), false);
        String svg = StudyChart.svg(Study.of(
                history(randomTimes(random, 50, 1)),
                new StudyQuestion(events, List.of(), Long.MIN_VALUE, Long.MAX_VALUE, true)));

        var chart = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(svg.getBytes(UTF_8)));

        assertThat(chart.getElementsByTagName("title").item(0).getTextContent()).contains(words);
        assertThat(chart.getElementsByTagName("polygon").getLength()).isEqualTo(4);
        assertThat(svg).doesNotContain("NaN", "Infinity");
    }

    /** The share of intervals that exclude zero, over one hour and one day. */
    private static double falseAlarms(int runs, Function<Random, MemoryHistory> prices, int bursts, int each) {
        List<Estimate> estimates = new ArrayList<>();
        for (int seed = 0; seed < runs; seed++) {
            Random run = new Random(seed);
            MemoryHistory history = prices.apply(run);
            String source = "run " + seed;
            Arrays.stream(randomTimes(run, bursts, each))
                    .forEach(time -> history.add(new NewsItem(time, 0, "", source, List.of(), null)));
            StudyEvents events = new StudyEvents.Headlines(new HeadlineFilter(null, null, null, source), false);
            study(history, events, 60, 1_440).horizons().stream()
                    .flatMap(horizon -> Stream.of(horizon.before(), horizon.after()))
                    .flatMap(side -> Stream.of(side.returns(), side.sizes()))
                    .filter(estimate -> estimate.verdict() != Verdict.TOO_FEW)
                    .forEach(estimates::add);
        }
        assertThat(estimates).hasSizeGreaterThan(7 * runs);
        double share =
                (double) estimates.stream().filter(Estimate::isBeyondChance).count() / estimates.size();
        System.out.printf(
                "%d bursts of %d: %.3f of %d intervals exclude zero%n", bursts, each, share, estimates.size());
        return share;
    }

    private static MemoryHistory realSummer() {
        MemoryHistory history = new MemoryHistory(BTC);
        for (String month : List.of("06", "07", "08")) {
            for (String line : Samples.lines("history/BTCUSDT-5m-2024-" + month + ".csv.gz")) {
                double[] cells = Arrays.stream(line.split(",", -1))
                        .mapToDouble(Double::parseDouble)
                        .toArray();
                long start = Math.round(cells[0]) * Micros.MILLI;
                history.add(new PriceBar(
                        start, start + 5 * MINUTE, cells[1], cells[2], cells[3], cells[4], cells[5], "reported"));
            }
        }
        return history;
    }

    private Horizon hourAround(long[] times) {
        return study(history(times), HEADLINES, 60).horizons().get(0);
    }

    private static StudyResult study(MemoryHistory history, StudyEvents events, long... minutes) {
        List<Duration> horizons =
                LongStream.of(minutes).mapToObj(Duration::ofMinutes).toList();
        return Study.of(history, new StudyQuestion(events, horizons, Long.MIN_VALUE, Long.MAX_VALUE, false));
    }

    private MemoryHistory history(long[] times) {
        MemoryHistory history = history(returns);
        Arrays.stream(times).forEach(time -> history.add(headline(time)));
        return history;
    }

    private static MemoryHistory history(double[] returns) {
        MemoryHistory history = new MemoryHistory(BTC);
        double price = 60_000;
        for (int i = 0; i < returns.length; i++) {
            double close = price * Math.exp(returns[i]);
            history.add(bar(i, price, close, 1));
            price = close;
        }
        return history;
    }

    private static double[] randomReturns(Random random) {
        double[] returns = new double[BARS];
        double level = 0;
        for (int i = 0; i < BARS; i++) {
            level = 0.995 * level + 0.04 * random.nextGaussian();
            double ofHour = i % 96 >= 56 && i % 96 < 72 ? 2 : 1;
            returns[i] = 0.001 * ofHour * Math.exp(level + 0.4 * random.nextGaussian()) * random.nextGaussian();
        }
        return returns;
    }

    /** Bursts at random, each of headlines within two hours. */
    private static long[] randomTimes(Random random, int bursts, int each) {
        return random.longs(bursts, START + DAY + HOUR, START + BARS * WIDTH - 2 * DAY)
                .flatMap(burst -> random.longs(each, burst, burst + 2 * HOUR))
                .toArray();
    }

    private static int barOf(long time) {
        return (int) ((time - START) / WIDTH);
    }

    private static PriceBar bar(int number, double open, double close, double volume) {
        long start = START + number * WIDTH;
        return new PriceBar(
                start, start + WIDTH, open, Math.max(open, close), Math.min(open, close), close, volume, "reported");
    }

    private static NewsItem headline(long knownMicros) {
        return new NewsItem(knownMicros, 0, "A script for a headline", "wire", List.of("BTC"), null);
    }
}
