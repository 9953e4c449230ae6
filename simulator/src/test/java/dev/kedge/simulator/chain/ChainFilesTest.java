package dev.kedge.simulator.chain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.NodeConfig;
import dev.kedge.simulator.forge.ForgedBlock;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChainFilesTest {
    @TempDir
    Path folder;

    @Test
    void theConfigGivesTheGeneratorsGenesis() {
        for (ChainShape shape : List.of(
                ChainShape.mainnetLike(1),
                ChainShape.small(2).withMeanSlots(3).withStart(Instant.parse("2025-03-04T05:06:07.890Z")))) {
            Genesis genesis = NodeConfig.read(ChainFiles.writeConfig(folder.resolve("node"), shape));

            assertThat(genesis).isEqualTo(new ChainGenerator(shape).genesis());
            assertThat(genesis.network().magic()).isEqualTo(42);
            assertThat(genesis.network().timeline().timeOf(10))
                    .isEqualTo(shape.start().plusSeconds(10));
        }
    }

    @Test
    void eachBlockGoesIntoTheChunkOfItsSlot() throws IOException {
        ChainGenerator generator = new ChainGenerator(ChainShape.small(1));
        List<ForgedBlock> blocks =
                Stream.of(0, 199, 200, 650).map(generator::next).toList();
        try (ChainFiles.Chunks chunks =
                new ChainFiles.Chunks(folder, generator.genesis().network())) {
            blocks.forEach(chunks::add);
            assertThatThrownBy(() -> chunks.add(blocks.get(2))).isInstanceOf(IllegalArgumentException.class);
        }

        Path immutable = folder.resolve("immutable");
        assertThat(Files.readAllBytes(immutable.resolve("00000.chunk")))
                .isEqualTo(new CborWriter()
                        .raw(blocks.get(0).cbor())
                        .raw(blocks.get(1).cbor())
                        .toBytes());
        assertThat(immutable.resolve("00001.chunk"))
                .hasBinaryContent(blocks.get(2).cbor());
        assertThat(immutable.resolve("00002.chunk")).isEmptyFile();
        assertThat(immutable.resolve("00003.chunk"))
                .hasBinaryContent(blocks.get(3).cbor());
    }

    @Test
    void anotherChainsChunksAreNotOverwritten() throws IOException {
        Path existing = Files.writeString(
                Files.createDirectory(folder.resolve("immutable")).resolve("00000.chunk"), "old");
        ChainGenerator generator = new ChainGenerator(ChainShape.small(1));
        try (ChainFiles.Chunks chunks =
                new ChainFiles.Chunks(folder, generator.genesis().network())) {
            assertThatThrownBy(() -> chunks.add(generator.next())).hasCauseInstanceOf(FileAlreadyExistsException.class);
        }

        assertThat(existing).hasContent("old");
    }
}
