package dev.tickweave.rules.rollups.declaration;

import dev.tickweave.core.json.Decimals;
import java.math.BigDecimal;

/** A test of one field. As in SQL, a null passes none. */
public sealed interface Condition {
    String field();

    boolean holds(Object value);

    String definition();

    /** The field has this value. */
    record Is(String field, Object wanted) implements Condition {
        @Override
        public boolean holds(Object value) {
            return wanted instanceof BigDecimal number
                    ? number.compareTo((BigDecimal) value) == 0
                    : wanted.equals(value);
        }

        @Override
        public String definition() {
            return field + " = " + (wanted instanceof BigDecimal number ? Decimals.toPlain(number) : wanted);
        }
    }

    /** The field is below {@code low} or above {@code high}. */
    record Outside(String field, BigDecimal low, BigDecimal high) implements Condition {
        @Override
        public boolean holds(Object value) {
            BigDecimal number = FieldType.exact(value);
            return number.compareTo(low) < 0 || number.compareTo(high) > 0;
        }

        @Override
        public String definition() {
            return field + " outside " + Decimals.toPlain(low) + " to " + Decimals.toPlain(high);
        }
    }
}
