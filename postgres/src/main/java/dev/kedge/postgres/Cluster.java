package dev.kedge.postgres;

import dev.kedge.cardano.KedgeException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** Makes PostgreSQL's data directory, which appears whole or not at all, and keeps its password. */
final class Cluster {
    static final String ROLE = "kedge";
    private static final Pattern SPECIAL_IN_DOUBLE_QUOTES = Pattern.compile("[\"$`\\\\]");

    private Cluster() {}

    static void create(DataFolder folder, ServerUser user) throws IOException, InterruptedException {
        Path binaries = Binaries.install(folder);
        if (!SPECIAL_IN_DOUBLE_QUOTES.matcher(binaries.toString()).find()) {
            initdb(folder, user, binaries);
            return;
        }
        // initdb pastes its own real path into shell commands unescaped, so it has to run from a plainer one.
        Path plain = Files.createTempDirectory("kedge-initdb-").toRealPath();
        try {
            Binaries.unpack(plain);
            initdb(folder, user, plain);
        } finally {
            Disk.discard(plain);
        }
    }

    static String password(DataFolder folder) throws IOException {
        if (!Files.exists(folder.password())) {
            throw new KedgeException("The database's password file, " + folder.password()
                    + ", is missing. Restore it, or index again into a new --data-dir.");
        }
        return Files.readString(folder.password()).strip();
    }

    private static void initdb(DataFolder folder, ServerUser user, Path binaries)
            throws IOException, InterruptedException {
        byte[] secret = new byte[24];
        new SecureRandom().nextBytes(secret);
        String password = HexFormat.of().formatHex(secret) + "\n";
        Disk.writePrivate(folder.password(), password);

        Path scratch = folder.newScratch();
        try {
            // The server's user may be unable to read the lasting copy.
            Disk.writePrivate(scratch.resolve("password"), password);
            user.own(scratch);
            Command.Result result = Command.run(user.command(
                    scratch,
                    binaries.resolve("bin/initdb").toString(),
                    "--pgdata=" + DataFolder.CLUSTER,
                    "--username=" + ROLE,
                    "--pwfile=password",
                    "--auth=scram-sha-256",
                    "--encoding=UTF8",
                    "--locale=C",
                    "--no-instructions"));
            if (!result.succeeded()) {
                throw new KedgeException("PostgreSQL could not create its files in " + folder.root()
                        + ". Choose a --data-dir on a disk that has room and allows running programs, or name a"
                        + " PostgreSQL server with --db-url. initdb said:\n" + result.output());
            }
            Path draft = scratch.resolve(DataFolder.CLUSTER);
            Disk.writePrivate(draft.resolve("postgresql.conf"), Settings.CLUSTER_CONFIGURATION);
            user.own(draft.resolve("postgresql.conf"));
            Disk.publish(draft, folder.cluster());
        } finally {
            Disk.discard(scratch);
        }
    }
}
