package dev.kedge.store.codegen;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.postgres.EmbeddedPostgres;
import dev.kedge.postgres.ScratchFolder;
import dev.kedge.store.migration.Migrator;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.sql.Connection;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.jooq.Constants;
import org.jooq.codegen.GenerationTool;
import org.jooq.meta.jaxb.Configuration;
import org.jooq.meta.jaxb.Database;
import org.jooq.meta.jaxb.Generate;
import org.jooq.meta.jaxb.Generator;
import org.jooq.meta.jaxb.Target;

/** A build step: creates the tables in a throw-away database and generates jOOQ's table classes from it. */
public final class GenerateTables {
    private GenerateTables() {}

    /** Takes the module's folder and its build folder. */
    public static void main(String[] args) throws Exception {
        Path module = Path.of(args[0]).toRealPath();
        Path build = Path.of(args[1]).toRealPath();
        Path output = build.resolve("generated-sources/jooq");
        Path stamp = build.resolve("codegen/fingerprint");
        Path dataDir = build.resolve("codegen/postgres");

        String fingerprint = fingerprint(module.resolve("src/main/resources"), module.resolve("src/codegen"));
        if (Files.isDirectory(output)
                && Files.exists(stamp)
                && Files.readString(stamp).equals(fingerprint)) {
            return;
        }
        Files.deleteIfExists(stamp);
        delete(output);
        Files.createDirectories(output);
        if (EmbeddedPostgres.exists(dataDir)) {
            // A killed build may have left its server running.
            EmbeddedPostgres.open(dataDir).close();
        }
        delete(dataDir);
        try (EmbeddedPostgres postgres = EmbeddedPostgres.open(dataDir)) {
            Runtime.getRuntime().addShutdownHook(new Thread(postgres::close));
            Migrator.create(postgres.url());
            generate(postgres.url(), output);
        } finally {
            delete(dataDir);
        }
        Files.writeString(stamp, fingerprint);
    }

    private static void generate(DatabaseUrl url, Path output) throws Exception {
        Database database = new Database()
                .withName("org.jooq.meta.postgres.PostgresDatabase")
                .withInputSchema("public")
                .withOutputSchemaToDefault(true)
                .withExcludes(Migrator.HISTORY_TABLE)
                .withIncludeRoutines(false)
                .withIncludeSequences(false)
                .withIncludeCheckConstraints(false)
                .withIncludeIndexes(false);
        Generate generate = new Generate()
                .withRecords(false)
                .withPojos(false)
                .withRelations(false)
                .withKeys(false)
                .withIndexes(false);
        Target target = new Target().withPackageName("dev.kedge.store.jooq").withDirectory(output.toString());
        try (Connection connection = url.connect()) {
            GenerationTool tool = new GenerationTool();
            tool.setConnection(connection);
            tool.run(new Configuration()
                    .withGenerator(new Generator()
                            .withDatabase(database)
                            .withGenerate(generate)
                            .withTarget(target)));
        }
    }

    private static String fingerprint(Path... folders) throws IOException, NoSuchAlgorithmException {
        MessageDigest digest = MessageDigest.getInstance("SHA-256");
        digest.update(Constants.FULL_VERSION.getBytes(UTF_8));
        for (Path folder : folders) {
            for (Path path : filesIn(folder)) {
                digest.update((folder.relativize(path) + "\0" + Files.size(path) + "\0").getBytes(UTF_8));
                digest.update(Files.readAllBytes(path));
            }
        }
        return HexFormat.of().formatHex(digest.digest());
    }

    private static void delete(Path folder) {
        new ScratchFolder(folder).close();
    }

    private static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            return paths.filter(Files::isRegularFile).sorted().toList();
        }
    }
}
