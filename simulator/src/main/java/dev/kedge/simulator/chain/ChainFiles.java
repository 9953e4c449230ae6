package dev.kedge.simulator.chain;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.simulator.forge.ForgedBlock;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Locale;
import org.apache.commons.io.function.Uncheck;

/** Writes a generated chain the way that a node keeps it. */
public final class ChainFiles {
    private static final String CONFIG = """
            {
              "ByronGenesisFile": "byron-genesis.json",
              "ShelleyGenesisFile": "shelley-genesis.json",
              "AlonzoGenesisFile": "alonzo-genesis.json",
              "ConwayGenesisFile": "conway-genesis.json",
              "RequiresNetworkMagic": "RequiresMagic",
              "TestShelleyHardForkAtEpoch": 0,
              "TestAllegraHardForkAtEpoch": 0,
              "TestMaryHardForkAtEpoch": 0,
              "TestAlonzoHardForkAtEpoch": 0,
              "TestBabbageHardForkAtEpoch": 0,
              "TestConwayHardForkAtEpoch": 0
            }
            """;

    private ChainFiles() {}

    /** Writes config.json, whose path it returns, and the genesis files. Byron's has only the fields that an indexer reads. */
    public static Path writeConfig(Path folder, ChainShape shape) {
        return writeConfig(folder, shape, List.of());
    }

    /** The same for a chain that has more funds than the generator's own. */
    public static Path writeConfig(Path folder, ChainShape shape, List<Genesis.Fund> otherFunds) {
        TestNetwork network = new TestNetwork(shape, new Population(shape));
        ObjectNode shelley = network.shelley();
        otherFunds.forEach(
                fund -> shelley.withObject("/initialFunds").put(fund.address().hex(), fund.lovelace()));
        try {
            Files.createDirectories(folder);
            Files.writeString(folder.resolve("byron-genesis.json"), network.byronJson());
            Files.write(folder.resolve("shelley-genesis.json"), TestNetwork.written(shelley));
            Files.write(folder.resolve("alonzo-genesis.json"), TestNetwork.written(MainnetSettings.alonzo()));
            Files.write(folder.resolve("conway-genesis.json"), TestNetwork.written(network.conway()));
            return Files.writeString(folder.resolve("config.json"), CONFIG);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Streams blocks into {@code immutable/NNNNN.chunk}. As with a node, a chunk without blocks is an empty file. */
    public static final class Chunks implements AutoCloseable {
        private final Path immutable;
        private final long slotsPerChunk;
        private OutputStream out = OutputStream.nullOutputStream();
        private long chunk = -1;
        private long lastSlot = Point.GENESIS_SLOT;

        /** @param folder where {@code immutable} goes; chunks that are there already are never overwritten */
        public Chunks(Path folder, Network network) {
            immutable = folder.resolve("immutable");
            slotsPerChunk = network.timeline().byronEpochLength();
            Uncheck.run(() -> Files.createDirectories(immutable));
        }

        public void add(ForgedBlock block) {
            long slot = block.header().slot();
            if (slot <= lastSlot) {
                throw new IllegalArgumentException("Slot " + slot + " is not after the last one written, " + lastSlot);
            }
            try {
                while (chunk < slot / slotsPerChunk) {
                    out.close();
                    Path file = immutable.resolve(String.format(Locale.ROOT, "%05d.chunk", chunk + 1));
                    out = new BufferedOutputStream(Files.newOutputStream(file, StandardOpenOption.CREATE_NEW), 1 << 16);
                    chunk++;
                }
                out.write(block.cbor());
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            lastSlot = slot;
        }

        @Override
        public void close() {
            Uncheck.run(out::close);
        }
    }
}
