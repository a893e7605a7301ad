package dev.tickweave.history.study;

import dev.tickweave.core.time.Micros;
import dev.tickweave.history.market.PriceBar;
import java.util.Arrays;
import java.util.Collection;

/**
 * The logarithms of opening and closing prices, in numbered slots of one width. A slot known to have had no trade has
 * the last close and no open. A slot that nothing is known of has neither. What is absent is NaN.
 */
final class PriceGrid {
    private static final int PAGE_BITS = 12;
    private static final int PAGE_SLOTS = 1 << PAGE_BITS;
    private static final double[] EMPTY_PAGE = {};
    private static final long LONGEST_QUIET = Micros.DAY;

    private final long originMicros;
    private final long widthMicros;
    /** Opens and closes, interleaved. Pages keep the years between two recordings from taking memory. */
    private double[][] pages = {};

    private int firstSlot = Integer.MAX_VALUE;
    private int endSlot;
    private int filled;

    /** Slot 0 starts at {@code originMicros}, which must be a midnight. */
    PriceGrid(long originMicros, long widthMicros) {
        this.originMicros = originMicros;
        this.widthMicros = widthMicros;
    }

    /** Bars of this width, in order. */
    void add(PriceBar bar) {
        int slot = slotOf(bar.startMicros());
        if (filled > 0
                && slot > endSlot
                && (slot - endSlot) * widthMicros <= LONGEST_QUIET
                && bar.followsWithoutLoss()) {
            double lastClose = close(endSlot - 1);
            while (endSlot < slot) {
                set(endSlot, Double.NaN, lastClose);
            }
        }
        // A venue fills a window without trades with the last price, which nobody could have traded at.
        set(slot, bar.volume() == 0 ? Double.NaN : Math.log(bar.open()), Math.log(bar.close()));
    }

    /** Fills the slots that are empty here from those grids whose slots fit into them. */
    void fillFrom(Collection<PriceGrid> grids) {
        for (PriceGrid narrow : grids) {
            if (narrow.widthMicros < widthMicros && widthMicros % narrow.widthMicros == 0) {
                int parts = (int) (widthMicros / narrow.widthMicros);
                for (int slot = narrow.firstSlot / parts; slot * parts < narrow.endSlot; slot++) {
                    double close = narrow.close((slot + 1) * parts - 1);
                    if (Double.isNaN(close(slot)) && !Double.isNaN(close)) {
                        int traded = narrow.firstTradedSlot(slot * parts, (slot + 1) * parts);
                        set(slot, narrow.open(traded), close);
                    }
                }
            }
        }
    }

    /** The first slot in {@code [from, to)} with a trade, if every slot before it is known to have none; or else -1. */
    int firstTradedSlot(int from, int to) {
        for (int slot = from; slot < to && !Double.isNaN(close(slot)); slot++) {
            if (!Double.isNaN(open(slot))) {
                return slot;
            }
        }
        return -1;
    }

    double open(int slot) {
        return get(slot, 0);
    }

    double close(int slot) {
        return get(slot, 1);
    }

    int slotOf(long micros) {
        return Math.toIntExact(Math.floorDiv(micros - originMicros, widthMicros));
    }

    long startOf(int slot) {
        return originMicros + slot * widthMicros;
    }

    int firstSlot() {
        return firstSlot;
    }

    int endSlot() {
        return endSlot;
    }

    long widthMicros() {
        return widthMicros;
    }

    long coveredMicros() {
        return filled * widthMicros;
    }

    private double get(int slot, int part) {
        if (slot < firstSlot || slot >= endSlot) {
            return Double.NaN;
        }
        double[] page = pages[slot >> PAGE_BITS];
        return page.length == 0 ? Double.NaN : page[2 * (slot & (PAGE_SLOTS - 1)) + part];
    }

    private void set(int slot, double open, double close) {
        int number = slot >> PAGE_BITS;
        if (number >= pages.length) {
            int had = pages.length;
            pages = Arrays.copyOf(pages, 2 * number + 1);
            Arrays.fill(pages, had, pages.length, EMPTY_PAGE);
        }
        if (pages[number].length == 0) {
            pages[number] = new double[2 * PAGE_SLOTS];
            Arrays.fill(pages[number], Double.NaN);
        }
        int at = 2 * (slot & (PAGE_SLOTS - 1));
        pages[number][at] = open;
        pages[number][at + 1] = close;
        firstSlot = Math.min(firstSlot, slot);
        endSlot = Math.max(endSlot, slot + 1);
        filled++;
    }
}
