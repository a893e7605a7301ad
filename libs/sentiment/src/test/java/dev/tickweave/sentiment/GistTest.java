package dev.tickweave.sentiment;

import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvReader;
import dev.tickweave.testkit.Samples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GistTest {
    private static final Gist.Reader READER = new Gist.Reader();
    private static final Pattern POST = Pattern.compile("/(\\d{6,})(/|$)");

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SEC approves spot Bitcoin ETFs            | Spot bitcoin ETFs win SEC approval             | true
            Zorp bridge hacked for $100 million       | Hackers drain $100M from the Zorp bridge       | true
            Bitcoin falls                             | Bitcoin Falls                                  | true
            Bitcoin price rises to a new high         | Bitcoin price falls in a bearish market        | false
            Solana network suffers a long outage      | Cardano network suffers a long outage          | false
            Regulator approves the Zorp custody fund  | Regulator rejects the Zorp custody fund        | false
            ...                                       | ...                                            | false
            """)
    void twoReportsOfOneEventAreAlike(String first, String second, boolean same) {
        assertThat(isSame(first, second)).isEqualTo(same);
        assertThat(isSame(second, first)).isEqualTo(same);
    }

    /** The threshold was chosen on the first 200 pairs, so only the others are scored. */
    @Test
    void realPairsAreToldApart() throws IOException {
        Map<String, String> titles = new HashMap<>();
        String csv = String.join("\n", Samples.lines("history/cryptopanic-headlines-2022-09_2024-08.csv.gz"));
        try (var rows = CsvReader.builder().ofNamedCsvRecord(csv)) {
            rows.forEach(row -> {
                Matcher post = POST.matcher(row.getField("url"));
                if (post.find()) {
                    titles.put(post.group(1), row.getField("title"));
                }
            });
        }
        List<String[]> pairs = Files.readAllLines(Path.of("src/test/resources/story-pairs.txt")).stream()
                .filter(line -> !line.startsWith("#"))
                .skip(200)
                .map(line -> line.split(" ", -1))
                .toList();
        List<String[]> joined = pairs.stream()
                .filter(pair -> isSame(titles.get(pair[0]), titles.get(pair[1])))
                .toList();

        double precision = same(joined) / joined.size();
        double recall = same(joined) / same(pairs);
        System.out.printf("Stories, on %d pairs: precision %.3f, recall %.3f%n", pairs.size(), precision, recall);
        assertThat(precision).isGreaterThan(0.85);
        assertThat(recall).isGreaterThan(0.75);
    }

    private static double same(List<String[]> pairs) {
        return (double) pairs.stream().filter(pair -> pair[2].equals("same")).count();
    }

    private static boolean isSame(String first, String second) {
        return READER.read(first).likeness(READER.read(second)) >= Gist.SAME_EVENT;
    }
}
