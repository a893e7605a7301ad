package dev.tickweave.recordings;

import dev.tickweave.core.market.SymbolName;
import dev.tickweave.recordings.macro.Frequencies;
import dev.tickweave.recordings.macro.Units;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The symbol or series that a file's name gives. An archive's entry is asked first, then the archive. */
final class FileNames {
    private static final Pattern EXTENSIONS = Pattern.compile("(?i)(\\.(gz|zip|csv|tsv|txt|jsonl?|ndjson))+$");
    private static final Pattern DUMP =
            Pattern.compile("([A-Z0-9]{5,}(?:_PERP|_\\d{6})?)-(?i:(?:agg)?trades|fundingRate|metrics)");
    private static final Pattern CONTRACT = Pattern.compile("[A-Z0-9]+-[A-Z]+-(?:SWAP|\\d{6})(?=-trades|$)");
    /** In lower case, only endings that no ordinary word has. */
    private static final Pattern LOWER_PAIR =
            Pattern.compile("(?i)[a-z0-9]{2,}(usd[tc]?|btc|bnb)|[a-z0-9]{3,}(eth|eur)");

    private static final Pattern NOT_A_SERIES = Pattern.compile("API|FRED|FREDGRAPH|ALFRED|SERIES|OBSERVATIONS?|OBS|ALL"
            + "|VINTAGES?|RELEASES?|DATA|VALUES?|REPLY|RESPONSE|DOWNLOAD|EXPORT|COPY|OF|STDIN|\\d*");

    private FileNames() {}

    static Optional<String> symbol(String name) {
        return stems(name).flatMap(stem -> symbolIn(stem).stream()).findFirst();
    }

    static Optional<String> series(String name) {
        return stems(name).flatMap(stem -> seriesIn(stem).stream()).findFirst();
    }

    private static Stream<String> stems(String name) {
        List<String> layers = new ArrayList<>(List.of(name.split("!", -1)));
        Collections.reverse(layers);
        return layers.stream()
                .map(layer -> layer.substring(Math.max(layer.lastIndexOf('/'), layer.lastIndexOf('\\')) + 1))
                .map(file -> EXTENSIONS.matcher(file).replaceFirst(""));
    }

    private static Optional<String> symbolIn(String stem) {
        Matcher dump = DUMP.matcher(stem);
        if (dump.find()) {
            return Optional.of(dump.group(1));
        }
        Matcher contract = CONTRACT.matcher(stem);
        if (contract.find()) {
            return Optional.of(contract.group());
        }
        List<String> words = words(stem);
        for (int i = 0; i < words.size(); i++) {
            String word = words.get(i);
            String joined = i + 1 < words.size() ? word + words.get(i + 1) : word;
            if (isPair(word) && !assetOf(word).matches(".|FD")) {
                return Optional.of(word.toUpperCase(Locale.ROOT));
            }
            if (isPair(joined) && assetOf(joined).length() == word.length()) {
                return Optional.of(joined.toUpperCase(Locale.ROOT));
            }
        }
        return Optional.empty();
    }

    private static boolean isPair(String word) {
        boolean spelled = word.matches("[A-Z0-9]{5,20}")
                || (word.length() <= 20 && LOWER_PAIR.matcher(word).matches());
        return spelled && SymbolName.of(word).quote() != null;
    }

    private static String assetOf(String symbol) {
        return SymbolName.of(symbol).base();
    }

    private static Optional<String> seriesIn(String stem) {
        List<String> words = words(stem.toUpperCase(Locale.ROOT)).stream()
                .filter(word -> !NOT_A_SERIES.matcher(word).matches())
                .toList();
        return words.stream()
                .filter(word -> Frequencies.byName(word).isPresent())
                .findFirst()
                .map(series -> Units.seriesIn(series, unitsAfter(series, words)))
                .or(() -> words.isEmpty() ? Optional.empty() : Optional.of(String.join("_", words)));
    }

    /** As in {@code CPIAUCSL_PC1.csv}. */
    private static @Nullable String unitsAfter(String series, List<String> words) {
        int next = words.indexOf(series) + 1;
        return next < words.size() ? words.get(next) : null;
    }

    private static List<String> words(String stem) {
        return List.of(stem.split("[^A-Za-z0-9]+", -1));
    }
}
