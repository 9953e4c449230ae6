package dev.kedge.e2e.support;

import static dev.kedge.indexer.support.Following.eventually;

import dev.kedge.indexer.support.Ports;
import dev.kedge.indexer.support.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Debian's PgBouncer on loopback, before one server. Its databases are named after their pool modes. */
public final class PgBouncer implements AutoCloseable {
    private final int port = Ports.free();
    private final Process process;

    public PgBouncer(DebianPostgres server, Path folder) throws IOException {
        String target = "host=127.0.0.1 port=" + server.port + " dbname=postgres user=postgres";
        Path settings = Files.writeString(folder.resolve("pgbouncer.ini"), """
                [databases]
                transaction = %1$s pool_mode=transaction pool_size=3
                session = %1$s pool_mode=session
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = %2$d
                unix_socket_dir =
                auth_type = any
                """.formatted(target, port));
        List<String> command = new ArrayList<>(List.of(Programs.find("pgbouncer"), settings.toString()));
        if ("root".equals(System.getProperty("user.name"))) {
            command.add(1, "--user=postgres");
        }
        process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("pgbouncer.log").toFile())
                .start();
        eventually(() -> Files.readString(folder.resolve("pgbouncer.log")).contains("process up"));
    }

    public String url(String mode) {
        return "postgres://postgres@127.0.0.1:" + port + "/" + mode;
    }

    @Override
    public void close() throws InterruptedException {
        process.destroyForcibly().waitFor();
    }
}
