package dev.tickweave.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import dev.tickweave.core.json.Json;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.macro.FredCsv;
import dev.tickweave.recordings.macro.FredReply;
import dev.tickweave.recordings.news.BadFeedException;
import dev.tickweave.recordings.news.FeedText;
import dev.tickweave.recordings.news.Feeds;
import dev.tickweave.recordings.news.ListedArticle;
import dev.tickweave.rules.Events;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Any bytes, as a file or as a polled reply, give records or one line that says why not. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ReaderPropertiesTest extends Cases {
    private static final int ROUNDS = Integer.getInteger("damage.rounds", 60);
    private static final Pattern TOKEN = Pattern.compile("\"[^\"]*\"|<[^<>]*>|[\\w.:+-]+|(?s).");
    private static final List<String> ODD_TOKENS = List.of(
            "",
            "null",
            "{}",
            "[]",
            "[[1]]",
            "{\"a\":{}}",
            "\"\"",
            "0",
            "-1",
            "1e999999999",
            "99999999999999999999",
            "-999999993600000",
            "\"9999-12-31\"",
            "0000-00-00",
            "2024Q4",
            "25:61",
            "+99:99",
            "Mars/Olympus",
            "&#0;",
            "&#xD800;",
            "\"\\ud800\"",
            "<a xml:base=\"%\">",
            "<guid/>",
            "<link/>",
            "<item/>",
            "<entry/>",
            "units",
            "series_id",
            "\n",
            "'=");

    private final Random random = new Random(Long.getLong("damage.seed", 20240115));
    private final List<String> sound = Stream.concat(
                    Stream.of(
                                    "samelink.xml",
                                    "base.xml",
                                    "doctype.xml",
                                    "atom-no-namespace.xml",
                                    "jsonfeed.json",
                                    "newsapi-pandas.csv",
                                    "macro.csv",
                                    "CPIAUCSL.json",
                                    "alfred-periods.csv",
                                    "UNRATE.csv",
                                    "exported-macro.csv",
                                    "pandas-default.json")
                            .map(Cases::text),
                    Stream.of(
                            DUMP,
                            FRED,
                            NEWS,
                            TRADE,
                            FRAME,
                            json("{'columns':['UNRATE'],'index':[1696118400000],'data':[[3.8]]}"),
                            json(
                                    "{'title':'A','published_at':'15 Jan 2024 09:30 EST','currencies':['BTC'],'guid':'g'}"),
                            json("{'indicator':'X','date':'2024-01-02','value':1,'frequency':'D','units':'pc1',"
                                    + "'known_at':'2024-01-07','estimated':true}")))
            .toList();

    @Test
    void randomBytes() {
        for (int round = 0; round < 5 * ROUNDS; round++) {
            byte[] start = pick(List.of("", "{", "[", "<", "<rss>", "date,", "PK\3\4", "\uFEFF"))
                    .getBytes(UTF_8);
            byte[] bytes = new byte[start.length + random.nextInt(200)];
            random.nextBytes(bytes);
            System.arraycopy(start, 0, bytes, 0, start.length);
            check(bytes);
        }
    }

    /** Changing whole tokens keeps most files well-formed, so the damage reaches the readers behind the parsers. */
    @Test
    void soundFilesWithTokensSwapped() {
        for (int round = 0; round < ROUNDS; round++) {
            for (String file : sound) {
                List<String> tokens = tokens(file);
                for (int swaps = 1 + random.nextInt(3); swaps > 0; swaps--) {
                    List<String> from = pick(List.of(ODD_TOKENS, tokens, tokens(pick(sound))));
                    tokens.set(random.nextInt(tokens.size()), pick(from));
                }
                check(String.join("", tokens).getBytes(UTF_8));
            }
        }
    }

    @Test
    void soundFilesCutAnywhere() {
        for (String file : sound) {
            byte[] bytes = file.getBytes(UTF_8);
            for (int round = 0; round < ROUNDS / 6; round++) {
                check(Arrays.copyOf(bytes, random.nextInt(bytes.length)));
            }
        }
    }

    /** A pattern that backtracks or recurses would take hours over these, or overflow the stack. */
    @ParameterizedTest
    @ValueSource(strings = {"<a ", "<b x=", "</", "<!--", "&a", "1 ", "-_", "'name': ", "] ", "../"})
    void longRunsOfOneThing(String unit) {
        String run = unit.repeat(200_000 / unit.length());
        String item = "<rss><channel><link>https://a.example/</link><item><title>A</title><link>b</link>"
                + "<pubDate>15 Jan 2024</pubDate><description>c</description></item></channel></rss>";
        for (String part : List.of(">b<", ">15 Jan 2024<", ">c<")) {
            check(item.replace(part, "><![CDATA[" + run + "]]><").getBytes(UTF_8));
        }
        check(("<!DOCTYPE rss [" + run + item).getBytes(UTF_8));
        check((run + item).getBytes(UTF_8));
        check(("title,published_at,source,currencies\nA,2024-01-15,{" + run + "," + run).getBytes(UTF_8));
    }

    private void check(byte[] content) {
        assertThatCode(() -> {
                    asFile(content);
                    asFeed(content);
                    asFredReply(content);
                })
                .as(() -> new String(content, 0, Math.min(content.length, 2_000), UTF_8))
                .doesNotThrowAnyException();
    }

    private void asFile(byte[] content) {
        try {
            assertThat(records(NAME, content))
                    .anyMatch(record -> record.timeMicros().isPresent())
                    .allSatisfy(record -> assertThat(record.value()).doesNotContain('\n'));
        } catch (UnreadableFileException e) {
            assertThat(e.getMessage()).contains(NAME).doesNotContain("\n", "Exception");
        }
    }

    private static void asFeed(byte[] content) {
        try {
            for (ListedArticle listed : Feeds.read(FeedText.decode(content, ""), "https://a.example/feed")) {
                assertThat(listed.polled(Events.T0, Events.T0).title()).isNotBlank();
            }
        } catch (BadFeedException | RefusedException e) {
            assertThat(e.getMessage()).isNotBlank().doesNotContain("Exception");
        }
    }

    private static void asFredReply(byte[] content) {
        try {
            if (content.length > 0 && content[0] == '{') {
                FredReply.read("T10Y2Y", Json.readObject(content));
            } else {
                FredCsv.readDownload("T10Y2Y", new String(content, UTF_8));
            }
        } catch (RefusedException e) {
            assertThat(e.getMessage()).isNotBlank();
        }
    }

    private static List<String> tokens(String file) {
        return new ArrayList<>(
                TOKEN.matcher(file).results().map(MatchResult::group).toList());
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
