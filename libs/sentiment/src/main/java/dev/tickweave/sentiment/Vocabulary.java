package dev.tickweave.sentiment;

import dev.tickweave.sentiment.text.Bundled;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Mentions by their first word, so that a search takes no longer for a thousand coins than for ten. */
final class Vocabulary {
    /** A mention, and the word of a passage at which it starts. */
    record Occurrence(Mention mention, int start) {
        int end() {
            return start + mention.words().size();
        }

        boolean isInside(Occurrence other) {
            return other.start <= start && end() <= other.end() && other.end() - other.start > end() - start;
        }
    }

    private final Map<String, List<Mention>> byFirstWord;

    Vocabulary(List<Mention> mentions) {
        byFirstWord = mentions.stream()
                .collect(Collectors.groupingBy(mention -> mention.words().get(0).toLowerCase(Locale.ROOT)));
    }

    /** The entries of a bundled file whose lines read {@code subject = name, other name}. */
    static List<Mention> bundled(String file) {
        return Bundled.lines(file).stream()
                .map(line -> line.split("=", 2))
                .flatMap(sides ->
                        Bundled.entries(sides[1]).stream().map(entry -> Mention.parse(sides[0].strip(), entry)))
                .toList();
    }

    List<Occurrence> findIn(List<String> words) {
        List<Occurrence> found = new ArrayList<>();
        for (int i = 0; i < words.size(); i++) {
            for (Mention mention : byFirstWord.getOrDefault(words.get(i).toLowerCase(Locale.ROOT), List.of())) {
                if (mention.isAt(words, i)) {
                    found.add(new Occurrence(mention, i));
                }
            }
        }
        return found;
    }
}
