package dev.kedge.bench;

import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Network;
import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.store.decoded.DecodedBlock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;

/**
 * A mainnet-shaped chain in chunk files, with the generator that can go on from its tip.
 *
 * @param latest its last k + 1 blocks
 */
record SampleChain(
        Path folder,
        Path config,
        ChainShape shape,
        ChainGenerator generator,
        long transactions,
        long bytes,
        List<ForgedBlock> latest) {

    static SampleChain calibrated(Path folder, int transactions) {
        return generate(folder, ChainShape.mainnetCalibrated(1), transactions);
    }

    static SampleChain generate(Path folder, ChainShape shape, int transactions) {
        ChainGenerator generator = new ChainGenerator(shape);
        Deque<ForgedBlock> latest = new ArrayDeque<>();
        long bytes = 0;
        try (ChainFiles.Chunks chunks =
                new ChainFiles.Chunks(folder, generator.genesis().network())) {
            while (generator.transactionCount() < transactions) {
                latest.add(generator.next());
                chunks.add(latest.getLast());
                bytes += latest.getLast().cbor().length;
                if (latest.size() > shape.securityParameter() + 1) {
                    latest.remove();
                }
            }
        }
        return new SampleChain(
                folder,
                ChainFiles.writeConfig(folder, shape),
                shape,
                generator,
                generator.transactionCount(),
                bytes,
                List.copyOf(latest));
    }

    double megabytes() {
        return bytes / 1e6;
    }

    List<Path> chunks() throws IOException {
        try (Stream<Path> files = Files.list(folder.resolve("immutable"))) {
            return files.sorted().toList();
        }
    }

    /** Reads one chunk at a time. */
    Stream<Block> blocks() throws IOException {
        return chunks().stream().flatMap(chunk -> {
            List<Span> blocks = new ArrayList<>();
            for (CborReader in = new CborReader(Uncheck.get(() -> Files.readAllBytes(chunk))); !in.atEnd(); ) {
                blocks.add(in.span());
            }
            return blocks.stream().map(network().blockReader()::read);
        });
    }

    Network network() {
        return generator.genesis().network();
    }

    List<DecodedBlock> decode(List<ForgedBlock> blocks) {
        return blocks.stream()
                .map(block -> DecodedBlock.of(network().blockReader().read(Span.of(block.cbor()))))
                .toList();
    }
}
