package dev.tickweave.lake.parquet;

import dev.tickweave.core.table.ColumnType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.apache.parquet.VersionParser.ParsedVersion;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** Reads one column of one row group. A dictionary's values are decoded once, so repeats are the same instance. */
final class ChunkReader {
    private final ColumnDescriptor descriptor;
    private final boolean isList;
    private final int emptyListLevel;
    private final Receiver receiver;
    private final ColumnReader reader;

    ChunkReader(
            ColumnType type,
            MessageType schema,
            ColumnDescriptor descriptor,
            PageReader pages,
            @Nullable ParsedVersion writer) {
        this.descriptor = descriptor;
        isList = type == ColumnType.TEXT_LIST;
        emptyListLevel = schema.getMaxDefinitionLevel(descriptor.getPath()[0]);
        receiver = new Receiver(descriptor, ParquetTypes.decoder(type, descriptor.getPrimitiveType()));
        reader = new ColumnReaderImpl(descriptor, pages, receiver, writer);
    }

    void fill(@Nullable Object[] column) {
        for (int row = 0; row < column.length; row++) {
            column[row] = isList ? nextList() : nextValue();
        }
    }

    private @Nullable Object nextValue() {
        Object value = null;
        if (reader.getCurrentDefinitionLevel() == descriptor.getMaxDefinitionLevel()) {
            reader.writeCurrentValueToConverter();
            value = receiver.value;
        }
        reader.consume();
        return value;
    }

    private @Nullable Object nextList() {
        int level = reader.getCurrentDefinitionLevel();
        if (level <= emptyListLevel) {
            reader.consume();
            return level == emptyListLevel ? List.of() : null;
        }
        List<@Nullable Object> list = new ArrayList<>();
        do {
            list.add(nextValue());
        } while (reader.getCurrentRepetitionLevel() > 0);
        return Collections.unmodifiableList(list);
    }

    private static final class Receiver extends PrimitiveConverter {
        private final ColumnDescriptor descriptor;
        private final Function<Object, Object> decoder;
        private Object[] known = {};
        private @Nullable Object value;

        Receiver(ColumnDescriptor descriptor, Function<Object, Object> decoder) {
            this.descriptor = descriptor;
            this.decoder = decoder;
        }

        @Override
        public boolean hasDictionarySupport() {
            return true;
        }

        @Override
        public void setDictionary(Dictionary dictionary) {
            known = new Object[dictionary.getMaxId() + 1];
            Arrays.setAll(known, id -> decoder.apply(stored(dictionary, id)));
        }

        private Object stored(Dictionary dictionary, int id) {
            return switch (descriptor.getPrimitiveType().getPrimitiveTypeName()) {
                case INT32 -> dictionary.decodeToInt(id);
                case INT64 -> dictionary.decodeToLong(id);
                case DOUBLE -> dictionary.decodeToDouble(id);
                default -> dictionary.decodeToBinary(id);
            };
        }

        @Override
        public void addValueFromDictionary(int id) {
            value = known[id];
        }

        @Override
        public void addBinary(Binary stored) {
            value = decoder.apply(stored);
        }

        @Override
        public void addBoolean(boolean stored) {
            value = decoder.apply(stored);
        }

        @Override
        public void addDouble(double stored) {
            value = decoder.apply(stored);
        }

        @Override
        public void addInt(int stored) {
            value = decoder.apply(stored);
        }

        @Override
        public void addLong(long stored) {
            value = decoder.apply(stored);
        }
    }
}
