package dev.tickweave.lake;

import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Rows that can be gone through any number of times, and need not fit in memory. */
@FunctionalInterface
public interface RowSource {
    void forEach(Consumer<@Nullable Object[]> each);

    default RowSource filter(Predicate<@Nullable Object[]> wanted) {
        return each -> forEach(row -> {
            if (wanted.test(row)) {
                each.accept(row);
            }
        });
    }

    default RowSource map(UnaryOperator<@Nullable Object[]> change) {
        return each -> forEach(row -> each.accept(change.apply(row)));
    }

    default RowSource followedBy(RowSource more) {
        return each -> {
            forEach(each);
            more.forEach(each);
        };
    }
}
