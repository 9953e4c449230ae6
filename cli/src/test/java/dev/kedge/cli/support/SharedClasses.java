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
import java.nio.file.StandardCopyOption;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An archive of the classes in the class path's jars, already parsed, which saves half of each start of Kedge. It lasts until a jar or
 * the JDK changes. Kedge's own modules are jars once Maven has packaged them.
 */
final class SharedClasses {
    private static final Path ROOT = Path.of(System.getProperty("kedge.root"));
    private static final Predicate<String> IS_JAR = entry -> entry.endsWith(".jar");
    private static final String JARS = classPath(IS_JAR);

    /** Java uses an archive only if the class path begins with the jars that it was made from. */
    static final String CLASS_PATH = JARS + File.pathSeparator + classPath(IS_JAR.negate());

    private SharedClasses() {}

    /** The option that makes Java use the archive. Of several test JVMs, the first makes it while the others wait. */
    static synchronized String option() {
        Path folder = ROOT.resolve("target/shared-classes/%08x".formatted(JARS.hashCode()));
        Path archive = folder.resolve("classes.jsa");
        Path madeFrom = folder.resolve("versions.txt");
        String versions = versions();
        try (FileChannel gate = FileChannel.open(Files.createDirectories(folder).resolve("lock"), CREATE, WRITE);
                FileLock held = gate.lock()) {
            if (!Files.exists(madeFrom) || !Files.readString(madeFrom).equals(versions)) {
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
                        JARS);
                Files.move(folder.resolve("unfinished.jsa"), archive, StandardCopyOption.REPLACE_EXISTING);
                Files.writeString(madeFrom, versions);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return "-XX:SharedArchiveFile=" + archive;
    }

    private static String versions() {
        return Stream.of(JARS.split(File.pathSeparator))
                .map(jar -> Long.toString(new File(jar).lastModified()))
                .collect(Collectors.joining(" ", Runtime.version() + " ", ""));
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
