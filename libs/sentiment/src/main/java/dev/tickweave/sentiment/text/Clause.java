package dev.tickweave.sentiment.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A stretch of a headline, with how much it counts. In "Bitcoin rallies despite ban" the news is the
 * rally.
 */
record Clause(List<Word> words, double weight) {
    private static final double BACKGROUND = 0.55;
    private static final double CONCEDED = 0.15;

    /** The weight of the clause that each stem opens. */
    private static final Map<String, Double> OPENERS = Map.ofEntries(
            Map.entry(",", 1.0),
            Map.entry(":", 1.0),
            Map.entry("?", 1.0),
            Map.entry("but", 1.0),
            Map.entry("as", BACKGROUND),
            Map.entry("after", BACKGROUND),
            Map.entry("amid", BACKGROUND),
            Map.entry(Stemmer.stem("while"), BACKGROUND),
            Map.entry(Stemmer.stem("following"), BACKGROUND),
            Map.entry(Stemmer.stem("since"), BACKGROUND),
            Map.entry(Stemmer.stem("despite"), CONCEDED),
            Map.entry(Stemmer.stem("defies"), CONCEDED),
            Map.entry("although", CONCEDED),
            Map.entry("though", BACKGROUND));

    static List<Clause> split(List<Word> words) {
        List<Clause> clauses = new ArrayList<>();
        int start = 0;
        double weight = 1;
        for (int i = 0; i < words.size(); i++) {
            String stem = words.get(i).stem();
            Double next = OPENERS.get(stem);
            // In ", but" it is the word that decides the weight of the clause before.
            boolean beforeBut = i + 1 < words.size() && words.get(i + 1).stem().equals("but");
            if (next != null && !beforeBut) {
                boolean inDoubt = stem.equals("but") || stem.equals("?");
                clauses.add(new Clause(words.subList(start, i), inDoubt ? weight * BACKGROUND : weight));
                start = i;
                weight = next;
            }
        }
        clauses.add(new Clause(words.subList(start, words.size()), weight));
        return clauses;
    }
}
