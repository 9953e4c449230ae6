package dev.kedge.indexer.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.ZstdOutputStream;
import dev.kedge.cardano.KedgeException;
import dev.kedge.indexer.support.Preview;
import dev.kedge.indexer.support.Programs;
import dev.kedge.indexer.support.TestWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** Downloads and copies that stopped at a place where what is left could pass for whole. */
class CutOffFilesTest {
    private static final int RECORD = 512;
    private static final String CUT_ARCHIVE = "is not a whole tar archive";

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(Compression.class)
    void aTarThatEndsBeforeItsEndMarkerDoesIsRefusedInAnyPacking(Compression packing) throws IOException {
        byte[] tar = tar("--blocking-factor=1");
        assertThat(chunksIn(archive(packed(tar, packing)))).isEqualTo(3);
        for (int end = 0; end < tar.length; end += RECORD / 2) {
            assertRefused(archive(packed(Arrays.copyOf(tar, end), packing)), CUT_ARCHIVE, "Download it again");
        }
        assertRefused(archive(packed(Arrays.copyOf(tar, tar.length - 1), packing)), CUT_ARCHIVE);
    }

    /** Parallel compressors write one frame after another, and each is whole by itself. */
    @ParameterizedTest
    @EnumSource(names = {"GZIP", "XZ", "ZSTANDARD"})
    void aPackedTarIsRefusedWhereverItsFramesAreCut(Compression packing) throws IOException {
        byte[] tar = tar();
        byte[] frames = joined(
                packed(Arrays.copyOf(tar, 2 * RECORD), packing),
                packed(Arrays.copyOfRange(tar, 2 * RECORD, tar.length), packing));
        assertThat(chunksIn(archive(frames))).isEqualTo(3);
        for (int end = 0; end < frames.length; end++) {
            assertRefused(archive(Arrays.copyOf(frames, end)), CUT_ARCHIVE);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"--format=gnu", "--format=pax", "--format=ustar", "--blocking-factor=2048"})
    void aWholeTarOfAnyFormatIsTaken(String option) throws IOException {
        assertThat(chunksIn(archive(tar(option)))).isEqualTo(3);
    }

    /** Download managers make the file at its full size first, and zeros read as an end marker. */
    @Test
    void zerosWhereTheRestShouldBeAreNoEnd() throws IOException {
        byte[] tar = tar();
        assertRefused(archive(joined(Arrays.copyOf(tar, 2 * RECORD), new byte[2 << 20])), CUT_ARCHIVE, "zeros");
        for (int records = 1; records <= 2; records++) {
            byte[] holed = tar.clone();
            Arrays.fill(holed, 2 * RECORD, (2 + records) * RECORD, (byte) 0);
            assertRefused(archive(holed), CUT_ARCHIVE);
        }
    }

    /** Some tars fill their last block with zeros after compressing, when they write to a pipe. */
    @Test
    void zerosAfterTheLastGzipMemberAreTakenAndHideNothing() throws IOException {
        byte[] tar = tar();
        byte[] zeros = new byte[20 * RECORD];
        byte[] padded = joined(packed(tar, Compression.GZIP), zeros);
        assertThat(chunksIn(archive(padded))).isEqualTo(3);
        assertRefused(archive(joined(packed(Arrays.copyOf(tar, 2 * RECORD), Compression.GZIP), zeros)), CUT_ARCHIVE);
        assertRefused(archive(joined(padded, padded)), "after its end marker");
        assertRefused(archive(joined(padded, new byte[] {1})), CUT_ARCHIVE);
    }

    @Test
    void aSecondTarAfterTheFirstIsNotPassedOver() throws IOException {
        assertRefused(archive(joined(tar(), tar())), "after its end marker", "--ignore-zeros");
    }

    @Test
    void anIndexWithoutItsChunkShowsThatAFolderOrAnArchiveIsCutShort() throws IOException {
        Path immutable = copyOfPreview();
        Files.delete(immutable.resolve("00001.chunk"));
        assertRefused(immutable, "00001.secondary", "00001.chunk is missing");
        List<Path> byShellPattern = List.of(immutable.resolve("00000.chunk"), immutable.resolve("00001.secondary"));
        assertThatThrownBy(() -> ImportFiles.under(byShellPattern)).hasMessageContaining("00001.chunk is missing");
        Programs.succeed(folder, "tar", "-cf", "repacked.tar", "immutable");
        assertRefused(folder.resolve("repacked.tar"), "00001.chunk is missing");
    }

    /** A copy in the order of names writes a chunk, then its primary index, and then its secondary one. */
    @Test
    void aLastChunkWithoutItsIndexIsFromACopyThatStoppedWhereverItEnds() throws IOException {
        Path immutable = copyOfPreview();
        Path last = immutable.resolve("00001.chunk");
        byte[] whole = Files.readAllBytes(last);
        Files.delete(immutable.resolve("00001.secondary"));
        assertRefused(immutable, "00001.chunk", "cut short");
        Files.delete(immutable.resolve("00001.primary"));
        for (int end : List.of(0, Preview.blocksOf(1).get(0).length(), 100_001, whole.length)) {
            Files.write(last, Arrays.copyOf(whole, end));
            assertRefused(immutable, "00001.chunk", "cut short", "copy them again");
        }
        Programs.succeed(folder, "tar", "-cf", "repacked.tar", "immutable");
        assertRefused(folder.resolve("repacked.tar"), "00001.chunk", "cut short");
    }

    @Test
    void aChunkThatANodeHasJustBegunIsTakenAndSoAreChunksThatAllLackIndexes() throws IOException {
        Path immutable = copyOfPreview();
        Files.write(immutable.resolve("00002.chunk"), new byte[0]);
        Files.write(immutable.resolve("00002.primary"), new byte[] {1, 0, 0, 0, 0});
        Files.write(immutable.resolve("00002.secondary"), new byte[0]);
        assertThat(chunksIn(immutable)).isEqualTo(3);
        Programs.succeed(immutable, "sh", "-c", "rm *.primary *.secondary");
        assertThat(chunksIn(immutable)).isEqualTo(3);
    }

    @Test
    void aLastChunkThatTheNodeHadFinishedMustBeWholeAndTheImportGoesOnOnceItIs() throws IOException {
        Path immutable = copyOfPreview();
        Path last = immutable.resolve("00001.chunk");
        byte[] whole = Files.readAllBytes(last);
        try (TestWriter index = new TestWriter()) {
            int firstBlock = Preview.blocksOf(1).get(0).length();
            Files.write(last, Arrays.copyOf(whole, firstBlock));
            assertThatThrownBy(() -> index.importFiles(Preview.GENESIS, false, 1 << 20, immutable))
                    .hasMessageContainingAll("00001.chunk", "cut short", "The index is kept up to", "height 216");
            Files.write(last, whole);
            assertThat(index.importFiles(Preview.GENESIS, false, 1 << 20, immutable)
                            .blocks())
                    .isEqualTo(215);
        }
    }

    /** Each chunk takes a header and one record. Listing an archive reads no block. */
    private byte[] tar(String... options) throws IOException {
        List<String> chunks = List.of("00000.chunk", "00001.chunk", "00002.chunk");
        for (String chunk : chunks) {
            Files.writeString(folder.resolve(chunk), chunk);
        }
        Programs.succeed(
                folder, "sh", "-c", "tar -cf whole.tar " + String.join(" ", options) + " " + String.join(" ", chunks));
        return Files.readAllBytes(folder.resolve("whole.tar"));
    }

    private Path copyOfPreview() throws IOException {
        Path immutable = Files.createDirectory(folder.resolve("immutable"));
        for (String number : List.of("00000", "00001")) {
            for (String ending : List.of(".chunk", ".primary", ".secondary")) {
                Files.write(
                        immutable.resolve(number + ending),
                        Files.readAllBytes(Preview.chunk(0).resolveSibling(number + ending)));
            }
        }
        return immutable;
    }

    private Path archive(byte[] content) throws IOException {
        return Files.write(folder.resolve("snapshot.tar"), content);
    }

    private static byte[] packed(byte[] tar, Compression packing) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = switch (packing) {
            case NONE -> packed;
            case GZIP -> new GZIPOutputStream(packed);
            case XZ -> new XZOutputStream(packed, new LZMA2Options(0));
            case ZSTANDARD -> new ZstdOutputStream(packed);
        }) {
            out.write(tar);
        }
        return packed.toByteArray();
    }

    private static byte[] joined(byte[] first, byte[] second) {
        byte[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }

    private static int chunksIn(Path path) {
        return ImportFiles.under(List.of(path))
                .inChainOrder(Preview.GENESIS.network())
                .size();
    }

    private static void assertRefused(Path path, String... words) throws IOException {
        assertThatThrownBy(() -> chunksIn(path), "%d bytes", Files.size(path))
                .isInstanceOf(KedgeException.class)
                .hasMessageContainingAll(words);
    }
}
