package dev.kedge.postgres;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds a cluster's processes by its cluster_name, which PostgreSQL shows in the command line of each. The name is made
 * from the directory's inode, so a reused pid, a zombie and the server of a copied folder all fail to match.
 */
record ServerProcesses(String clusterName) {
    private static final Path PROC = Path.of("/proc");
    private static final int POLLS_BETWEEN_SIGNALS = 40;

    static ServerProcesses of(DataFolder folder) throws IOException {
        return new ServerProcesses("kedge-" + Disk.identity(folder.cluster()));
    }

    boolean hasPostmaster(long pid) throws IOException, InterruptedException {
        return isPostmaster(find().getOrDefault(pid, ""));
    }

    /** Returns when no process is left, however long the last checkpoint takes. */
    void stop() throws IOException, InterruptedException {
        for (int poll = 0; ; poll++) {
            Map<Long, String> processes = find();
            if (processes.isEmpty()) {
                return;
            }
            List<Long> postmasters = processes.keySet().stream()
                    .filter(pid -> isPostmaster(processes.getOrDefault(pid, "")))
                    .toList();
            if (postmasters.isEmpty()) {
                // A busy backend does not notice that its postmaster died, and blocks the next start.
                for (long pid : processes.keySet()) {
                    signal("KILL", pid);
                }
            } else if (poll % POLLS_BETWEEN_SIGNALS == 0) {
                // INT asks for a fast shutdown. It is repeated, since a postmaster that has only just started may miss
                // it.
                for (long pid : postmasters) {
                    signal("INT", pid);
                }
            }
            Thread.sleep(Server.POLL_MILLIS);
        }
    }

    /** Command lines by pid. */
    Map<Long, String> find() throws IOException, InterruptedException {
        Map<Long, String> processes = Files.exists(PROC.resolve("self/cmdline")) ? listFromProc() : listFromPs();
        processes.values().removeIf(line -> !isPostmaster(line) && !line.startsWith("postgres: " + clusterName + ": "));
        return processes;
    }

    private boolean isPostmaster(String line) {
        return line.contains(" cluster_name=" + clusterName + " ") && line.matches("\\S*/bin/postgres .*");
    }

    /** Java can send only TERM and KILL. */
    private void signal(String name, long pid) throws IOException, InterruptedException {
        Command.Result result = Command.run(Command.of(List.of("/bin/sh", "-c", "kill -s " + name + " " + pid)));
        if (!result.succeeded() && result.output().contains("not permitted")) {
            throw new IOException("not permitted to stop PostgreSQL's process " + pid);
        }
    }

    private static Map<Long, String> listFromProc() throws IOException {
        Map<Long, String> processes = new HashMap<>();
        for (Path entry : Disk.list(PROC)) {
            String name = entry.getFileName().toString();
            if (Character.isDigit(name.charAt(0))) {
                processes.put(Long.parseLong(name), commandLine(entry));
            }
        }
        return processes;
    }

    private static String commandLine(Path process) {
        try {
            return new String(Files.readAllBytes(process.resolve("cmdline")), ISO_8859_1).replace('\0', ' ');
        } catch (IOException ended) {
            return "";
        }
    }

    /** macOS has no /proc, so there the processes are listed by ps. */
    static Map<Long, String> listFromPs() throws IOException, InterruptedException {
        Command.Result result = Command.run(Command.of(List.of("ps", "-A", "-ww", "-o", "pid=", "-o", "args=")));
        if (!result.succeeded()) {
            throw new IOException("ps failed: " + result.output());
        }
        Map<Long, String> processes = new HashMap<>();
        result.output()
                .lines()
                .map(line -> line.strip().split("\\s+", 2))
                .filter(words -> words.length == 2 && words[0].matches("[0-9]+"))
                .forEach(words -> processes.put(Long.parseLong(words[0]), words[1]));
        return processes;
    }
}
