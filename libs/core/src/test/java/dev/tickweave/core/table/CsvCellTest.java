package dev.tickweave.core.table;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CsvCellTest {
    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "+1", "-1+1", "@SUM(A1)", "  =1", "\u00A0=1", "\uFF1D1", "-"})
    void textThatStartsLikeAFormulaStaysText(String text) {
        assertThat(CsvCell.of(text)).isEqualTo("'" + text);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-0.25", "-3", "-1.5E-7", "BTC-USD", "a = b", "2024-08-08T23:55:00Z"})
    void numbersAndPlainTextAreUnchanged(String text) {
        assertThat(CsvCell.of(text)).isEqualTo(text);
    }

    @Test
    void separatorsAreQuotedAndNullDiffersFromEmpty() {
        assertThat(CsvCell.of("=A(\"x\",1)")).isEqualTo("\"'=A(\"\"x\"\",1)\"");
        assertThat(CsvCell.of("up\ndown")).isEqualTo("\"up\ndown\"");
        assertThat(CsvCell.of(null)).isEmpty();
        assertThat(CsvCell.of("")).isEqualTo("\"\"");
    }
}
