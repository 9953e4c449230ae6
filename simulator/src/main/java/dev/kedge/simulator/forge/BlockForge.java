package dev.kedge.simulator.forge;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.CborWriter;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Writes Conway blocks whose hashes are right. Keys, proofs and signatures have the right size, and no meaning. */
public final class BlockForge {
    private BlockForge() {}

    /**
     * Writes the block after this one.
     *
     * @param parent null for a chain's first block
     * @param issuer tells apart two blocks that are otherwise the same
     */
    public static ForgedBlock forge(
            @Nullable Header parent, long slot, List<ForgedTx> transactions, long issuer, int protocolVersion) {
        List<byte[]> segments = segments(transactions);
        Blake2b bodyHash = Blake2b.of(Hash.SIZE);
        segments.forEach(segment -> bodyHash.add(Hash.of(segment).bytes()));
        int bodySize = segments.stream().mapToInt(segment -> segment.length).sum();

        long height = parent == null ? 0 : parent.height() + 1;
        Random random = new Random(issuer * 0x9e3779b97f4a7c15L + slot);
        CborWriter out = new CborWriter(900).array(2).array(10).number(height).number(slot);
        (parent == null ? out.nil() : out.bytes(parent.hash()))
                .bytes(noise(random, 32))
                .bytes(noise(random, 32))
                .array(2)
                .bytes(noise(random, 64))
                .bytes(noise(random, 80))
                .number(bodySize)
                .bytes(bodyHash.finish())
                .array(4)
                .bytes(noise(random, 32))
                .number(0)
                .number(0)
                .bytes(noise(random, 64))
                .array(2)
                .number(protocolVersion)
                .number(0)
                .bytes(noise(random, 448));
        byte[] header = out.toBytes();

        CborWriter block = new CborWriter(3 + header.length + bodySize)
                .array(2)
                .number(Era.CONWAY.number() + 1)
                .array(5)
                .raw(header);
        segments.forEach(block::raw);
        return new ForgedBlock(
                new Header(
                        Era.CONWAY,
                        Hash.of(header),
                        parent == null ? null : parent.hash(),
                        slot,
                        height,
                        false,
                        OptionalLong.empty()),
                block.toBytes());
    }

    private static List<byte[]> segments(List<ForgedTx> transactions) {
        CborWriter bodies = new CborWriter().array(transactions.size());
        CborWriter witnesses = new CborWriter().array(transactions.size());
        CborWriter auxiliary = new CborWriter().map((int)
                transactions.stream().filter(tx -> tx.auxiliaryData() != null).count());
        CborWriter failed = new CborWriter()
                .array((int) transactions.stream().filter(tx -> !tx.valid()).count());
        for (int i = 0; i < transactions.size(); i++) {
            ForgedTx tx = transactions.get(i);
            bodies.raw(tx.body());
            witnesses.raw(tx.witnesses());
            if (tx.auxiliaryData() != null) {
                auxiliary.number(i).raw(tx.auxiliaryData());
            }
            if (!tx.valid()) {
                failed.number(i);
            }
        }
        return List.of(bodies.toBytes(), witnesses.toBytes(), auxiliary.toBytes(), failed.toBytes());
    }

    private static byte[] noise(Random random, int size) {
        byte[] bytes = new byte[size];
        random.nextBytes(bytes);
        return bytes;
    }
}
