package dev.kedge.bench;

import dev.kedge.postgres.DatabaseUrl;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.io.function.IORunnable;

/** Stands between a program and its PostgreSQL, and counts round trips: how often the program speaks after the server has. */
final class TripCounter implements AutoCloseable {
    private final DatabaseUrl url;
    private final ServerSocket listener = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    private final List<AtomicLong> connections = new CopyOnWriteArrayList<>();

    TripCounter(DatabaseUrl url) throws IOException {
        this.url = url;
        inBackground(this::accept);
    }

    /** Where the program must connect. */
    DatabaseUrl url() {
        return new DatabaseUrl(
                listener.getInetAddress().getHostAddress() + ":" + listener.getLocalPort(),
                url.database(),
                url.parameters());
    }

    /** The trips so far of the connection that has made the most, which leaves out those that watch the tip or the server's health. */
    long ofBusiestConnection() {
        return connections.stream().mapToLong(AtomicLong::get).max().orElse(0);
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    private void accept() throws IOException {
        URI postgres = URI.create("//" + url.hosts());
        while (!listener.isClosed()) {
            Socket client = listener.accept();
            Socket server = new Socket(postgres.getHost(), postgres.getPort());
            AtomicLong trips = new AtomicLong();
            AtomicBoolean answered = new AtomicBoolean(true);
            connections.add(trips);
            inBackground(() -> copy(client, server, () -> trips.addAndGet(answered.getAndSet(false) ? 1 : 0)));
            inBackground(() -> copy(server, client, () -> answered.set(true)));
        }
    }

    private static void copy(Socket from, Socket to, Runnable beforeEachPart) throws IOException {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            InputStream in = from.getInputStream();
            byte[] buffer = new byte[1 << 16];
            for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
                beforeEachPart.run();
                to.getOutputStream().write(buffer, 0, read);
            }
        }
    }

    private static void inBackground(IORunnable work) {
        Thread thread = new Thread(() -> {
            try {
                work.run();
            } catch (IOException closed) {
                // One side has hung up. A request that needed it fails by itself.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }
}
