package dev.tickweave.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.admission.Routing;
import dev.tickweave.rules.admission.TickAdmission;
import dev.tickweave.rules.alerts.AlertSettings;
import dev.tickweave.rules.alerts.custom.RuleFile;
import dev.tickweave.rules.context.Context;
import dev.tickweave.rules.market.MarketTask;
import dev.tickweave.rules.task.Address;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.Outbox;
import dev.tickweave.rules.task.Step;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** The enricher's work per trade, without Kafka. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(TickPath.TRADES)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 3, time = 1)
@Fork(1)
public class TickPath {
    static final int TRADES = 100_000;

    private static final long NOW = Micros.startOf(LocalDate.of(2025, 1, 1));

    private final List<Input> records = new ArrayList<>();
    private final List<Input> batches = new ArrayList<>();
    private final MarketTask.Setup market =
            new MarketTask.Setup(Context.none(), AlertSettings.from(new Settings(Map.of())), 1);

    private MarketTask.Setup marketWithRules = market;

    static ObjectNode measure() throws RunnerException {
        Report.progress("JMH");
        ObjectNode figures = Json.object();
        for (RunResult result : new Runner(new OptionsBuilder()
                        .include(TickPath.class.getName())
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .run()) {
            figures.put(
                    result.getPrimaryResult().getLabel(),
                    Math.round(result.getPrimaryResult().getScore()));
        }
        return figures;
    }

    @Setup
    public void prepare() throws IOException {
        List<Trade> trades = new ArrayList<>();
        Workload.of(TRADES, 4).forEachTrade(trades::add);
        trades.forEach(
                trade -> records.add(new Input(Topics.TRADES, 0, records.size(), 1, null, Workload.json(trade))));
        marketWithRules = new MarketTask.Setup(Context.none(), thousandRules(trades), 1);
        run(records, outbox -> new TickAdmission(1, outbox), (address, bytes) -> {
            if (address.topic().equals(Routing.TOPIC)) {
                batches.add(new Input(Routing.TOPIC, 0, 0, 1, address.key(), bytes));
            }
        });
    }

    /** JSON to a checked trade. */
    @Benchmark
    public void parse(Blackhole results) {
        records.forEach(record -> results.consume(TickJson.read(record.value())));
    }

    /** Parsing, routing and encoding. */
    @Benchmark
    public void admit(Blackhole results) {
        run(records, outbox -> new TickAdmission(1, outbox), (address, bytes) -> results.consume(bytes));
    }

    /** Deduplication, candles, joins, alerts and the journal. */
    @Benchmark
    public void enrich(Blackhole results) {
        enrichWith(market, results);
    }

    /** The same, with a thousand alert rules. */
    @Benchmark
    public void enrichWithRules(Blackhole results) {
        enrichWith(marketWithRules, results);
    }

    /** Levels within a tenth of the price, and moves of 1% to 5% over up to an hour, some of them after headlines. */
    private static AlertSettings thousandRules(List<Trade> trades) throws IOException {
        Random random = new Random(1);
        StringBuilder yaml = new StringBuilder("alerts:\n");
        for (int n = 0; n < 1_000; n++) {
            Trade trade = trades.get(random.nextInt(trades.size()));
            String parts = n % 2 == 0
                    ? "price: {crosses_above: " + (float) (trade.price().doubleValue() * random.nextDouble(0.9, 1.1))
                            + "}"
                    : "move: {down: " + random.nextInt(1, 6) + "%, within: " + random.nextInt(1, 61) + "m}";
            yaml.append("  - {name: r" + n + ", symbol: " + trade.instrument().symbol() + ", " + parts)
                    .append(n % 4 == 1 ? ", headline: {words: hack}}\n" : "}\n");
        }
        Path file = Files.writeString(Files.createTempFile("alerts", ".yaml"), yaml);
        file.toFile().deleteOnExit();
        return AlertSettings.from(new Settings(Map.of(RuleFile.SETTING, file.toString())));
    }

    private void enrichWith(MarketTask.Setup setup, Blackhole results) {
        Journal journal = new Journal(new TreeMap<>(), (key, bytes) -> results.consume(bytes));
        run(
                batches,
                outbox -> new MarketTask(setup, 0, outbox, journal, NOW),
                (address, bytes) -> results.consume(bytes));
    }

    private static void run(
            List<Input> inputs, Function<Outbox, Step> steps, BiConsumer<Address, byte @Nullable []> sender) {
        Outbox outbox = new Outbox(0, new SimpleMeterRegistry(), sender);
        Step step = steps.apply(outbox);
        inputs.forEach(input -> step.accept(input, NOW));
        step.settle(NOW);
        outbox.flush();
    }
}
