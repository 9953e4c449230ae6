package dev.kedge.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;
import org.slf4j.LoggerFactory;

/** The server's log. PostgreSQL can bound its logs by age but not by size, so Kedge trims the file itself. */
final class ServerLog {
    static final int LIMIT_BYTES = 4 << 20;
    private static final int EXCERPT_BYTES = 2_000;
    private static final int TRIM_SECONDS = 5;

    private final Path file;
    private final ScheduledExecutorService timer =
            Executors.newSingleThreadScheduledExecutor(BasicThreadFactory.builder()
                    .namingPattern("postgres-log")
                    .daemon(true)
                    .build());

    ServerLog(Path file) {
        this.file = file;
    }

    /** The server appends, so it carries on at the new end after a trim. */
    ProcessBuilder.Redirect sink() throws IOException {
        if (!Files.exists(file)) {
            Disk.createPrivate(file);
        }
        return ProcessBuilder.Redirect.appendTo(file.toFile());
    }

    long size() {
        return file.toFile().length();
    }

    String since(long offset) throws IOException {
        return tail((int) Math.max(0, Math.min(size() - offset, EXCERPT_BYTES))).strip();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // trim reports its own failures
    void startTrimming() {
        trim();
        timer.scheduleWithFixedDelay(this::trim, TRIM_SECONDS, TRIM_SECONDS, TimeUnit.SECONDS);
    }

    void stopTrimming() {
        timer.shutdown();
    }

    private void trim() {
        if (size() > LIMIT_BYTES) {
            try (RandomAccessFile log = new RandomAccessFile(file.toFile(), "rw")) {
                Disk.writePrivate(file.resolveSibling(file.getFileName() + ".old"), tail(LIMIT_BYTES));
                log.setLength(0);
            } catch (IOException e) {
                LoggerFactory.getLogger(ServerLog.class).warn("Cannot trim {}: {}", file, Disk.describe(e));
            }
        }
    }

    private String tail(int most) throws IOException {
        try (RandomAccessFile log = new RandomAccessFile(file.toFile(), "r")) {
            long length = log.length();
            byte[] bytes = new byte[(int) Math.min(length, most)];
            log.seek(length - bytes.length);
            log.readFully(bytes);
            return new String(bytes, UTF_8);
        }
    }
}
