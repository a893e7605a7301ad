package dev.tickweave.sink.webhook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tickweave.core.settings.Settings;
import dev.tickweave.core.settings.stores.WebhookSettings;
import dev.tickweave.core.store.Shard;
import dev.tickweave.core.store.StoreException;
import dev.tickweave.core.table.Tables;
import dev.tickweave.sink.Courier;
import dev.tickweave.sink.Receiver;
import dev.tickweave.sink.SampleRows;
import java.io.IOException;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class WebhookStoreTest {
    private static final Instant NOW = Instant.parse("2024-08-08T12:00:00Z");
    private static final String BODY = """
            {"symbol":"BTCUSDT","price":61200,"alert_type":"price_spike","threshold":null,\
            "event_time":"2024-08-08T12:00:00Z","alert_id":"a1","venue":"binance","value":null,\
            "evidence":{"summary":"Up 2% in 30 seconds","headlines":[]},"live":true}""";

    private final AtomicLong position = new AtomicLong();
    private final AtomicReference<Instant> now = new AtomicReference<>(NOW);
    private Receiver receiver;

    @BeforeEach
    void listen() throws IOException {
        receiver = new Receiver();
    }

    @AfterEach
    void stop() {
        receiver.close();
    }

    @Test
    void postsOnlyLiveAlertsAsSignedJson() throws Exception {
        courier(Map.of("TICKWEAVE_WEBHOOK_SECRET", "key"))
                .commit(Tables.ALERTS, List.of(SampleRows.alert("old", false), SampleRows.alert("a1", true)));

        assertThat(receiver.accepted()).containsExactly("a1");
        Receiver.Post post = receiver.posts().get(0);
        assertThat(post.body()).isEqualTo(BODY);
        assertThat(post.headers().getFirst("X-Tickweave-Timestamp")).isEqualTo("1723118400");
        // From: printf %s "1723118400.$BODY" | openssl dgst -sha256 -hmac key
        assertThat(post.headers().getFirst("X-Tickweave-Signature"))
                .isEqualTo("sha256=d0eaaa39b93c07e1da281836cbc9261e52bef4c83ecb2491274155b698331c33");
    }

    @Test
    void minuteOfFailuresLosesNoAlertAndRepeatsNoneThatWasTaken() {
        Courier courier = courier(Map.of());
        receiver.answer(key -> key.equals("a1") || now.get().isAfter(NOW.plusSeconds(60)) ? 200 : 404);
        for (; !now.get().isAfter(NOW.plusSeconds(60)); now.set(now.get().plusSeconds(10))) {
            assertThatThrownBy(() -> courier.commit(Tables.ALERTS, alerts("a1", "a2", "a3")))
                    .hasMessageContaining("HTTP 404");
            assertThat(position).hasValue(0);
        }

        courier.commit(Tables.ALERTS, alerts("a1", "a2", "a3"));

        assertThat(receiver.accepted()).containsExactly("a1", "a2", "a3");
        assertThat(position).hasValue(1);
    }

    @Test
    void waitsAsLongAsTheReceiverAsks() {
        Courier courier = courier(Map.of());
        receiver.answer(key -> 429);
        assertThatThrownBy(() -> courier.commit(Tables.ALERTS, alerts("a1"))).isInstanceOf(StoreException.class);
        receiver.answer(key -> 200);

        now.set(NOW.plusSeconds(29));
        assertThatThrownBy(() -> courier.commit(Tables.ALERTS, alerts("a1"))).isInstanceOf(StoreException.class);
        now.set(NOW.plusSeconds(30));
        courier.commit(Tables.ALERTS, alerts("a1"));

        assertThat(receiver.posts()).extracting(Receiver.Post::status).containsExactly(429, 200);
    }

    @Test
    void alertThatCanNeverBeTakenIsRefusedAndHoldsUpNoOther() {
        Courier courier = courier(Map.of("TICKWEAVE_WEBHOOK_FORMAT", "discord"));
        receiver.answer(key -> key.equals("a1") ? 400 : 200);

        courier.commit(Tables.ALERTS, alerts("a1", "a2"));

        assertThat(receiver.accepted()).containsExactly("a2");
        assertThat(receiver.posts().get(1).body()).contains("allowed_mentions");
        assertThat(courier.refusals()).containsExactly("0: The webhook at 127.0.0.1 answered HTTP 400");
    }

    @Test
    void discordIsToldToWaitAndItsDeletedWebhookIsAskedOnlyOnce() {
        Courier courier = courier(Map.of("TICKWEAVE_WEBHOOK_FORMAT", "discord"));
        receiver.answer(key -> 404);

        for (int day = 0; day < 3; day++) {
            now.set(NOW.plusSeconds(86_400L * day));
            assertThatThrownBy(() -> courier.commit(Tables.ALERTS, alerts("a1")))
                    .hasMessageContainingAll("HTTP 404", "TICKWEAVE_WEBHOOK_URL");
        }

        assertThat(receiver.posts())
                .extracting(post -> post.address().toString())
                .containsExactly("/hooks/secret-token?wait=true");
        assertThat(position).hasValue(0);
    }

    @Test
    void anAlertGoesToTheWebhookThatItNamesOrElseToTheOneWithNoName() {
        List<Map<String, Object>> alerts = new ArrayList<>(alerts("plain"));
        for (String name : List.of("phone", "unset")) {
            Map<String, Object> alert = new HashMap<>(SampleRows.alert(name, true));
            alert.put("evidence", "{\"destination\":\"" + name + "\"}");
            alerts.add(alert);
        }
        List<String> keys = new CopyOnWriteArrayList<>();
        receiver.answer(key -> keys.add(key) ? 200 : 500);

        courier("phone", Map.of("TICKWEAVE_WEBHOOK_PHONE_URL", receiver.url())).commit(Tables.ALERTS, alerts);
        assertThat(keys).containsExactly("phone");
        position.set(0);
        courier(Map.of()).commit(Tables.ALERTS, alerts);
        assertThat(keys).containsExactly("phone", "plain", "unset");
    }

    private static List<Map<String, Object>> alerts(String... ids) {
        return Stream.of(ids).map(id -> SampleRows.alert(id, true)).toList();
    }

    private Courier courier(Map<String, String> more) {
        return courier("", more);
    }

    private Courier courier(String name, Map<String, String> more) {
        Map<String, String> variables = new HashMap<>(more);
        variables.put("TICKWEAVE_WEBHOOK_URL", receiver.url());
        Positions inMemory = new Positions() {
            @Override
            public long read(Shard shard) {
                return position.get();
            }

            @Override
            public void write(Shard shard, long next) {
                position.set(next);
            }

            @Override
            public void refresh() {}
        };
        InstantSource time = now::get;
        return new Courier(new WebhookStore(
                WebhookSettings.named(name, new Settings(variables)).orElseThrow(),
                Set.of("phone"),
                inMemory,
                time.withZone(ZoneOffset.UTC)));
    }
}
