package dev.tickweave.testkit;

import dev.tickweave.embedded.Loopback;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Puts TLS before a plain server on loopback, whatever it speaks. */
public final class TlsFront implements AutoCloseable {
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final ServerSocket listener;
    private final int plainPort;

    public TlsFront(SelfSigned identity, String plainUrl) throws IOException, GeneralSecurityException {
        plainPort = URI.create(plainUrl).getPort();
        listener = identity.serverContext()
                .getServerSocketFactory()
                .createServerSocket(0, 0, InetAddress.getLoopbackAddress());
        threads.execute(this::acceptUntilClosed);
    }

    public String url(String scheme) {
        return url(scheme, Loopback.HOST);
    }

    /** Under a name such as {@code localhost}, which the certificate does not bear. */
    public String url(String scheme, String host) {
        return scheme + "://" + host + ":" + listener.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdown();
    }

    private void acceptUntilClosed() {
        try {
            while (true) {
                Socket client = listener.accept();
                Socket server = new Socket(InetAddress.getLoopbackAddress(), plainPort);
                client.setTcpNoDelay(true);
                server.setTcpNoDelay(true);
                threads.execute(() -> relay(client, server));
                threads.execute(() -> relay(server, client));
            }
        } catch (IOException closed) {
            // The front or the server behind it has been closed, so the test is over.
        }
    }

    private static void relay(Socket from, Socket to) {
        try (from;
                to) {
            from.getInputStream().transferTo(to.getOutputStream());
        } catch (IOException broken) {
            // Closing both ends passes the break on.
        }
    }
}
