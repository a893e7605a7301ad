package dev.tickweave.simulator.demo;

import dev.tickweave.core.market.Instrument;
import dev.tickweave.core.market.Origin;
import dev.tickweave.core.market.Side;
import dev.tickweave.core.market.Trade;
import dev.tickweave.core.time.Micros;
import dev.tickweave.simulator.Tape;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;

/** One instrument's made-up trades. Each is a function of its id, so every run of the demo agrees on it. */
final class DemoTape implements Tape {
    private static final long EPOCH = Micros.startOf(LocalDate.of(2024, 1, 1));
    private static final long SPAN = 200 * 365 * Micros.DAY;
    private static final int OCTAVES = 19;
    private static final double MOVE_PER_SECOND = 0.00005;
    private static final double USUAL_TRADE_DOLLARS = 900;

    private final Instrument instrument;
    private final Asset asset;
    private final long meanGapMicros;
    private final Newsroom newsroom;
    private final Noise market;
    private final Noise own;
    private final Noise timing;
    private final Noise sides;
    private final Noise sizes;

    DemoTape(Instrument instrument, Duration meanGap, Newsroom newsroom, Noise noise) {
        this.instrument = instrument;
        this.asset = Asset.valueOf(instrument.asset());
        this.meanGapMicros = Micros.of(meanGap);
        this.newsroom = newsroom;
        this.market = noise.fork("market");
        this.own = noise.fork(asset.name());
        this.timing = noise.fork(instrument.key() + " timing");
        this.sides = noise.fork(instrument.key() + " sides");
        this.sizes = noise.fork(instrument.key() + " sizes");
    }

    @Override
    public long firstId() {
        return 1;
    }

    @Override
    public long lastId() {
        return SPAN / meanGapMicros;
    }

    @Override
    public Instrument instrument() {
        return instrument;
    }

    @Override
    public long lastIdAt(long timeMicros) {
        long id = (timeMicros - EPOCH) / meanGapMicros;
        return timeOf(id) <= timeMicros ? id : id - 1;
    }

    @Override
    public Trade trade(long id) {
        long time = timeOf(id);
        List<DemoHeadline> stories = newsroom.between(time - DemoHeadline.FELT_FOR, time).stream()
                .filter(story -> story.asset() == asset)
                .toList();
        double price = price(time, stories);
        boolean rising = price > price(time - 3 * Micros.SECOND, stories);
        Side side = sides.uniform(id) < (rising ? 0.68 : 0.32) ? Side.BUY : Side.SELL;
        double excitement =
                stories.stream().mapToDouble(story -> story.excitement(time)).sum();
        double dollars = USUAL_TRADE_DOLLARS * StrictMath.exp(1.2 * sizes.bell(id)) * (1 + excitement);
        // A buyer pays the ask, one cent over the bid.
        long cents = (long) (price * 100) + (side == Side.BUY ? 1 : 0);
        BigDecimal quantity = BigDecimal.valueOf(1 + (long) (dollars / price * 100_000), 5);
        return new Trade(instrument, id, id, BigDecimal.valueOf(cents, 2), quantity, side, time, Origin.REPLAY);
    }

    /** Each id has a slot of time to itself, and falls somewhere in it. */
    private long timeOf(long id) {
        return EPOCH + id * meanGapMicros + (long) (timing.uniform(id) * (double) meanGapMicros);
    }

    private double price(long timeMicros, List<DemoHeadline> stories) {
        double seconds = (double) (timeMicros - EPOCH) / Micros.SECOND;
        double drift = 0.8 * market.walk(seconds, OCTAVES) + 0.6 * own.walk(seconds, OCTAVES);
        double news =
                stories.stream().mapToDouble(story -> story.effect(timeMicros)).sum();
        return asset.usualPrice * StrictMath.exp(drift * MOVE_PER_SECOND * asset.volatility + news);
    }
}
