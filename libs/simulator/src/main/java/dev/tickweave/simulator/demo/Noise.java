package dev.tickweave.simulator.demo;

import java.util.SplittableRandom;

/** Randomness that depends only on a seed and a position, so that any moment can be worked out on its own. */
record Noise(long seed) {
    /** An independent stream. */
    Noise fork(String name) {
        return new Noise(at(name.hashCode()).nextLong());
    }

    /** From 0 to 1. */
    double uniform(long position) {
        return at(position).nextDouble();
    }

    /** Roughly a standard normal. */
    double bell(long position) {
        SplittableRandom random = at(position);
        return 2 * (random.nextDouble() + random.nextDouble() + random.nextDouble()) - 3;
    }

    /** Looks like a random walk that moves by about 1 in a step, yet never strays far over {@code 2^octaves} steps. */
    double walk(double position, int octaves) {
        double sum = 0;
        for (int octave = 0; octave < octaves; octave++) {
            double width = (double) (1L << octave);
            long knot = (long) Math.floor(position / width);
            double past = position / width - (double) knot;
            double left = bell(knot * Long.SIZE + octave);
            double right = bell((knot + 1) * Long.SIZE + octave);
            sum += (left + (right - left) * past) * Math.sqrt(width) / 2;
        }
        return sum;
    }

    private SplittableRandom at(long position) {
        return new SplittableRandom(seed ^ new SplittableRandom(position).nextLong());
    }
}
