package dev.tickweave.cli.hosted;

import dev.tickweave.core.kafka.BrokerException;
import dev.tickweave.core.kafka.KafkaSettings;
import dev.tickweave.core.settings.Settings;
import dev.tickweave.embedded.Loopback;
import dev.tickweave.simulator.SimulatedBinance;
import dev.tickweave.simulator.Tape;
import dev.tickweave.testkit.SelfSigned;
import dev.tickweave.testkit.StubSite;
import dev.tickweave.testkit.TestBroker;
import dev.tickweave.testkit.TestBucket;
import dev.tickweave.testkit.TestDatabase;
import dev.tickweave.testkit.TlsFront;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.config.ConfigResource;

/** All that a deployed pipeline talks to, each behind TLS: broker, database, bucket, a venue and a web site. */
final class HostedServers implements AutoCloseable {
    private static final String USER = "KEY";
    private static final String PASSWORD = "made-up";

    final SelfSigned identity;
    final TestBroker broker;
    final TestDatabase database;
    final TestBucket bucket;
    final SimulatedBinance binance;
    final TlsFront binanceFront;
    final StubSite site;

    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private final Map<String, String> variables = new HashMap<>();
    private final Admin admin;

    HostedServers(Path folder, Tape trades) throws IOException, GeneralSecurityException {
        identity = SelfSigned.create(folder);
        String address = Loopback.HOST + ":" + Loopback.freePort();
        broker = own(TestBroker.startHosted(address, identity, Map.of(USER, PASSWORD)));
        admin = own(KafkaSettings.from(new Settings(broker.env())).newAdmin());
        variables.putAll(
                Map.of("CONFLUENT_BOOTSTRAP", address, "CONFLUENT_API_KEY", USER, "CONFLUENT_SECRET", PASSWORD));

        database = own(TestDatabase.start());
        database.offerTls(identity);
        variables.put("DATABASE_URL", database.url() + "?sslmode=verify-full");

        bucket = own(TestBucket.start());
        variables.putAll(bucket.env("lake"));
        variables.put("AWS_ENDPOINT_URL", front(bucket.url().toString()).url("https"));
        // In a profile, the keys are found by the SDK's own chain of providers.
        String profile = "[default]\naws_access_key_id=" + variables.remove("AWS_ACCESS_KEY_ID")
                + "\naws_secret_access_key=" + variables.remove("AWS_SECRET_ACCESS_KEY");
        variables.put(
                "AWS_SHARED_CREDENTIALS_FILE",
                Files.writeString(folder.resolve("credentials"), profile).toString());

        binance = own(new SimulatedBinance(List.of(trades)));
        binanceFront = front(binance.restUrl());
        variables.putAll(binance.environment());
        variables.put("TICKWEAVE_BINANCE_WS_URL", binanceFront.url("wss"));
        variables.put("TICKWEAVE_BINANCE_REST_URL", binanceFront.url("https"));

        site = own(new StubSite());
        String siteUrl = front(site.url("")).url("https");
        variables.putAll(Map.of(
                "TICKWEAVE_SOURCES",
                "binance,rss,fred",
                "TICKWEAVE_RSS_URLS",
                siteUrl + "/rss," + siteUrl + "/atom",
                "TICKWEAVE_FRED_URL",
                siteUrl,
                "TICKWEAVE_FRED_SERIES",
                "DGS10",
                "TICKWEAVE_WEBHOOK_URL",
                siteUrl + "/hook"));
    }

    /** What points any service at these servers. It signs in to the broker with SASL PLAIN. */
    Map<String, String> environment() {
        return variables;
    }

    /** Creates an account, and returns the variables that sign in to it with SCRAM instead. */
    Map<String, String> scramAccount() {
        ScramCredentialInfo kind = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
        BrokerException.await(
                "adding a user",
                admin.alterUserScramCredentials(List.of(new UserScramCredentialUpsertion("scram", kind, PASSWORD)))
                        .all());
        return Map.of(
                "TICKWEAVE_KAFKA_SASL_MECHANISM",
                "SCRAM-SHA-512",
                "TICKWEAVE_KAFKA_SASL_JAAS_CONFIG",
                "org.apache.kafka.common.security.scram.ScramLoginModule required username=scram password=\"" + PASSWORD
                        + "\";");
    }

    /** Has the broker store every topic's new records with this codec. */
    void compressTopicsWith(String codec) {
        ConfigResource everyBroker = new ConfigResource(ConfigResource.Type.BROKER, "");
        AlterConfigOp change = new AlterConfigOp(new ConfigEntry("compression.type", codec), AlterConfigOp.OpType.SET);
        BrokerException.await(
                "choosing " + codec,
                admin.incrementalAlterConfigs(Map.of(everyBroker, List.of(change)))
                        .all());
    }

    @Override
    public void close() throws Exception {
        for (AutoCloseable server : started) {
            server.close();
        }
    }

    private TlsFront front(String plainUrl) throws IOException, GeneralSecurityException {
        return own(new TlsFront(identity, plainUrl));
    }

    private <T extends AutoCloseable> T own(T server) {
        started.push(server);
        return server;
    }
}
