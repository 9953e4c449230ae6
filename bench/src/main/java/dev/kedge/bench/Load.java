package dev.kedge.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;

/** Sends requests as fast as they are answered. It shares the cores with the server, so it uses bare sockets and parses next to nothing. */
final class Load {
    private static final String OK = "HTTP/1.1 200";
    private static final String LENGTH = "Content-Length: ";
    private static final String END_OF_HEAD = "\r\n\r\n";
    private static final String LAST_CHUNK = "\r\n0\r\n\r\n";
    private static final int BUFFER_BYTES = 1 << 16;
    private static final int LONGEST_WAIT_MILLIS = 30_000;
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    private final URI server;
    private final List<byte[]> requests;
    private final AtomicLong sent = new AtomicLong();

    /** @param cpuSeconds of the load itself */
    record Burst(long answers, double seconds, double cpuSeconds) {}

    /** The paths are sent in order, over and over. Each burst goes on where the last one stopped. */
    Load(Caller api, List<String> paths) {
        server = URI.create(api.base());
        requests = paths.stream()
                .map(path ->
                        ("GET " + path + " HTTP/1.1\r\nHost: " + server.getAuthority() + END_OF_HEAD).getBytes(UTF_8))
                .toList();
    }

    Burst burst(int connections, Duration length) throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(connections);
        try {
            long before = sent.get();
            long start = System.nanoTime();
            Callable<Long> caller = () -> callUntil(start + length.toNanos());
            long cpuNanos = 0;
            for (Future<Long> ended : threads.invokeAll(Collections.nCopies(connections, caller))) {
                cpuNanos += ended.get();
            }
            return new Burst(sent.get() - before, (System.nanoTime() - start) / 1e9, cpuNanos / 1e9);
        } finally {
            threads.shutdownNow();
        }
    }

    /** Returns its thread's CPU time. */
    private long callUntil(long deadline) throws IOException {
        try (Socket socket = new Socket(server.getHost(), server.getPort())) {
            socket.setTcpNoDelay(true);
            socket.setSoTimeout(LONGEST_WAIT_MILLIS);
            byte[] buffer = new byte[BUFFER_BYTES];
            while (System.nanoTime() - deadline < 0) {
                byte[] request = requests.get((int) (sent.getAndIncrement() % requests.size()));
                socket.getOutputStream().write(request);
                readAnswer(socket.getInputStream(), buffer, request);
            }
        }
        return THREADS.getCurrentThreadCpuTime();
    }

    private static void readAnswer(InputStream in, byte[] buffer, byte[] request) throws IOException {
        String text = "";
        while (!text.contains(END_OF_HEAD)) {
            text += readSome(in, buffer);
        }
        if (!text.startsWith(OK)) {
            throw new IllegalStateException(new String(request, UTF_8) + "was answered by " + text);
        }
        int body = text.indexOf(END_OF_HEAD) + END_OF_HEAD.length();
        int length = text.lastIndexOf(LENGTH, body);
        if (length < 0) {
            // The answer comes in chunks, and JSON has no bare line ends to mistake for the last.
            while (!text.endsWith(LAST_CHUNK)) {
                text = text.substring(text.length() - LAST_CHUNK.length()) + readSome(in, buffer);
            }
            return;
        }
        int end = body + Integer.parseInt(text, length + LENGTH.length(), text.indexOf('\r', length), 10);
        for (int read = text.length(); read < end; ) {
            read += readSome(in, buffer).length();
        }
    }

    private static String readSome(InputStream in, byte[] buffer) throws IOException {
        int read = in.read(buffer);
        if (read < 0) {
            throw new EOFException("The server closed the connection");
        }
        return new String(buffer, 0, read, StandardCharsets.ISO_8859_1);
    }
}
