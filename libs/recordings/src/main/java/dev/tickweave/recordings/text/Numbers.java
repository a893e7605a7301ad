package dev.tickweave.recordings.text;

import dev.tickweave.core.json.Decimals;
import dev.tickweave.core.refusal.Refusal;
import dev.tickweave.core.refusal.RefusedException;
import dev.tickweave.recordings.text.Spelling.DecimalMark;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns one table's numbers, as a spreadsheet in any locale writes them, into plain ones. */
public final class Numbers {
    private static final int LONGEST = 100;
    private static final String EXPONENT = "(?:[eE][+-]?\\d+)?";
    private static final Pattern WITH_POINT = Pattern.compile(
            "[+-]?(?:(?:[1-9]\\d{0,2}(?:(?:,\\d\\d)*(?:[, '’]\\d{3})+)|\\d+)(?:\\.\\d*)?|\\.\\d+)" + EXPONENT);
    private static final Pattern WITH_COMMA =
            Pattern.compile("[+-]?(?:(?:[1-9]\\d{0,2}(?:[. '’]\\d{3})+|\\d+)(?:,\\d*)?|,\\d+)" + EXPONENT);
    private static final Pattern CURRENCY = Pattern.compile("^(-?)[$€£] ?| ?[$€£]$");
    private static final Pattern NEGATIVE = Pattern.compile("\\((.+)\\)|(.+)-");

    private final boolean pointByDefault;
    private @Nullable DecimalMark mark;

    /** With {@code pointByDefault}, as in a comma-separated file, 1.234 is a fraction unless other cells say not. */
    Numbers(@Nullable DecimalMark given, boolean pointByDefault) {
        this.mark = given;
        this.pointByDefault = pointByDefault;
    }

    public static boolean isNumber(String cell) {
        String text = bare(cell);
        return WITH_POINT.matcher(text).matches() || WITH_COMMA.matcher(text).matches();
    }

    /** Takes the decimal mark from a cell that can be read only one way. */
    void learn(String cell) {
        if (mark == null) {
            String text = bare(cell);
            boolean point = WITH_POINT.matcher(text).matches();
            if (point != WITH_COMMA.matcher(text).matches()) {
                mark = point ? DecimalMark.POINT : DecimalMark.COMMA;
            }
        }
    }

    /** The number with a decimal point and no grouping; {@code field} names it in a refusal. */
    public String plain(String field, String cell) {
        if (isPlain(cell)) {
            return cell;
        }
        learn(cell);
        String text = bare(cell);
        String asPoint = WITH_POINT.matcher(text).matches() ? text.replaceAll("[, '’+]", "") : null;
        String asComma = WITH_COMMA.matcher(text).matches()
                ? text.replaceAll("[. '’+]", "").replace(',', '.')
                : null;
        String named = field + " " + RefusedException.quote(cell);
        if (asPoint == null && asComma == null) {
            throw Refusal.BAD_VALUE.because(named + " is not a number");
        }
        if (mark == null && !Objects.equals(asPoint, asComma) && !(pointByDefault && text.equals(asPoint))) {
            throw Refusal.BAD_VALUE.because(
                    named + " may be " + asPoint + " or " + asComma + "; give --decimal-mark point or comma");
        }
        String plain = mark == DecimalMark.COMMA ? asComma : asPoint;
        if (plain == null) {
            throw Refusal.BAD_VALUE.because(named + " is not a number in a file with a decimal "
                    + (mark == DecimalMark.COMMA ? "comma" : "point") + "; correct it, or give --decimal-mark");
        }
        return plain;
    }

    /** As {@link #plain}, for an id or an epoch time, where every digit counts. */
    public String exact(String field, String cell) {
        String plain = plain(field, cell);
        boolean exponent = plain.indexOf('E') > 0 || plain.indexOf('e') > 0;
        if (exponent && lacksDigits(field, plain)) {
            throw Refusal.BAD_VALUE.because(field + " " + RefusedException.quote(cell)
                    + " has lost its last digits in a spreadsheet; use the original file, or format the column as"
                    + " a whole number before saving");
        }
        return plain;
    }

    private static boolean lacksDigits(String field, String plain) {
        // Decimals refuses an exponent that BigDecimal cannot hold.
        return Decimals.parse(field, plain).signum() != 0 && new BigDecimal(plain).scale() < 0;
    }

    /** The path that nearly every cell of a dump takes. */
    private boolean isPlain(String cell) {
        int points = mark == DecimalMark.POINT ? 1 : 0;
        for (int i = 0; i < cell.length(); i++) {
            char c = cell.charAt(i);
            if ((c < '0' || c > '9') && (c != '.' || points-- == 0)) {
                return false;
            }
        }
        return !cell.isEmpty() && !cell.equals(".");
    }

    private static String bare(String cell) {
        if (cell.length() > LONGEST) {
            return "";
        }
        String text = Normalizer.normalize(cell, Normalizer.Form.NFKC)
                .replace('−', '-')
                .strip();
        Matcher negative = NEGATIVE.matcher(text);
        if (negative.matches()) {
            text = "-" + Objects.requireNonNullElse(negative.group(1), negative.group(2));
        }
        return CURRENCY.matcher(text).replaceFirst("$1");
    }
}
