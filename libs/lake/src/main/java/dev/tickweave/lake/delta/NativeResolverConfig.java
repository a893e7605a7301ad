package dev.tickweave.lake.delta;

import com.oracle.svm.core.annotate.Substitute;
import com.oracle.svm.core.annotate.TargetClass;

/** In a native binary, cuts off Hadoop's DNS resolver, which we never call and which refers to absent classes. */
@TargetClass(className = "org.apache.hadoop.shaded.org.xbill.DNS.ResolverConfig")
final class NativeResolverConfig {
    @Substitute
    NativeResolverConfig() {
        throw new UnsupportedOperationException("Hadoop resolves no names here");
    }
}
