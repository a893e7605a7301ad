package dev.tickweave.enricher;

import com.oracle.svm.core.annotate.Substitute;
import com.oracle.svm.core.annotate.TargetClass;
import io.quarkus.kafka.streams.runtime.KafkaStreamsRecorder;

/** In a native binary, stops Quarkus unpacking and loading RocksDB at every start. Our stores are in memory. */
@TargetClass(KafkaStreamsRecorder.class)
final class NativeStreamsRecorder {
    @Substitute
    public void loadRocksDb() {}
}
