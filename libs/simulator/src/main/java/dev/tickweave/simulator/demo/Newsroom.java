package dev.tickweave.simulator.demo;

import dev.tickweave.core.time.Micros;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** Every story there ever is: one in each slot of time, and one for each showing of the demo. Safe for any thread. */
final class Newsroom {
    private static final long SLOT = 6 * Micros.MINUTE;
    private static final List<Asset> ASSETS = List.of(Asset.values());

    private static final List<String> GOOD = List.of(
            "%s rallies as fund inflows reach a record",
            "%s gains after a payments network adopts it",
            "%s climbs on strong demand from institutions",
            "Regulator approves a new %s fund, lifting prices",
            "%s jumps as a network upgrade succeeds",
            "Analysts turn bullish as %s breaks above resistance",
            "%s rebounds as buyers return",
            "Large bank launches %s custody for its clients",
            "%s startup raises $120 million to expand",
            "Court dismisses a lawsuit against %s developers",
            "Pension fund buys %s for the first time");
    private static final List<String> BAD = List.of(
            "%s falls after an exchange reports a hack",
            "%s slides as fund outflows deepen",
            "Regulator sues a large %s lender over fraud",
            "%s drops as liquidations mount",
            "%s tumbles on fears of a trading ban",
            "Outage halts %s withdrawals as losses grow",
            "%s sinks as a large holder sells",
            "Investors flee %s funds for a third week",
            "%s slumps after a bridge is exploited",
            "Watchdog rejects a proposed %s fund",
            "%s weakens as a trading firm goes bankrupt");
    private static final List<String> ROUTINE = List.of(
            "%s developers schedule their monthly call",
            "What to know about %s options expiring on Friday",
            "Explainer: how %s fees are calculated",
            "%s conference publishes its agenda");

    private final Noise noise;
    private final List<DemoHeadline> staged = new CopyOnWriteArrayList<>();

    Newsroom(Noise noise) {
        this.noise = noise;
    }

    /** Adds the story of a showing. It breaks early enough to be polled and known before its spike, 15 seconds in. */
    void stage(long showMicros) {
        // Showings in quick succession take turns, or the price would only ever climb.
        boolean up = staged.size() % 2 == 0;
        staged.add(new DemoHeadline(
                up
                        ? "Bitcoin surges as a central bank approves buying it for reserves"
                        : "Bitcoin plunges after a major exchange is hacked",
                Asset.BTC,
                Micros.floor(showMicros, Micros.SECOND) + Micros.SECOND,
                up ? 0.018 : -0.018,
                12 * Micros.SECOND,
                3 * Micros.SECOND));
    }

    /** The stories published between these times, inclusive, oldest first. */
    List<DemoHeadline> between(long fromMicros, long toMicros) {
        Stream<DemoHeadline> regular =
                LongStream.rangeClosed(fromMicros / SLOT, toMicros / SLOT).mapToObj(this::storyOf);
        return Stream.concat(regular, staged.stream())
                .filter(story -> fromMicros <= story.publishedMicros() && story.publishedMicros() <= toMicros)
                .sorted(Comparator.comparingLong(DemoHeadline::publishedMicros))
                .toList();
    }

    private DemoHeadline storyOf(long slot) {
        double tone = noise.fork("tone").uniform(slot);
        int direction = tone < 0.4 ? 1 : tone < 0.75 ? -1 : 0;
        List<String> titles = direction > 0 ? GOOD : direction < 0 ? BAD : ROUTINE;
        Asset asset = ASSETS.get((int) (noise.fork("asset").uniform(slot) * ASSETS.size()));
        long offset = (long) (noise.fork("time").uniform(slot) * SLOT);
        return new DemoHeadline(
                titles.get((int) (slot % titles.size())).replace("%s", asset.fullName),
                asset,
                Micros.floor(slot * SLOT + offset, Micros.SECOND),
                direction
                        * asset.volatility
                        * (0.001 + 0.003 * noise.fork("move").uniform(slot)),
                10 * Micros.SECOND,
                90 * Micros.SECOND);
    }
}
