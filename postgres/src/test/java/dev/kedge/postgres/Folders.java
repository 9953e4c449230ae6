package dev.kedge.postgres;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

/** Ways to look into a data folder and its server. */
final class Folders {
    private Folders() {}

    /** The first value that a statement returns, if any. */
    static String sql(DatabaseUrl url, String sql) throws SQLException {
        try (Connection connection = url.connect();
                Statement statement = connection.createStatement()) {
            if (!statement.execute(sql)) {
                return "";
            }
            ResultSet rows = statement.getResultSet();
            return rows.next() ? rows.getString(1) : "";
        }
    }

    static long postmaster(Path folder) throws IOException {
        return PidFile.read(new DataFolder(folder)).orElseThrow().pid();
    }

    static Map<Long, String> processes(Path folder) throws IOException, InterruptedException {
        return ServerProcesses.of(new DataFolder(folder)).find();
    }

    static void killPostmaster(Path folder) throws Exception {
        long pid = postmaster(folder);
        ProcessHandle.of(pid).orElseThrow().destroyForcibly();
        await(() -> !processes(folder).containsKey(pid));
    }

    static String permissions(Path path) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(path));
    }

    static Stream<String> names(Path folder) throws IOException {
        return Disk.list(folder).stream().map(path -> path.getFileName().toString());
    }

    static Path copy(Path from, Path to) throws IOException {
        for (Path path : Disk.bottomUp(from).stream().sorted().toList()) {
            Files.copy(path, to.resolve(from.relativize(path)), COPY_ATTRIBUTES, NOFOLLOW_LINKS);
        }
        return to;
    }

    /** The test's timeout ends a wait in vain. */
    static void await(Callable<Boolean> condition) throws Exception {
        while (!condition.call()) {
            Thread.sleep(10);
        }
    }
}
