package dev.tickweave.history.features;

import static dev.tickweave.core.time.Micros.DAY;
import static dev.tickweave.core.time.Micros.HOUR;
import static dev.tickweave.core.time.Micros.MINUTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.time.Micros;
import dev.tickweave.history.market.Gauge;
import dev.tickweave.history.market.GaugeReading;
import dev.tickweave.history.market.MacroRelease;
import dev.tickweave.history.market.MemoryHistory;
import dev.tickweave.history.market.NewsItem;
import dev.tickweave.history.market.PriceBar;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FeaturesTest {
    private static final LocalDate DATE = LocalDate.of(2024, 3, 4);
    private static final long START = Micros.startOf(DATE);
    private static final Instrument BTC = new Instrument("binance", "BTCUSDT");

    private final MemoryHistory history = new MemoryHistory(BTC);

    private record Fact(long knownMicros, Consumer<MemoryHistory> addTo) {}

    @Test
    void aRowSumsTheStepThatEndsAtItsTime() {
        history.add(bar(-5, 5, 100, "reported"));
        history.add(bar(0, 5, 110, "reported")).add(bar(5, 5, 99, "reported")).add(bar(10, 5, 104, "reported"));

        FeatureRow row = rows(15).get(1);

        assertThat(row.timeMicros()).isEqualTo(START + 15 * MINUTE);
        assertThat(List.of(row.open(), row.high(), row.low(), row.close(), row.volume()))
                .containsExactly(109.5, 111.0, 98.0, 104.0, 6.0);
        assertThat(row.logReturn()).isCloseTo(0.0392207132, within(1e-9));
        // The root of ln(1.1)² + ln(0.9)² + ln(104/99)².
        assertThat(row.realizedVolatility()).isCloseTo(0.150374575, within(1e-6));
        assertThat(row.status()).isEqualTo("reported");
    }

    @Test
    void volatilityIsOfFiveMinuteReturnsWhateverWidthsAreStored() {
        history.add(bar(-1, 1, 100, "complete"));
        for (int minute = 0; minute < 10; minute++) {
            history.add(bar(minute, 1, minute == 4 ? 110 : minute == 9 ? 121 : 50, "complete"));
        }
        FeatureRow fromMinutes = rows(10).get(1);
        history.add(new PriceBar(START, START + 5 * MINUTE, 49.5, 111, 49, 110, 10, "complete"));

        assertThat(fromMinutes.realizedVolatility()).isCloseTo(Math.log(1.1) * Math.sqrt(2), within(1e-12));
        assertThat(rows(10).get(1)).isEqualTo(fromMinutes);
    }

    @Test
    void widerCandlesGivePricesButNoVolatility() {
        history.add(bar(0, 60, 100, "reported")).add(bar(60, 60, 101, "reported"));
        history.add(bar(60, 5, 7, "partial"));

        FeatureRow row = rows(60).get(1);

        assertThat(row.close()).isEqualTo(101);
        assertThat(row.realizedVolatility()).isNaN();
        assertThat(row.isWhole()).isTrue();
    }

    @Test
    void aHoleIsNamedAndRepeatsTheLastClose() {
        history.add(bar(0, 5, 100, "reported")).add(bar(5, 5, 101, "reported")).add(bar(25, 5, 102, "reported"));

        assertThat(rows(10))
                .extracting(FeatureRow::status, FeatureRow::close, row -> Double.isNaN(row.volume()))
                .containsExactly(
                        tuple("reported", 101.0, false),
                        tuple("missing", 101.0, true),
                        tuple("incomplete", 102.0, false));
    }

    @Test
    void aStepThatIdsProveQuietIsCompleteWithNoVolume() {
        history.add(bar(0, 5, 100, "complete")).add(bar(25, 5, 102, "complete"));

        assertThat(rows(10))
                .extracting(FeatureRow::status, FeatureRow::volume)
                .containsExactly(tuple("complete", 2.0), tuple("complete", 0.0), tuple("complete", 2.0));
    }

    @Test
    void aStepWaitsWhileItsLastCandleCanStillChange() {
        history.add(bar(0, 5, 100, "partial")).add(bar(5, 5, 101, "complete")).add(bar(10, 5, 102, "partial"));
        assertThat(rows(5)).extracting(FeatureRow::status).containsExactly("partial", "complete");

        history.add(bar(10, 5, 102, "complete")).add(bar(15, 5, 103, "partial"));
        assertThat(rows(5)).extracting(FeatureRow::status).containsExactly("partial", "complete", "complete");
    }

    @Test
    void headlinesCountInTheStepInWhichTheyBecameKnown() {
        history.add(bar(0, 60, 100, "reported")).add(bar(60, 60, 100, "reported"));
        history.add(headline(START, 0.5, "BTC"))
                .add(headline(START + HOUR - 1, -0.1, "*"))
                .add(headline(START + MINUTE, Double.NaN, "BTC"))
                .add(headline(START + MINUTE, 1, "ETH"))
                .add(headline(START + HOUR, Double.NaN, "BTC"));

        assertThat(rows(60))
                .extracting(FeatureRow::newsCount, FeatureRow::sentiment)
                .containsExactly(tuple(3, 0.2), tuple(1, Double.NaN));
    }

    @Test
    void anIndicatorIsItsLatestPeriodInItsLatestKnownRelease() {
        for (int hour = 0; hour < 6; hour++) {
            history.add(bar(60 * hour, 60, 100, "reported"));
        }
        LocalDate january = LocalDate.of(2024, 1, 1);
        LocalDate february = LocalDate.of(2024, 2, 1);
        history.add(new MacroRelease("CPI", january, 1, START + HOUR + 1, false))
                .add(new MacroRelease("CPI", february, 2, START + 3 * HOUR, false))
                .add(new MacroRelease("CPI", january, 1.5, START + 4 * HOUR, false))
                .add(new MacroRelease("CPI", february, 9, START + 5 * HOUR, true))
                .add(new MacroRelease("CPI", february, 2.5, START + 6 * HOUR, false));

        assertThat(rows(60)).extracting(row -> row.macro().get(0)).containsExactly(Double.NaN, 1.0, 2.0, 2.0, 2.0, 2.5);
        assertThat(rows(60)).extracting(FeatureRow::releaseCount).containsExactly(0, 1, 1, 0, 0, 1);
    }

    @Test
    void fundingIsTheLastSettledRateAndGoesStaleAfterADay() {
        for (int day = 0; day < 4; day++) {
            history.add(bar(1_440 * day, 1_440, 100, "reported"));
        }
        history.add(Gauge.RUNNING_FUNDING, new GaugeReading(START + HOUR, 0.1))
                .add(Gauge.RUNNING_FUNDING, new GaugeReading(START + 2 * DAY, 0.3))
                .add(Gauge.SETTLED_FUNDING, new GaugeReading(START + DAY + 1, 0.2));

        assertThat(rows(1_440)).extracting(FeatureRow::fundingRate).containsExactly(0.1, 0.2, 0.3, Double.NaN);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 15, 60})
    void nothingThatBecameKnownLaterChangesARow(int minutes) {
        int compared = 0;
        for (int seed = 0; seed < 10; seed++) {
            Random random = new Random(seed);
            List<Fact> facts = randomFacts(random);
            List<FeatureRow> withEverything =
                    rows(knownAt(facts, Long.MAX_VALUE), minutes, Long.MIN_VALUE, Long.MAX_VALUE);
            for (int cut = 0; cut < 10; cut++) {
                long now = START + (1L + random.nextInt(8 * 60 / minutes)) * minutes * MINUTE;
                Collections.shuffle(facts, random);
                List<FeatureRow> atTheTime = rows(knownAt(facts, now), minutes, Long.MIN_VALUE, Long.MAX_VALUE);

                assertThat(withEverything.subList(0, atTheTime.size())).isEqualTo(atTheTime);
                compared += atTheTime.stream().anyMatch(row -> row.timeMicros() == now) ? 1 : 0;
            }
        }
        assertThat(compared).as("cuts that fell on a row's own time").isGreaterThan(40);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 5, 60})
    void aRowIsTheSameWhateverRangeIsAskedFor(int minutes) {
        Random random = new Random(minutes);
        MemoryHistory all = knownAt(randomFacts(random), Long.MAX_VALUE);
        List<FeatureRow> everything = rows(all, minutes, Long.MIN_VALUE, Long.MAX_VALUE);
        assertThat(everything).hasSizeGreaterThan(6);
        for (int i = 0; i < 100; i++) {
            long from = START + random.nextLong(-HOUR, 9 * HOUR);
            long to = from + random.nextLong(3 * HOUR);

            assertThat(rows(all, minutes, from, to))
                    .isEqualTo(everything.stream()
                            .filter(row -> row.timeMicros() >= from && row.timeMicros() < to)
                            .toList());
        }
    }

    /** Eight hours with holes, both widths and every kind of input, some of it known just on a step's end. */
    private static List<Fact> randomFacts(Random random) {
        List<Fact> facts = new ArrayList<>();
        List<String> statuses = List.of("complete", "complete", "reported", "repaired", "incomplete");
        for (int minute = 0; minute < 8 * 60; minute++) {
            if (random.nextInt(100) == 0) {
                minute += random.nextInt(40);
            }
            for (int width : new int[] {1, 5}) {
                if (minute % width == 0 && random.nextInt(10) > 0) {
                    PriceBar bar = bar(minute, width, 100 + random.nextDouble(), statuses.get(random.nextInt(5)));
                    facts.add(new Fact(bar.endMicros(), history -> history.add(bar)));
                }
            }
            long known = START + minute * MINUTE + random.nextInt(-1, 2);
            double value = random.nextDouble();
            MacroRelease release = new MacroRelease(
                    "GDP", DATE.minusDays(random.nextInt(3) - minute / 100), value, known, value < 0.3);
            Gauge gauge = List.of(Gauge.values()).get(random.nextInt(3));
            facts.add(new Fact(
                    known,
                    switch (random.nextInt(4)) {
                        case 0 -> history -> history.add(release);
                        case 1 -> history -> history.add(gauge, new GaugeReading(known, value));
                        default -> history -> history.add(headline(known, value, "BTC"));
                    }));
        }
        facts.add(new Fact(0, history -> history.add(new MacroRelease("GDP", DATE.minusYears(1), 1, 0, false))));
        return facts;
    }

    private static MemoryHistory knownAt(List<Fact> facts, long now) {
        MemoryHistory history = new MemoryHistory(BTC);
        facts.stream()
                .filter(fact -> fact.knownMicros() <= now)
                .forEach(fact -> fact.addTo().accept(history));
        return history;
    }

    private List<FeatureRow> rows(int minutes) {
        return rows(history, minutes, Long.MIN_VALUE, Long.MAX_VALUE);
    }

    private static List<FeatureRow> rows(MemoryHistory history, int minutes, long from, long to) {
        return Features.of(history, Duration.ofMinutes(minutes), from, to).rows();
    }

    private static PriceBar bar(int minute, int width, double close, String status) {
        long start = START + minute * MINUTE;
        return new PriceBar(start, start + width * MINUTE, close - 0.5, close + 1, close - 1, close, 2, status);
    }

    private static NewsItem headline(long knownMicros, double sentiment, String asset) {
        return new NewsItem(knownMicros, sentiment, "A headline", "wire", List.of(asset), null);
    }
}
