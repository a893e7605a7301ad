package dev.tickweave.bench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.news.Article;
import dev.tickweave.core.news.ArticleJson;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.core.table.RowBatchBuilder;
import dev.tickweave.core.table.Tables;
import dev.tickweave.core.time.Micros;
import dev.tickweave.rules.EnricherSettings;
import dev.tickweave.rules.admission.Admitted;
import dev.tickweave.rules.admission.Routing;
import dev.tickweave.rules.context.ContextArchive;
import dev.tickweave.rules.context.ContextLog;
import dev.tickweave.rules.market.MarketTask;
import dev.tickweave.rules.task.Address;
import dev.tickweave.rules.task.Input;
import dev.tickweave.rules.task.Journal;
import dev.tickweave.rules.task.JournalEntries;
import dev.tickweave.rules.task.Outbox;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A year of the enricher's market task, with its state as the service keeps it, but with no Kafka and on a simulated
 * clock. Each instrument loses a trade for good once a month, and a tenth of the articles are market-wide. To keep the
 * run short, an instrument trades four times a day, and every minute only in the days before each measurement.
 */
final class YearRun {
    private static final int INSTRUMENTS = 300;
    private static final int ARTICLES_A_DAY = 300;
    private static final long START = Micros.startOf(LocalDate.of(2024, 1, 1));
    private static final long QUIET_STEP = 6 * Micros.HOUR;
    private static final int BUSY_DAYS = 3;
    /** The serial collector leaves some garbage in place, except at every fourth full collection. */
    private static final int COLLECTIONS = 4;

    private final Random random = new Random(1);
    private final Instrument[] instruments = new Instrument[INSTRUMENTS];
    private final long[] nextIds = new long[INSTRUMENTS];
    private final ForgetfulLog log = new ForgetfulLog();
    private final Outbox outbox = new Outbox(0, new SimpleMeterRegistry(), this::deliver);
    private long trades;
    private long articles;
    private @Nullable String lastNewsId;
    private boolean readsRows;

    YearRun() {
        Arrays.setAll(instruments, index -> new Instrument("binance", "C" + index + "USDT"));
    }

    ObjectNode measure(Path folder) {
        ObjectNode figures = Json.object();
        EnricherSettings settings = EnricherSettings.from(new Settings(Map.of()));
        try (ContextArchive archive = new ContextArchive(log, folder);
                JournalEntries entries = new JournalEntries(folder)) {
            MarketTask task = new MarketTask(
                    new MarketTask.Setup(archive.contexts(settings.articleReader()), settings.alerts(), 1),
                    0,
                    outbox,
                    new Journal(entries.toRestore(), entries::put, entries::get),
                    START);
            ObjectNode first = runDays(task, 0, 30);
            ObjectNode last = runDays(task, 30, 365);
            figures.put("trades", trades).put("articles", articles);
            figures.set("month_1", first);
            figures.set("month_12", last);
            for (String name : List.of("heap_mb", "commit_ms")) {
                figures.put(
                        name + " month_12 / month_1",
                        Report.round(
                                last.path(name).asDouble() / first.path(name).asDouble()));
            }
            requireNewsForAnOldTrade(task);
        }
        return figures;
    }

    /** The median commit of the busy days, and the heap after them. */
    private ObjectNode runDays(MarketTask task, int firstDay, int endDay) {
        List<Long> nanos = new ArrayList<>();
        long end = START + endDay * Micros.DAY;
        for (long from = START + firstDay * Micros.DAY, to; from < end; from = to) {
            boolean busy = from >= end - BUSY_DAYS * Micros.DAY;
            to = from + (busy ? Micros.HOUR : QUIET_STEP);
            sendArticles(to);
            List<byte[]> batches = trades(from, to, busy ? Micros.MINUTE : QUIET_STEP);
            long began = System.nanoTime();
            commit(task, batches, to);
            if (busy) {
                nanos.add(System.nanoTime() - began);
            }
        }
        nanos.sort(null);
        Report.progress("Day " + endDay);
        long heap = Long.MAX_VALUE;
        for (int collection = 0; collection < COLLECTIONS; collection++) {
            ManagementFactory.getMemoryMXBean().gc();
            heap = Math.min(
                    heap,
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
        }
        return Json.object()
                .put("heap_mb", Report.round((double) heap / (1 << 20)))
                .put("commit_ms", Report.round((double) nanos.get(nanos.size() / 2) / 1e6));
    }

    private void commit(MarketTask task, List<byte[]> batches, long nowMicros) {
        batches.forEach(batch -> task.accept(new Input(Routing.TOPIC, 0, 0, 0, Routing.TICKS, batch), nowMicros));
        do {
            task.settle(nowMicros);
            outbox.flush();
        } while (task.isBehind());
    }

    private void sendArticles(long untilMicros) {
        for (long at; (at = START + articles * Micros.DAY / ARTICLES_A_DAY) < untilMicros; articles++) {
            String asset = articles % 10 == 0 ? Article.EVERY_ASSET : instruments[random.nextInt(INSTRUMENTS)].asset();
            String id = "n" + articles;
            String title = asset + " rallies as traders weigh report " + articles + " on exchange flows and rates";
            log.add(
                    Topics.NEWS,
                    ArticleJson.toBytes(new Article(
                            id, title, null, "Wire", "https://news.example/" + id, at, at, null, List.of(asset))));
        }
    }

    private List<byte[]> trades(long fromMicros, long toMicros, long tradeEveryMicros) {
        List<byte[]> batches = new ArrayList<>();
        long day = (fromMicros - START) / Micros.DAY;
        for (int index = 0; index < INSTRUMENTS; index++) {
            if (fromMicros % Micros.DAY == 0 && day % 30 == index % 30) {
                nextIds[index]++;
            }
            RowBatchBuilder batch = new RowBatchBuilder(Tables.RAW_TRADES);
            for (long at = fromMicros; at < toMicros; at += tradeEveryMicros) {
                addTrade(batch, instruments[index], nextIds[index]++, at);
            }
            batches.add(batch.toBytes());
        }
        return batches;
    }

    private void addTrade(RowBatchBuilder batch, Instrument instrument, long id, long timeMicros) {
        BigDecimal price = BigDecimal.valueOf(10_000 + random.nextInt(50), 2);
        Trade trade = new Trade(instrument, id, id, price, BigDecimal.ONE, Side.BUY, timeMicros, Origin.LIVE);
        new Admitted(trade, null, timeMicros, 0, trades++).addTo(batch);
    }

    private void requireNewsForAnOldTrade(MarketTask task) {
        RowBatchBuilder batch = new RowBatchBuilder(Tables.RAW_TRADES);
        addTrade(batch, new Instrument("binance", "LATEUSDT"), 1, START + Micros.SECOND);
        readsRows = true;
        commit(task, List.of(batch.toBytes()), START + 365 * Micros.DAY);
        if (!"n0".equals(lastNewsId)) {
            throw new IllegalStateException("A trade of the first day got the article " + lastNewsId + ", not n0");
        }
    }

    private void deliver(Address address, byte @Nullable [] value) {
        if (value != null && address.topic().equals(Topics.CONTEXT)) {
            log.add(Topics.CONTEXT, value);
        } else if (value != null && readsRows && address.topic().equals(Topics.of(Tables.ENRICHED_TRADES))) {
            lastNewsId = (String) RowBatch.decode(value).get(0, "news_id");
        }
    }

    /** Drops what has been read, so that the heap holds only what the enricher keeps. */
    private static final class ForgetfulLog implements ContextLog {
        private final Map<TopicPartition, List<Input>> unread = new HashMap<>();
        private final Map<TopicPartition, Position> ends = new HashMap<>(Map.of(CHANGES, new Position("", 0)));

        void add(String topic, byte[] value) {
            TopicPartition partition = new TopicPartition(topic, 0);
            long offset = ends.getOrDefault(partition, new Position("", 0)).offset();
            unread.computeIfAbsent(partition, unused -> new ArrayList<>())
                    .add(new Input(topic, 0, offset, 0, null, value));
            ends.put(partition, new Position("", offset + 1));
        }

        @Override
        public Optional<Map<TopicPartition, Position>> ends() {
            return Optional.of(Map.copyOf(ends));
        }

        @Override
        public Slice read(TopicPartition partition, long from, long end) {
            return new Slice(from, Optional.ofNullable(unread.remove(partition)).orElseThrow(), end);
        }
    }
}
