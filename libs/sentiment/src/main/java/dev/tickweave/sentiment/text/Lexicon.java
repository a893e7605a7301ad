package dev.tickweave.sentiment.text;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The word list: which words and phrases play which part in a piece of news. */
final class Lexicon {
    /** A part that a term can play; {@code lexicon.txt} explains each. */
    enum Role {
        GOOD,
        BAD,
        UP,
        DOWN,
        ASSET,
        BURDEN,
        STOP,
        RELIEF,
        NEGATOR,
        CUE
    }

    /** A listed phrase at words {@code [start, end)}, with its topic in each role that it can play. */
    record Term(int start, int end, Map<Role, String> topics) {
        boolean is(Role role) {
            return topics.containsKey(role);
        }

        String topic(Role role) {
            return topics.getOrDefault(role, "");
        }
    }

    private static final int LONGEST_PHRASE = 4;

    private final Map<String, Map<Role, String>> phrases = new HashMap<>();

    Lexicon(List<String> lines) {
        Role role = Role.CUE;
        String topic = "";
        for (String line : lines) {
            if (line.startsWith("[")) {
                String[] heading = line.substring(1, line.length() - 1).split(" ", 2);
                role = Role.valueOf(heading[0].toUpperCase(Locale.ROOT));
                topic = heading[1];
                continue;
            }
            for (String entry : Bundled.entries(line)) {
                phrases.computeIfAbsent(key(Word.split(entry)), key -> new EnumMap<>(Role.class))
                        .put(role, topic);
            }
        }
    }

    /** The listed phrases in the words, left to right, the longest winning where they overlap. */
    List<Term> find(List<Word> words) {
        List<Term> terms = new ArrayList<>();
        int start = 0;
        while (start < words.size()) {
            int next = start + 1;
            for (int end = Math.min(words.size(), start + LONGEST_PHRASE); end > start; end--) {
                Map<Role, String> topics = phrases.get(key(words.subList(start, end)));
                if (topics != null) {
                    terms.add(new Term(start, end, topics));
                    next = end;
                    break;
                }
            }
            start = next;
        }
        return terms;
    }

    private static String key(List<Word> words) {
        return words.stream().map(Word::stem).collect(joining(" "));
    }
}
