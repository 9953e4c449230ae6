package dev.kedge.api.work;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.kedge.postgres.DatabaseUrl;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;

/** Stands between Kedge and PostgreSQL on loopback, and counts the round trips of the connections that requests read on. */
final class TripCounter implements AutoCloseable {
    /** Each request reads this table first, and the connection that watches the tip never does. */
    private static final String MARK_OF_A_REQUEST = "holding_window";

    private static final int READY_FOR_QUERY = 'Z';
    private static final int EMPTY_QUERY = 'I';

    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final DatabaseUrl database;
    private final AtomicInteger trips = new AtomicInteger();
    private final Map<Integer, Runnable> afterTrip = new ConcurrentHashMap<>();

    private interface Pump {
        void run() throws IOException;
    }

    TripCounter(DatabaseUrl database) throws IOException {
        this.database = database;
        start(listener, () -> {
            while (true) {
                serve(listener.accept());
            }
        });
    }

    DatabaseUrl url() {
        Map<String, String> parameters = new HashMap<>(database.parameters());
        parameters.put("sslmode", "disable");
        return new DatabaseUrl("127.0.0.1:" + listener.getLocalPort(), database.database(), parameters);
    }

    /** It leaves out the empty query with which the pool checks a connection that has been idle. */
    int tripsOf(Runnable request) {
        int before = trips.get();
        request.run();
        return trips.get() - before;
    }

    /** Holds back the end of the next round trip until the action is done. */
    void afterNextTrip(Runnable action) {
        afterTrip.put(trips.get() + 1, action);
    }

    @Override
    public void close() throws IOException {
        listener.close();
        threads.shutdownNow();
    }

    private void serve(Socket kedge) throws IOException {
        URI address = URI.create("//" + database.hosts());
        Socket server = new Socket(address.getHost(), address.getPort());
        kedge.setTcpNoDelay(true);
        server.setTcpNoDelay(true);
        AtomicBoolean counts = new AtomicBoolean();
        start(server, () -> {
            byte[] sent = new byte[1 << 16];
            for (int length; (length = kedge.getInputStream().read(sent)) > 0; ) {
                counts.compareAndSet(false, new String(sent, 0, length, ISO_8859_1).contains(MARK_OF_A_REQUEST));
                server.getOutputStream().write(sent, 0, length);
            }
        });
        start(kedge, () -> passAnswers(server, kedge, counts));
    }

    private void passAnswers(Socket server, Socket kedge, AtomicBoolean counts) throws IOException {
        DataInputStream in = new DataInputStream(new BufferedInputStream(server.getInputStream()));
        DataOutputStream out = new DataOutputStream(new BufferedOutputStream(kedge.getOutputStream()));
        for (int last = 0, type; (type = in.read()) >= 0; last = type) {
            int length = in.readInt();
            byte[] body = in.readNBytes(length - Integer.BYTES);
            if (type == READY_FOR_QUERY && last != EMPTY_QUERY && counts.get()) {
                afterTrip.getOrDefault(trips.incrementAndGet(), () -> {}).run();
            }
            out.write(type);
            out.writeInt(length);
            out.write(body);
            if (in.available() == 0) {
                out.flush();
            }
        }
    }

    private void start(Closeable target, Pump pump) {
        threads.execute(() -> {
            try (target) {
                pump.run();
            } catch (IOException closed) {
                // One side has left, and closing the other tells it so.
            }
        });
    }
}
