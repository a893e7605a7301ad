package dev.tickweave.sentiment.training;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.tickweave.sentiment.HeadlineScorer;
import dev.tickweave.sentiment.Tone;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The evaluation set. It gives out figures only, so that nothing can learn from its headlines. */
final class CryptoLin {
    private static final int RESAMPLES = 2_000;
    private static final double VADER_THRESHOLD = 0.05;

    private final List<NamedCsvRecord> rows;
    private final List<Tone> labels;

    CryptoLin(Path csv) throws IOException {
        try (CsvReader<NamedCsvRecord> reader = CsvReader.builder().ofNamedCsvRecord(csv)) {
            rows = reader.stream().toList();
        }
        labels = verdicts(row -> Tone.of(number(row, "final_manual_labelling")));
    }

    int size() {
        return rows.size();
    }

    /** The scorer's verdicts; a headline it declines to score counts as neutral. */
    List<Tone> verdictsOf(HeadlineScorer scorer) {
        return verdicts(row -> Tone.of(scorer.score(row.getField("news")).orElse(0)));
    }

    long unscoredBy(HeadlineScorer scorer) {
        return rows.stream()
                .filter(row -> scorer.score(row.getField("news")).isEmpty())
                .count();
    }

    List<Tone> vader() {
        return verdicts(row -> {
            double compound = number(row, "vader");
            return Math.abs(compound) < VADER_THRESHOLD ? Tone.NEUTRAL : Tone.of(Math.signum(compound));
        });
    }

    List<Tone> finBert() {
        return verdicts(row -> {
            double positive = number(row, "finbert_positive");
            // The file stores this chance with a minus sign.
            double negative = Math.abs(number(row, "finbert_negative"));
            if (number(row, "finbert_neutral") >= Math.max(positive, negative)) {
                return Tone.NEUTRAL;
            }
            return positive > negative ? Tone.POSITIVE : Tone.NEGATIVE;
        });
    }

    Confusion confusion(List<Tone> verdicts) {
        return confusion(verdicts, IntStream.range(0, size()));
    }

    /** A row of figures: macro-F1, its 95% bootstrap interval, and each class's F1. */
    String figures(String name, List<Tone> verdicts) {
        Random random = new Random(1);
        double[] resampled = DoubleStream.generate(() ->
                        confusion(verdicts, random.ints(size(), 0, size())).macroF1())
                .limit(RESAMPLES)
                .sorted()
                .toArray();
        Confusion all = confusion(verdicts);
        return String.format(
                Locale.ROOT,
                "%-10s %.3f     %.3f to %.3f  %.3f     %.3f    %.3f",
                name,
                all.macroF1(),
                resampled[RESAMPLES / 40],
                resampled[RESAMPLES - 1 - RESAMPLES / 40],
                all.f1(Tone.POSITIVE),
                all.f1(Tone.NEUTRAL),
                all.f1(Tone.NEGATIVE));
    }

    private Confusion confusion(List<Tone> verdicts, IntStream picks) {
        Confusion confusion = new Confusion();
        picks.forEach(i -> confusion.add(labels.get(i), verdicts.get(i)));
        return confusion;
    }

    private List<Tone> verdicts(Function<NamedCsvRecord, Tone> judge) {
        return rows.stream().map(judge).toList();
    }

    private static double number(NamedCsvRecord row, String column) {
        return Double.parseDouble(row.getField(column));
    }
}
