package dev.tickweave.sentiment.training;

import dev.tickweave.sentiment.HeadlineScorer;
import dev.tickweave.sentiment.text.English;
import dev.tickweave.sentiment.text.WordFeatures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** What {@code libs/sentiment/train} runs: rewrites the bundled model and prints its figures. */
public final class Rebuild {
    private static final String HEADER = "# Written by libs/sentiment/train. Derived in part from SEntFiN 1.0; see"
            + " META-INF/SEntFiN-NOTICE.txt.\n";

    private Rebuild() {}

    /** Takes the module's folder, the folder that holds SEntFiN.csv, and optionally {@code --no-evaluation}. */
    public static void main(String[] args) throws IOException {
        Path module = Path.of(args[0]);
        Path samples = Path.of(args[1]);
        List<Headline> own = TrainingSets.own(module.resolve("headlines"));
        List<Headline> sentFin = TrainingSets.sentFin(samples.resolve("SEntFiN.csv"));
        Trainer trainer = new Trainer(own, sentFin);
        Trainer.Trained trained = trainer.train();
        List<String> stems = trainer.englishStems();

        Path resources = module.resolve("src/main/resources/dev/tickweave/sentiment");
        write(resources.resolve("weights.txt"), trained.weights().lines());
        write(resources.resolve("english-stems.txt"), stems);
        System.out.printf(
                Locale.ROOT,
                "Trained %,d features on %,d own and %,d SEntFiN headlines.%n"
                        + "Cross-validated macro-F1 on the own set: %.3f%n",
                trained.weights().pulls().size(),
                own.size(),
                sentFin.size(),
                trained.crossValidatedF1());

        Path evaluation = samples.resolve("CryptoLin.csv");
        if (List.of(args).contains("--no-evaluation")) {
            return;
        }
        if (Files.exists(evaluation)) {
            evaluate(
                    new CryptoLin(evaluation),
                    new HeadlineScorer(new English(stems), new WordFeatures(), trained.weights()));
        } else {
            System.err.println("Not evaluated: there is no " + evaluation);
        }
    }

    private static void evaluate(CryptoLin cryptoLin, HeadlineScorer scorer) {
        System.out.printf(
                Locale.ROOT,
                "%nCryptoLin, %,d headlines (%d not recognised as English, counted as neutral)%n",
                cryptoLin.size(),
                cryptoLin.unscoredBy(scorer));
        System.out.println("           macro-F1  95% interval    positive  neutral  negative");
        System.out.println(cryptoLin.figures("Tickweave", cryptoLin.verdictsOf(scorer)));
        System.out.println(cryptoLin.figures("FinBERT", cryptoLin.finBert()));
        System.out.println(cryptoLin.figures("VADER", cryptoLin.vader()));
    }

    private static void write(Path file, List<String> lines) throws IOException {
        Files.writeString(file, HEADER + String.join("\n", lines) + "\n");
    }
}
