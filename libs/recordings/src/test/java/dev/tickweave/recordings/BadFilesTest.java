package dev.tickweave.recordings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.macro.MacroJson;
import dev.tickweave.core.market.TickJson;
import dev.tickweave.core.news.ArticleJson;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.text.Text;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BadFilesTest extends Scratch {
    @Test
    void badValueIsNamedWithItsFileAndLine() {
        assertThat(refusal(DUMP.repeat(600) + "\n7,\"12,3,4\",1,1,1723161255342,True,True"))
                .isEqualTo(NAME + " line 1202: price \"12,3,4\" is not a number");
        assertThat(refusal(zip("in.csv", FRED + "2024-06-18,abc")))
                .isEqualTo(NAME + "!in.csv line 6: T10Y2Y \"abc\" is not a number");
        assertThat(refusal(TRADE + "\n\nnot json\n")).startsWith(NAME + " line 3: \"not json\" is not JSON");
        assertThat(refusal("{\"series_id\":\"GDP\",\"observations\":[\n{\"date\":\"2024-01-01\",\"value\":\"1\"},\n"
                        + "{\"date\":\"2024-04-01\",\"value\":\"x\"}]}"))
                .endsWith("line 3: value \"x\" is not a number");
    }

    @Test
    void damagedFirstRowIsNotTakenForATitle() {
        assertThat(refusal(DUMP.replace("5000000001", "oops"))).endsWith("line 1: id \"oops\" is not a number");
        assertThat(refusal(DUMP.replaceFirst("True", "Maybe"))).contains("line 1", "Maybe");
    }

    @Test
    void damagedTimeIsNotTakenForADateBeforeTheEpoch() {
        assertThat(refusal(DUMP.replace("1723161256001", "17231.56001"))).contains("line 2", "too early");
    }

    @Test
    void unquotedDecimalCommaIsNotReadAsTwoCells() {
        assertThat(refusal("DATE,DGS10\n2024-06-12,4,31")).contains("line 2", "3 cells, not 2");
    }

    @Test
    void openQuoteDoesNotSwallowTheRestOfTheFile() {
        assertThat(refusal("published_at,title\n2024-08-18,\"Open\n2024-08-19,Next\n"))
                .endsWith("line 2: a quote opens here and never closes");
    }

    @Test
    void fileThatIsCutShortSaysSo() {
        byte[] packed = gzip(DUMP.repeat(5_000).getBytes(UTF_8));
        assertThat(refusal(Arrays.copyOf(packed, packed.length - 20))).contains("cut short");
        byte[] zipped = zip("a.csv", DUMP);
        assertThat(refusal(Arrays.copyOf(zipped, zipped.length - 60))).contains("cut short");
        assertThat(refusal("[\n" + FRAME + ",\n" + FRAME.substring(0, 30))).contains("line 3", "cut short");
    }

    @Test
    void whatIsNoRecordingIsNamed() {
        assertThat(refusal("")).isEqualTo(NAME + ": it is empty");
        assertThat(refusal("userId,movieId\n1,2")).contains("line 1", "starts no table");
        assertThat(refusal("{\"hello\":1}")).contains("line 1", "is no trade");
        assertThat(refusal("{\"status\":\"error\",\"code\":\"rateLimited\"}"))
                .contains("NewsAPI's error reply \"rateLimited\"");
        assertThat(refusal(zip("[Content_Types].xml", "<Types/>"))).contains("save the sheet as CSV");
        assertThatThrownBy(() -> records(folder.resolve("absent.csv"))).hasMessageEndingWith("there is no such file");
        assertThatThrownBy(() -> records("trades.csv", DUMP.getBytes(UTF_8))).hasMessageContaining("--symbol");
    }

    @Test
    void inputPastALimitIsRefused() {
        assertThat(refusal(TRADE + "\n" + "x".repeat(Text.MAX_CHARS + 20_000))).contains("line 2", "limit of 16 MB");
        assertThat(refusal(DUMP + "1".repeat(2 << 20))).contains("line 3", "limit of 1 MB");
        assertThat(refusal("[".repeat(10_000))).contains("limit of 64");
        assertThat(refusal(gzip(gzip(gzip(gzip(DUMP.getBytes(UTF_8))))))).contains("limit of 3");
        assertThat(refusal(zip("README", " ".repeat(100 << 20)))).contains("200 times its size");
    }

    /** Whatever the damage, reading ends in records that are what they claim to be, or in one line that names the file. */
    @Test
    void damagedFileNeverCrashesTheReader() {
        String rss =
                "<rss version=\"2.0\"><channel><title>T</title><item><title>A &amp; B</title><link>https://example.com/a</link>"
                        + "<pubDate>Sat, 31 Jan 2026 08:00:00 +0000</pubDate></item></channel></rss>";
        String newsApi =
                "{'status':'ok','articles':[{'source':{'name':'W'},'title':'A','publishedAt':'2024-08-18T12:43:07Z'}]}";
        String fredApi = "{'realtime_start':'1776-07-04','realtime_end':'9999-12-31','observations':"
                + "[{'realtime_start':'2019-03-28','realtime_end':'2019-07-25','date':'2018-10-01','value':'20865.14'}]}";
        List<byte[]> clean = new ArrayList<>(Stream.of(
                        DUMP,
                        FRED,
                        NEWS,
                        TRADE + "\n" + TRADE,
                        "1723161254 " + FRAME,
                        "[" + FRAME + "]",
                        rss,
                        newsApi,
                        fredApi)
                .map(text -> text.replace('\'', '"').getBytes(UTF_8))
                .toList());
        clean.addAll(List.of(gzip(DUMP.getBytes(UTF_8)), zip("a.csv", FRED)));
        Random random = new Random(20240808);
        for (int round = 0; round < Integer.getInteger("damage.rounds", 150); round++) {
            for (byte[] sound : clean) {
                byte[] damaged = damage(damage(sound, random), random);
                assertThatCode(() -> check(damaged))
                        .as(new String(damaged, UTF_8))
                        .doesNotThrowAnyException();
            }
        }
    }

    private void check(byte[] content) {
        try {
            for (TopicRecord record : records(NAME, content)) {
                assertThat(record.value()).doesNotContain('\n');
                assertThat(isValid(record)).isEqualTo(record.timeMicros().isPresent());
            }
        } catch (UnreadableFileException e) {
            assertThat(e.getMessage()).contains(NAME).doesNotContain("\n", "Exception");
        }
    }

    private static boolean isValid(TopicRecord record) {
        try {
            return switch (record.topic()) {
                        case Topics.TRADES -> TickJson.read(record.value());
                        case Topics.NEWS -> ArticleJson.read(record.value());
                        default -> MacroJson.read(record.value());
                    }
                    != null;
        } catch (RefusedException e) {
            return false;
        }
    }

    private static byte[] damage(byte[] bytes, Random random) {
        List<String> splinters = List.of(
                "",
                "\"",
                ",",
                ";",
                "\n",
                "-",
                ".",
                "e999",
                "E9999999999",
                "99999999999999999999",
                "{",
                "[",
                "]",
                "}",
                "<",
                "&",
                "\0",
                "null",
                "/");
        int from = random.nextInt(bytes.length + 1);
        int to = random.nextInt(12) == 0 ? bytes.length : Math.min(bytes.length, from + random.nextInt(4));
        ByteArrayOutputStream damaged = new ByteArrayOutputStream();
        damaged.write(bytes, 0, from);
        if (random.nextInt(4) == 0) {
            damaged.write(random.nextInt(256));
        } else {
            damaged.writeBytes(splinters.get(random.nextInt(splinters.size())).getBytes(UTF_8));
        }
        damaged.write(bytes, to, bytes.length - to);
        return damaged.toByteArray();
    }
}
