package dev.kedge.bench;

import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Network;
import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.store.decoded.DecodedBlock;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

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

    Network network() {
        return generator.genesis().network();
    }

    List<DecodedBlock> decode(List<ForgedBlock> blocks) {
        return blocks.stream()
                .map(block -> DecodedBlock.of(network().blockReader().read(Span.of(block.cbor()))))
                .toList();
    }
}
