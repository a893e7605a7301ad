package dev.tickweave.lake.delta;

import static java.util.Objects.requireNonNull;

import dev.tickweave.lake.objects.ObjectStore;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Lets the classes that Delta makes by reflection find their object store, by the host part of a path. */
public final class MountedStores {
    static final String SCHEME = "tickweave";

    private static final Map<String, ObjectStore> STORES = new ConcurrentHashMap<>();

    private MountedStores() {}

    /** An object store that Delta can reach until this is closed. */
    public static final class Mount implements AutoCloseable {
        private final String host = "lake-" + UUID.randomUUID();
        private final ObjectStore store;

        public Mount(ObjectStore store) {
            this.store = store;
            STORES.put(host, store);
        }

        ObjectStore store() {
            return store;
        }

        Path path(String key) {
            return new Path(SCHEME, host, "/" + key);
        }

        @Override
        public void close() {
            STORES.remove(host);
        }
    }

    /** With no defaults and no file system cache, Hadoop never looks the user up, which fails on recent JDKs. */
    static Configuration configuration() {
        Configuration configuration = new Configuration(false);
        configuration.setClassLoader(MountedStores.class.getClassLoader());
        configuration.set("fs." + SCHEME + ".impl", StoreFileSystem.class.getName());
        configuration.setBoolean("fs." + SCHEME + ".impl.disable.cache", true);
        configuration.set("delta.logStore.class", StoreLogStore.class.getName());
        return configuration;
    }

    static ObjectStore storeOf(Path path) {
        return requireNonNull(STORES.get(path.toUri().getAuthority()), "The lake has been closed");
    }

    static String keyOf(Path path) {
        return path.toUri().getPath().substring(1);
    }
}
