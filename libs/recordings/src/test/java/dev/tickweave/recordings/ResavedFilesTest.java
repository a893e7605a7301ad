package dev.tickweave.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tickweave.recordings.text.Spelling;
import dev.tickweave.recordings.text.Spelling.DateOrder;
import dev.tickweave.recordings.text.Spelling.DecimalMark;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A file that went through a spreadsheet or Windows gives the same records as the clean one, or says what is unclear. */
class ResavedFilesTest extends Scratch {
    static Stream<Named<UnaryOperator<String>>> tableChanges() {
        return Stream.of(
                Named.of("CRLF", csv -> csv.replace("\n", "\r\n")),
                Named.of("CR", csv -> csv.replace("\n", "\r")),
                Named.of("tabs", csv -> csv.replace(',', '\t')),
                Named.of("decimal commas", csv -> csv.replace(',', ';').replace('.', ',')),
                Named.of("quoted decimal commas", csv -> csv.replaceAll("(-?\\d+)\\.(\\d+)", "\"$1,$2\"")),
                Named.of("sep line", csv -> "sep=|\n" + csv.replace(',', '|')),
                Named.of("spaces and quotes", csv -> csv.replaceAll("[^,\n]+", " \"$0\"")),
                Named.of("upper case", csv -> csv.toUpperCase(Locale.ROOT)),
                Named.of("lower case", csv -> csv.toLowerCase(Locale.ROOT)),
                Named.of("title", csv -> "Report, August 2024\n,,\n# exported\n" + csv),
                Named.of("blank rows", csv -> csv.replace("\n", "\n,,\n \n")),
                Named.of("empty last column", csv -> csv.replace("\n", ",\n")),
                Named.of("total", csv -> csv + "Total,12.5\n"),
                Named.of("code fence", csv -> "```csv\n" + csv + "```\n"),
                Named.of("thousands", csv -> csv.replaceAll("61(837\\.\\d+)", "\"61,$1\"")),
                Named.of("brackets", csv -> csv.replaceAll(",-(0\\.\\d+)", ",($1)")),
                Named.of("whole exponent", csv -> csv.replace("1723161255342", "1.723161255342E+12")),
                Named.of("German flags", csv -> csv.replace("True", "WAHR").replace("False", "FALSCH")),
                Named.of("month first", csv -> csv.replaceAll("2024-06-(\\d+)", "6/$1/2024")),
                Named.of("day first", csv -> csv.replaceAll("2024-06-(\\d+)", "$1/06/24")),
                Named.of("month name", csv -> csv.replaceAll("2024-06-(\\d+)", "$1-Jun-2024")),
                Named.of("serial", csv -> csv.replace("2024-06-12", "45455")),
                Named.of("offset", csv -> csv.replace("1723161255342", "2024-08-09T05:24:15.342+0530")),
                Named.of("clock time", csv -> csv.replace("1723161255342", "8/8/2024 11:54:15.342 PM")));
    }

    @ParameterizedTest
    @MethodSource("tableChanges")
    void tableGivesTheSameRecords(UnaryOperator<String> change) {
        for (String clean : List.of(DUMP, "id,price,qty,quote_qty,time,is_buyer_maker,is_best_match\n" + DUMP, FRED)) {
            assertThat(read(change.apply(clean))).isNotEmpty().isEqualTo(read(clean));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void byteOrderMarkIsObeyed(String encoding) {
        for (String clean : List.of(NEWS, FRAME, "1723161254 " + FRAME)) {
            assertThat(read(gzip(("\uFEFF" + clean).getBytes(Charset.forName(encoding)))))
                    .hasSize(1)
                    .isEqualTo(read(clean));
        }
    }

    @Test
    void westernCodePageIsReadAndMentionedEvenFarIntoAFile() {
        String late = NEWS.replaceFirst("\n", "\n" + "Plain,,Wired,2024-08-18T12:43:07Z,0\n".repeat(5_000));
        List<String> expected = read(late);
        assertThat(read(late.getBytes(Charset.forName("windows-1252")))).isEqualTo(expected);
        assertThat(summary.notes()).singleElement().asString().contains("windows-1252", "--encoding");
    }

    @Test
    void unclearCodePageNeedsTheOptionOnlyWhereItsLettersAreKept() {
        Charset cyrillic = Charset.forName("windows-1251");
        String news = "title,source,published_at\nБиткоин растёт,РБК,2024-08-18T12:43:07Z";
        assertThat(refusal(news.getBytes(cyrillic))).contains("line 2", "--encoding");
        assertThat(read(("Сделки за август\n" + DUMP).getBytes(cyrillic))).isEqualTo(read(DUMP));
        spell(new Spelling(cyrillic, null, null));
        assertThat(read(news.getBytes(cyrillic)).get(0)).contains("Биткоин растёт");
    }

    @Test
    void monthlySeriesShowsItsOwnDateOrder() {
        List<String> expected = read("DATE,UNRATE\n2023-11-01,3.7\n2023-12-01,3.8\n2024-01-01,3.7");
        assertThat(read("DATE,UNRATE\n01/11/2023,3.7\n01/12/2023,3.8\n01/01/2024,3.7"))
                .isEqualTo(expected);
        assertThat(read("DATE,UNRATE\n11/1/2023,3.7\n12/1/2023,3.8\n1/1/2024,3.7"))
                .isEqualTo(expected);
    }

    @Test
    void ambiguousDateStopsUntilTheOrderIsGiven() {
        String csv = "DATE,DGS10\n01/02/2024,3.87\n01/03/2024,3.91";
        assertThat(refusal(csv))
                .isEqualTo(
                        NAME
                                + " line 2: date \"01/02/2024\" may have the day or the month first; give --date-order dmy or mdy");
        spell(new Spelling(null, DateOrder.MDY, null));
        assertThat(read(csv).get(0)).contains("2024-01-02");
    }

    @Test
    void ambiguousNumberStopsUntilTheMarkIsGiven() {
        String csv = "DATE;HOUST\n2024-01-01;1.376\n2024-02-01;1.546";
        assertThat(refusal(csv))
                .endsWith("line 2: HOUST \"1.376\" may be 1.376 or 1376; give --decimal-mark point or comma");
        spell(new Spelling(null, null, DecimalMark.COMMA));
        assertThat(read(csv).get(0)).contains("\"value\":1376,");
    }

    @Test
    void digitsThatASpreadsheetLostAreNotInvented() {
        assertThat(refusal(DUMP.replace("1723161255342", "1.72316E+12")))
                .contains("line 1", "1.72316E+12", "lost its last digits");
        assertThat(refusal(DUMP.replace("1723161256001", "8/8/2024 23:54"))).contains("line 2", "lost its seconds");
    }

    @Test
    void semicolonsInsideTextDoNotChangeTheSeparator() {
        String rows = "Up; down; up,Wired,2024-08-18T12:43:07Z\n".repeat(5);
        assertThat(read("title,source,published_at\n" + rows))
                .hasSize(5)
                .allMatch(line -> line.contains("Up; down; up"));
    }
}
