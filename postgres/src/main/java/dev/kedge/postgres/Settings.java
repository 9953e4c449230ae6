package dev.kedge.postgres;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;

/** The server's configuration. */
final class Settings {
    static final String HOST = "127.0.0.1";
    static final String TUNING_FILE = "kedge.conf";
    static final String CLUSTER_CONFIGURATION =
            "include '" + TUNING_FILE + "'\n\n# Settings below this line override Kedge's tuning.\n";

    private Settings() {}

    /** Privacy and durability go on the command line, where no file overrides them. pg_ctl gives this to a shell. */
    static String commandLine(String clusterName, int port) {
        return String.join(
                " -c ",
                "-p " + port,
                "cluster_name=" + clusterName,
                "listen_addresses=" + HOST,
                "unix_socket_directories=",
                "fsync=on",
                "synchronous_commit=on",
                "full_page_writes=on");
    }

    /** Inside a container, the JVM reports the container's memory. */
    static String tuning(Path cluster) throws IOException {
        return tuning(
                ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize() >> 20,
                Files.getFileStore(cluster).getUsableSpace() >> 20,
                Runtime.getRuntime().availableProcessors());
    }

    /** Each checkpoint makes a first sync log every index page anew, so they are as far apart as the disk allows. */
    static String tuning(long memoryMegabytes, long freeDiskMegabytes, int cores) {
        return """
                # Kedge rewrites this file at every start. Put your own settings in postgresql.conf.
                shared_buffers = %sMB
                maintenance_work_mem = %sMB
                work_mem = %sMB
                effective_cache_size = %sMB
                max_wal_size = %sMB
                wal_buffers = %sMB
                checkpoint_timeout = 30min
                max_parallel_maintenance_workers = %s
                # Without replicas, a table filled in the transaction that made it skips the write-ahead log.
                wal_level = minimal
                max_wal_senders = 0
                random_page_cost = 1.1
                jit = off
                timezone = 'UTC'
                log_timezone = 'UTC'
                log_checkpoints = off
                """.formatted(
                        within(memoryMegabytes / 4, 32, 8192),
                        within(memoryMegabytes / 16, 32, 1024),
                        within(memoryMegabytes / 512, 4, 32),
                        Math.max(memoryMegabytes / 2, 128),
                        within(freeDiskMegabytes / 8, 1024, 32_768),
                        within(memoryMegabytes / 128, 4, 64),
                        within(cores - 1, 0, 7));
    }

    private static long within(long value, long least, long most) {
        return Math.max(least, Math.min(value, most));
    }
}
