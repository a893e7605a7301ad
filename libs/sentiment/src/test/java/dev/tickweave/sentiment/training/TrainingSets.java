package dev.tickweave.sentiment.training;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import dev.tickweave.sentiment.Tone;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the headlines that the model learns from. */
final class TrainingSets {
    // SEntFiN's Decisions column is a Python dict, with apostrophes left unescaped in its keys.
    private static final Pattern DECISION = Pattern.compile(": ['\"](positive|neutral|negative)['\"]");

    private TrainingSets() {}

    /** The project's own set: text files of one headline a line, under headings such as {@code [neutral]}. */
    static List<Headline> own(Path folder) throws IOException {
        List<Headline> headlines = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file :
                    files.filter(f -> f.toString().endsWith(".txt")).sorted().toList()) {
                read(file, headlines);
            }
        }
        return headlines;
    }

    /** SEntFiN labels each company in a headline; this keeps the headlines whose labels agree. */
    static List<Headline> sentFin(Path csv) throws IOException {
        List<Headline> headlines = new ArrayList<>();
        try (CsvReader<NamedCsvRecord> rows = CsvReader.builder().ofNamedCsvRecord(csv)) {
            for (NamedCsvRecord row : rows) {
                List<String> labels = DECISION.matcher(row.getField("Decisions"))
                        .results()
                        .map(match -> match.group(1))
                        .distinct()
                        .toList();
                if (labels.size() == 1) {
                    headlines.add(new Headline(
                            row.getField("Title"), Tone.valueOf(labels.get(0).toUpperCase(Locale.ROOT))));
                }
            }
        }
        return headlines;
    }

    private static void read(Path file, List<Headline> into) throws IOException {
        Tone tone = null;
        int number = 0;
        for (String line : Files.readAllLines(file)) {
            number++;
            switch (line.strip()) {
                case "" -> {}
                case "[positive]" -> tone = Tone.POSITIVE;
                case "[neutral]" -> tone = Tone.NEUTRAL;
                case "[negative]" -> tone = Tone.NEGATIVE;
                default -> {
                    if (tone == null || line.startsWith("[")) {
                        throw new IOException(
                                file + " line " + number + ": expected [positive], [neutral] or [negative]");
                    }
                    into.add(new Headline(line.strip(), tone));
                }
            }
        }
    }
}
