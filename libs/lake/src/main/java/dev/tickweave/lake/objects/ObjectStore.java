package dev.tickweave.lake.objects;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/**
 * Named, immutable blobs below the lake's root. Keys are relative and use {@code /}. An object appears whole or not at
 * all, and is durable once the call that made it returns. A missing one is a {@link java.io.FileNotFoundException}.
 */
public interface ObjectStore extends Closeable {
    /** The atomic step of a commit. Returns false, changing nothing, if the key is taken. */
    boolean createIfAbsent(String key, byte[] content) throws IOException;

    /** Starts an object that will replace any other of that key. */
    Upload upload(String key) throws IOException;

    byte[] read(String key) throws IOException;

    /** Fills {@code length} bytes of {@code into}, from {@code position} in the object. */
    void read(String key, long position, byte[] into, int offset, int length) throws IOException;

    Optional<StoredObject> stat(String key) throws IOException;

    /**
     * The objects directly in a folder whose names sort at or after {@code firstName}, in order. They are fetched as
     * the iterator moves, which may therefore throw an {@link UncheckedIOException}.
     */
    Iterator<StoredObject> list(String folder, String firstName) throws IOException;

    /** The names of the folders directly in this one, in order. The root is the empty string. */
    List<String> folders(String folder) throws IOException;

    /** Whether {@link #list} costs as much as the whole folder, however late it starts. */
    boolean listsWholeFolder();

    /** The target appears whole. The source may outlive a failure. */
    void move(String from, String to) throws IOException;

    /** Deleting what is not there is no error. */
    void delete(String key) throws IOException;
}
