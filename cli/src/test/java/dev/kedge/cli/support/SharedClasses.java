package dev.kedge.cli.support;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.Programs;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.postgres.Jvm;
import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.store.TestDatabase;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An archive of the libraries' classes, already parsed, which saves a third of each start of Kedge. It leaves Kedge's own classes out,
 * so it is made once and lasts until a library or the JDK changes.
 */
final class SharedClasses {
    private static final Path ROOT = Path.of(System.getProperty("kedge.root"));
    private static final Predicate<String> IS_LIBRARY =
            entry -> entry.endsWith(".jar") && !Path.of(entry).startsWith(ROOT);
    private static final String LIBRARIES = classPath(IS_LIBRARY);

    /** Java uses an archive only if the class path begins with the jars that it was made from. */
    static final String CLASS_PATH = LIBRARIES + File.pathSeparator + classPath(IS_LIBRARY.negate());

    private SharedClasses() {}

    /** The option that makes Java use the archive. Of several test JVMs, the first makes it while the others wait. */
    static synchronized String option() {
        Path folder = ROOT.resolve("target/shared-classes/%08x"
                .formatted(Objects.hash(LIBRARIES, Runtime.version().toString())));
        Path archive = folder.resolve("libraries.jsa");
        try (FileChannel gate = FileChannel.open(Files.createDirectories(folder).resolve("lock"), CREATE, WRITE);
                FileLock held = gate.lock()) {
            if (!Files.exists(archive)) {
                Programs.succeed(
                        folder,
                        "env",
                        Jvm.JAVA,
                        "-Xshare:dump",
                        "-XX:+UnlockDiagnosticVMOptions",
                        "-XX:-BytecodeVerificationRemote",
                        "-XX:SharedClassListFile=" + listClassesOfARun(folder),
                        "-XX:SharedArchiveFile=unfinished.jsa",
                        "-cp",
                        LIBRARIES);
                Files.move(folder.resolve("unfinished.jsa"), archive);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return "-XX:SharedArchiveFile=" + archive;
    }

    private static Path listClassesOfARun(Path folder) throws IOException {
        Path list = folder.resolve("classes.txt");
        ChainShape shape = ChainShape.small(1);
        DatabaseUrl url = TestDatabase.create();
        try (TestNode node = new TestNode(shape, null).grow(20);
                KedgeProcess kedge = KedgeProcess.withJavaOption(
                        "-XX:DumpLoadedClassList=" + list,
                        "run",
                        "--relay",
                        node.relay.address(),
                        "--node-config",
                        ChainFiles.writeConfig(folder, shape),
                        "--db-url",
                        url.withPassword(),
                        "--port",
                        0)) {
            Following.eventually(() -> kedge.http().get("/v1/transactions").status() == 200);
        } finally {
            TestDatabase.drop(url);
        }
        return list;
    }

    private static String classPath(Predicate<String> wanted) {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(wanted)
                .collect(Collectors.joining(File.pathSeparator));
    }
}
