package dev.kedge.simulator.chain.calibration;

import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Transaction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Runs of consecutive transactions, far apart on their chain. For mainnet each run is a block. */
public record Sample(List<List<Transaction>> runs) {
    private static final int MAINNET_BYRON_EPOCH = 21_600;

    /** Reads the folder's {@code mainnet-*.cbor}, each a block as {@code [era tag, block]}. */
    public static Sample ofMainnet(Path folder) throws IOException {
        BlockReader reader = new BlockReader(MAINNET_BYRON_EPOCH);
        List<List<Transaction>> blocks = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.sorted().toList()) {
                if (file.getFileName().toString().matches("mainnet-.*\\.cbor")) {
                    blocks.add(reader.read(Span.of(Files.readAllBytes(file))).transactions());
                }
            }
        }
        if (blocks.size() < Compression.FOLDS) {
            throw new IllegalArgumentException(folder + " has " + blocks.size()
                    + " blocks named mainnet-*.cbor. Give a folder with at least " + Compression.FOLDS + ".");
        }
        return new Sample(blocks);
    }

    public List<Transaction> transactions() {
        return runs.stream().flatMap(List::stream).toList();
    }
}
