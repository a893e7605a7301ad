package dev.tickweave.sink;

import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.stores.SinkSettings;
import dev.tickweave.core.settings.stores.WebhookSettings;
import dev.tickweave.core.store.Store;
import dev.tickweave.core.table.Table;
import dev.tickweave.core.table.Tables;
import dev.tickweave.lake.LakeSettings;
import dev.tickweave.lake.LakeStore;
import dev.tickweave.sink.postgres.PostgresStore;
import dev.tickweave.sink.reading.OffsetLookup;
import dev.tickweave.sink.reading.Output;
import dev.tickweave.sink.redis.RedisStore;
import dev.tickweave.sink.supabase.SupabaseStore;
import dev.tickweave.sink.warehouse.Retention;
import dev.tickweave.sink.webhook.KafkaPositions;
import dev.tickweave.sink.webhook.WebhookStore;
import io.vertx.core.Vertx;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;

/** Which stores the settings ask for, and what each reads. A new store is one package and one line here. */
@Singleton
final class Outputs {
    private static final int ADMIN_PATIENCE_MILLIS = 10_000;

    record All(List<Output> list) {}

    @Produces
    @Singleton
    SinkSettings settings(Settings settings) {
        return SinkSettings.from(settings);
    }

    @Produces
    @Singleton
    Admin admin(KafkaSettings kafka) {
        Map<String, Object> config = new HashMap<>(kafka.client());
        config.putIfAbsent("request.timeout.ms", ADMIN_PATIENCE_MILLIS);
        config.putIfAbsent("default.api.timeout.ms", ADMIN_PATIENCE_MILLIS);
        return Admin.create(config);
    }

    void close(@Disposes Admin admin) {
        admin.close(Duration.ZERO);
    }

    @Produces
    @Singleton
    OffsetLookup offsetLookup(Admin admin) {
        return new OffsetLookup(admin);
    }

    @Produces
    @Singleton
    All outputs(Settings variables, SinkSettings settings, Admin admin, Vertx vertx, Clock clock) {
        List<Output> outputs = new ArrayList<>();
        outputs.add(Output.ofAll(LakeStore.open(LakeSettings.from(variables), clock), Table.Trait.LAKE));
        if (settings.postgres() != null) {
            Store postgres = new PostgresStore(vertx, settings.postgres(), new Retention(settings.retention(), clock));
            outputs.add(Output.ofAll(postgres, Table.Trait.WAREHOUSE));
        }
        if (settings.supabase() != null) {
            Store supabase = new SupabaseStore(settings.supabase(), new Retention(settings.retention(), clock));
            outputs.add(Output.ofAll(supabase, Table.Trait.WAREHOUSE));
        }
        if (settings.redis() != null) {
            outputs.add(Output.ofOnly(new RedisStore(vertx, settings.redis()), Tables.ENRICHED_TRADES, Tables.CANDLES));
        }
        Set<String> names =
                settings.webhooks().stream().map(WebhookSettings::name).collect(Collectors.toSet());
        for (WebhookSettings webhook : settings.webhooks()) {
            outputs.add(Output.ofOnly(
                    new WebhookStore(webhook, names, new KafkaPositions(webhook.name(), admin, clock), clock),
                    Tables.ALERTS));
        }
        return new All(outputs);
    }
}
