package dev.kedge.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.util.ZstdVersion;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.indexer.files.Importer;
import dev.kedge.indexer.support.Preview;
import dev.kedge.indexer.support.Programs;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.postgres.Jvm;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Snapshots as they are downloaded, packed here by tar itself. */
class ArchivesTest {
    private static final int CHUNKS = 4;

    @TempDir
    Path folder;

    private final List<String> inOrder = new ArrayList<>();
    private final TestWriter index = new TestWriter();

    @BeforeEach
    void layOutADatabaseFolder() throws IOException {
        Path immutable = Files.createDirectories(folder.resolve("db/immutable"));
        for (int chunk = 0; chunk < CHUNKS; chunk++) {
            for (String ending : List.of("chunk", "secondary")) {
                String name = "0000" + chunk + "." + ending;
                Files.copy(Preview.chunk(0).resolveSibling(name), immutable.resolve(name));
                inOrder.add("db/immutable/" + name);
            }
        }
        Files.writeString(folder.resolve("db/protocolMagicId"), "2");
        Files.writeString(Files.createDirectory(folder.resolve("db/ledger")).resolve("state.bin"), "no block");
    }

    @AfterEach
    void close() {
        index.close();
    }

    @ParameterizedTest
    @CsvSource({"snapshot.tar.zst,1", "snapshot.tar.gz,2", "snapshot.tar,3"})
    void anArchiveInAnyOrderGivesTheTablesOfItsFolder(String name, long seed) {
        List<String> members = new ArrayList<>(inOrder);
        members.addAll(List.of("db/ledger", "db/protocolMagicId"));
        Collections.shuffle(members, new Random(seed));
        importPreview(pack(name, members));
        assertLikeTheFolder();
    }

    @Test
    void oneInOrderNeedsRoomForOneChunkOnly() throws IOException {
        Path archive = pack("snapshot.tar.zst", inOrder);
        long largest = 0;
        for (String member : inOrder) {
            largest = Math.max(largest, Files.size(folder.resolve(member)));
        }
        // zstd's library is larger than a chunk, so it is unpacked beforehand.
        Path zstd = folder.resolve("libzstd-jni.so");
        try (InputStream packed = Zstd.class.getResourceAsStream(
                "/linux/" + System.getProperty("os.arch") + "/libzstd-jni-" + ZstdVersion.VERSION + ".so")) {
            Files.copy(packed, zstd);
        }
        // The limit is on the size of any file that the process writes.
        List<Object> limited = new ArrayList<>();
        limited.add("--fsize=" + (largest + 1));
        limited.addAll(Jvm.command(Kedge.class.getName(), "-XX:-UsePerfData", "-DZstdNativePath=" + zstd));
        limited.addAll(List.of(
                "import",
                pack("snapshot.tar.gz", inOrder),
                "--network",
                "preview",
                "--db-url",
                index.url.withPassword()));
        String output = Programs.succeed(folder, "prlimit", limited.toArray());
        assertThat(output).contains("Imported 864 blocks");
        assertThat(importPreview(archive).blocks()).isZero();
    }

    @Test
    void aFolderOfOneArchiveForEachChunkIsImportedAndAnImportResumes() throws IOException {
        Path parts = Files.createDirectory(folder.resolve("parts"));
        for (int chunk = 0; chunk < CHUNKS; chunk++) {
            pack("parts/" + chunk + ".tar.zst", inOrder.subList(2 * chunk, 2 * chunk + 2));
            assertThat(importPreview(parts).blocks()).isEqualTo(216);
        }
        assertLikeTheFolder();
    }

    @Test
    void damageAndAnotherNetworkAreNamed() throws IOException {
        Path archive = pack("snapshot.tar.gz", List.of("db"));
        assertThatThrownBy(() -> index.importFiles(PublicNetwork.PREPROD.genesis(), false, 1 << 20, archive))
                .hasMessageContaining("snapshot.tar.gz:db/protocolMagicId is not from preprod");
        byte[] whole = Files.readAllBytes(archive);
        Files.write(archive, Arrays.copyOf(whole, whole.length - 4));
        assertThatThrownBy(() -> importPreview(archive))
                .hasMessageContainingAll("not a whole tar archive", "Download it again");

        byte[] chunk = Files.readAllBytes(folder.resolve(inOrder.get(2)));
        chunk[500] ^= 1;
        Files.write(folder.resolve(inOrder.get(2)), chunk);
        assertThatThrownBy(() -> importPreview(pack("damaged.tar.zst", inOrder)))
                .hasMessageContainingAll("damaged.tar.zst:db/immutable/00001.chunk is damaged", "checksum");
    }

    private Path pack(String name, List<String> members) {
        Programs.find("zstd");
        Programs.succeed(
                folder,
                "tar",
                Stream.concat(Stream.of("-caf", name), members.stream()).toArray());
        return folder.resolve(name);
    }

    private Importer.Result importPreview(Path path) {
        return index.importFiles(Preview.GENESIS, false, 1 << 20, path);
    }

    private void assertLikeTheFolder() {
        try (TestWriter unpacked = new TestWriter()) {
            unpacked.importFiles(Preview.GENESIS, false, 1 << 20, folder.resolve("db"));
            assertThat(index.tables()).isEqualTo(unpacked.tables());
        }
    }
}
