package dev.tickweave.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** A key and a certificate for 127.0.0.1, in each form that a server or its clients ask for. */
public final class SelfSigned {
    private static final String ALIAS = "server";
    private static final String PASSWORD = "unimportant";

    private final Path storeFile;
    private final KeyStore store = KeyStore.getInstance("PKCS12");
    private final String key;
    private final String certificate;
    private final Path certificateFile;

    private SelfSigned(Path storeFile) throws IOException, GeneralSecurityException {
        this.storeFile = storeFile;
        try (InputStream in = Files.newInputStream(storeFile)) {
            store.load(in, PASSWORD.toCharArray());
        }
        key = pem("PRIVATE KEY", store.getKey(ALIAS, PASSWORD.toCharArray()).getEncoded());
        certificate = pem("CERTIFICATE", store.getCertificate(ALIAS).getEncoded());
        certificateFile = Files.writeString(storeFile.resolveSibling("ca.pem"), certificate);
    }

    /** Keeps its files under this folder. */
    public static SelfSigned create(Path folder) throws IOException, GeneralSecurityException {
        Path file = Files.createTempDirectory(folder, "tls").resolve("server.p12");
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-alias",
                        ALIAS,
                        "-keyalg",
                        "RSA",
                        "-keysize",
                        "2048",
                        "-dname",
                        "CN=test server",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        file.toString(),
                        "-storepass",
                        PASSWORD)
                .redirectErrorStream(true)
                .start();
        String output = new String(keytool.getInputStream().readAllBytes(), UTF_8);
        if (keytool.onExit().join().exitValue() != 0) {
            throw new AssertionError("keytool failed: " + output);
        }
        return new SelfSigned(file);
    }

    /** In PEM. */
    public String key() {
        return key;
    }

    /** In PEM. */
    public String certificate() {
        return certificate;
    }

    public Path certificateFile() {
        return certificateFile;
    }

    /** The variables with which a service trusts a broker that has this certificate. */
    public Map<String, String> kafkaTrust() {
        return Map.of(
                "TICKWEAVE_KAFKA_SSL_TRUSTSTORE_TYPE",
                "PEM",
                "TICKWEAVE_KAFKA_SSL_TRUSTSTORE_LOCATION",
                certificateFile.toString());
    }

    /** The options with which a JVM or a native binary trusts this certificate, and no other, everywhere. */
    public List<String> trustOptions() {
        return List.of("-Djavax.net.ssl.trustStore=" + storeFile, "-Djavax.net.ssl.trustStorePassword=" + PASSWORD);
    }

    SSLContext serverContext() throws GeneralSecurityException {
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(store, PASSWORD.toCharArray());
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(keys.getKeyManagers(), null, null);
        return context;
    }

    private static String pem(String kind, byte[] content) {
        String lines = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(content);
        return "-----BEGIN " + kind + "-----\n" + lines + "\n-----END " + kind + "-----\n";
    }
}
