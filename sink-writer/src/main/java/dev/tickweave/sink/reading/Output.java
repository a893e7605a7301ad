package dev.tickweave.sink.reading;

import dev.tickweave.core.kafka.Topics;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.TopicPartition;

/**
 * A store, and the table topics that it reads.
 *
 * @param essential whether it keeps the record, so that sink-writer is not ready without it
 */
public record Output(Store store, Pattern topics, boolean essential) {
    /** Reads the built-in tables that have this trait, and every declared one. */
    public static Output ofAll(Store store, Table.Trait trait) {
        String skipped = names(Tables.ALL.stream().filter(table -> !table.is(trait)));
        return new Output(store, topics("(?!(?:" + skipped + ")$).+"), true);
    }

    /** A side output that reads just these tables. */
    public static Output ofOnly(Store store, Table... tables) {
        return new Output(store, topics("(?:" + names(Stream.of(tables)) + ")"), false);
    }

    public String name() {
        return store.name();
    }

    String group() {
        return "tickweave-sink-" + name();
    }

    boolean reads(TopicPartition partition) {
        return topics.matcher(partition.topic()).matches();
    }

    private static Pattern topics(String tables) {
        return Pattern.compile(Pattern.quote(Topics.TABLE_PREFIX) + tables);
    }

    private static String names(Stream<Table> tables) {
        return tables.map(Table::name).collect(Collectors.joining("|"));
    }
}
