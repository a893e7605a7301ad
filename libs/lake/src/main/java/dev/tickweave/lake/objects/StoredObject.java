package dev.tickweave.lake.objects;

/** An entry of a listing. */
public record StoredObject(String key, long size, long modifiedMillis) {
    public String name() {
        return key.substring(key.lastIndexOf('/') + 1);
    }
}
