package dev.tickweave.rules.context;

import dev.tickweave.core.binary.BinaryReader;
import dev.tickweave.core.binary.BinaryWriter;
import dev.tickweave.rules.context.ContextLog.Position;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * A record of the context topic. The topic is compacted, and the last record of a key stands. What is forgotten keeps a
 * record that says so, because Kafka may drop a tombstone before a stopped task has read it.
 */
public sealed interface ContextChange {
    int FORMAT_VERSION = 1;

    String key();

    byte[] toBytes();

    /**
     * A row of {@code news}.
     *
     * @param fresh whether it has just arrived, so that earlier trades have yet to meet it
     * @param guid its feed's own id for it. The table has none, so after a repair the next poll brings it back
     */
    record ArticleKnown(
            Headline headline, boolean fresh, @Nullable String guid) implements ContextChange {
        public ArticleKnown {
            guid = "".equals(guid) ? null : guid;
        }

        public ArticleKnown(Headline headline, boolean fresh) {
            this(headline, fresh, null);
        }

        @Override
        public String key() {
            return new ArticleForgotten(headline.id()).key();
        }

        @Override
        public byte[] toBytes() {
            BinaryWriter out = start('A');
            headline.writeTo(out);
            return out.text(headline.storyId())
                    .bool(fresh)
                    .text(Objects.toString(guid, ""))
                    .toBytes();
        }
    }

    record ArticleForgotten(String id) implements ContextChange {
        @Override
        public String key() {
            return "article " + id;
        }

        @Override
        public byte[] toBytes() {
            return start('a').text(id).toBytes();
        }
    }

    /** A row of {@code macro}, for the period that starts on {@code epochDay}. */
    record ReleaseKnown(String indicator, long epochDay, long knownMicros, BigDecimal value, boolean estimated)
            implements ContextChange {
        @Override
        public String key() {
            return new ReleaseForgotten(indicator, epochDay, knownMicros).key();
        }

        @Override
        public byte[] toBytes() {
            BinaryWriter out = start('R').text(indicator).signed(epochDay).signed(knownMicros);
            return out.decimal(value.stripTrailingZeros()).bool(estimated).toBytes();
        }
    }

    record ReleaseForgotten(String indicator, long epochDay, long knownMicros) implements ContextChange {
        @Override
        public String key() {
            return "release " + epochDay + " " + knownMicros + " " + indicator;
        }

        @Override
        public byte[] toBytes() {
            return start('r')
                    .text(indicator)
                    .signed(epochDay)
                    .signed(knownMicros)
                    .toBytes();
        }
    }

    /**
     * How far into {@code news_topic} and {@code fred_topic} the records before this one reach.
     *
     * @param number rises with each of these records
     */
    record InputsRead(long number, Map<TopicPartition, Position> positions) implements ContextChange {
        static final InputsRead NOTHING = new InputsRead(0, Map.of());

        @Override
        public String key() {
            return "inputs";
        }

        @Override
        public byte[] toBytes() {
            BinaryWriter out = start('I').unsigned(number).unsigned(positions.size());
            positions.forEach((partition, position) -> out.text(partition.topic())
                    .unsigned(partition.partition())
                    .text(position.topicId())
                    .unsigned(position.offset()));
            return out.toBytes();
        }

        /** Where reading goes on in a partition that ends at {@code end}: at zero if it is not the one that was read. */
        long offsetIn(TopicPartition partition, Position end) {
            Position read = positions.get(partition);
            return read != null && read.topicId().equals(end.topicId()) && read.offset() <= end.offset()
                    ? read.offset()
                    : 0;
        }

        private static InputsRead readFrom(BinaryReader in) {
            long number = in.unsigned();
            Map<TopicPartition, Position> positions = new HashMap<>();
            for (int left = in.count(); left > 0; left--) {
                positions.put(new TopicPartition(in.text(), in.count()), new Position(in.text(), in.unsigned()));
            }
            return new InputsRead(number, positions);
        }
    }

    static ContextChange read(byte[] bytes) {
        BinaryReader in = BinaryReader.versioned("The enricher's context", FORMAT_VERSION, bytes);
        return switch (in.count()) {
            case 'A' -> new ArticleKnown(Headline.readFrom(in).inStory(in.text()), in.bool(), in.text());
            case 'a' -> new ArticleForgotten(in.text());
            case 'R' -> new ReleaseKnown(in.text(), in.signed(), in.signed(), in.decimal(), in.bool());
            case 'r' -> new ReleaseForgotten(in.text(), in.signed(), in.signed());
            case 'I' -> InputsRead.readFrom(in);
            default -> throw new IllegalStateException("The enricher's context holds a record of a later release");
        };
    }

    private static BinaryWriter start(char kind) {
        return new BinaryWriter().unsigned(FORMAT_VERSION).unsigned(kind);
    }
}
