package dev.tickweave.sink.redis;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.tickweave.core.json.Json;
import dev.tickweave.core.settings.stores.RedisSettings;
import dev.tickweave.core.store.Advance;
import dev.tickweave.core.store.Delivery;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.table.RowBatch;
import dev.tickweave.sink.store.DeliveredRow;
import dev.tickweave.sink.store.Replies;
import io.vertx.core.Vertx;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Redis;
import io.vertx.redis.client.RedisOptions;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Sets the latest values and their position in one script. A Redis that has lost its data is thus filled again. */
public final class RedisStore implements Store {
    private static final String POSITIONS = "tickweave:positions";
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final String COMMIT = """
            local advances = cjson.decode(ARGV[1])
            for _, advance in ipairs(advances) do
              if (redis.call('HGET', KEYS[1], advance.shard) or '') ~= advance.expected then return 0 end
            end
            for i = 2, #KEYS do
              local hash = cjson.decode(ARGV[i])
              if (redis.call('HGET', KEYS[i], 'order') or '') <= hash[2] then
                redis.call('DEL', KEYS[i])
                redis.call('HSET', KEYS[i], unpack(hash))
              end
            end
            for _, advance in ipairs(advances) do redis.call('HSET', KEYS[1], advance.shard, advance.next) end
            return 1
            """;

    private final Vertx vertx;
    private final RedisSettings settings;
    private final Map<String, LatestValues> pending = new HashMap<>();
    private @Nullable Redis client;

    public RedisStore(Vertx vertx, RedisSettings settings) {
        this.vertx = vertx;
        this.settings = settings;
    }

    @Override
    public String name() {
        return "redis";
    }

    @Override
    public Duration commitInterval() {
        return Duration.ZERO;
    }

    @Override
    public boolean takes(RowBatch batch) {
        return true;
    }

    @Override
    public OptionalLong position(Shard shard) {
        Response stored = send(Request.cmd(Command.HGET).arg(POSITIONS).arg(field(shard)));
        return stored == null ? OptionalLong.empty() : OptionalLong.of(stored.toLong());
    }

    @Override
    public Optional<Map<Shard, Long>> positions(String table) {
        Map<Shard, Long> positions = new HashMap<>();
        for (Response field : requireNonNull(send(Request.cmd(Command.HKEYS).arg(POSITIONS)))) {
            String[] parts = field.toString().split(":", -1);
            if (parts[0].equals(table)) {
                Shard shard = new Shard(table, parts[1], Integer.parseInt(parts[2]));
                position(shard).ifPresent(next -> positions.put(shard, next));
            }
        }
        return Optional.of(positions);
    }

    @Override
    public void add(Delivery delivery) {
        LatestValues values = pending.computeIfAbsent(delivery.shard().table(), table -> new LatestValues());
        for (int i = 0; i < delivery.batch().size(); i++) {
            values.add(new DeliveredRow(delivery, i));
        }
    }

    @Override
    public boolean isFull(String table) {
        return false;
    }

    @Override
    public boolean commit(String table, List<Advance> advances) {
        LatestValues values = requireNonNull(pending.remove(table));
        ArrayNode moves = Json.MAPPER.createArrayNode();
        for (Advance advance : advances) {
            moves.addObject()
                    .put("shard", field(advance.shard()))
                    .put(
                            "expected",
                            advance.expected().isPresent()
                                    ? Long.toString(advance.expected().getAsLong())
                                    : "")
                    .put("next", Long.toString(advance.next()));
        }
        List<String> keys = values.keys();
        Request script =
                Request.cmd(Command.EVAL).arg(COMMIT).arg(keys.size() + 1).arg(POSITIONS);
        keys.forEach(script::arg);
        script.arg(Json.toText(moves));
        keys.forEach(key -> script.arg(Json.toText(values.hash(key))));
        return requireNonNull(send(script)).toInteger() == 1;
    }

    @Override
    public void discard(String table) {
        pending.remove(table);
    }

    @Override
    public void upkeep(String table) {}

    @Override
    public void close() {
        if (client != null) {
            client.close();
            client = null;
        }
    }

    private @Nullable Response send(Request request) {
        if (client == null) {
            RedisOptions options = new RedisOptions()
                    .setConnectionString(settings.url().toString())
                    .setMaxPoolSize(1);
            options.getNetClientOptions().setHostnameVerificationAlgorithm("HTTPS");
            client = Redis.createClient(vertx, options);
        }
        try {
            return Replies.await(
                    settings.toString(),
                    client.send(request).toCompletionStage().toCompletableFuture(),
                    PATIENCE);
        } catch (StoreException e) {
            close();
            throw e;
        }
    }

    private static String field(Shard shard) {
        return shard.table() + ":" + shard.topicId() + ":" + shard.partition();
    }
}
