package dev.kedge.simulator.forge;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.CborWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes Conway and Dijkstra blocks whose hashes are right. Keys, proofs and signatures have the right size, and no meaning. */
public final class BlockForge {
    private static final int ARRAY = 0x80;
    private static final int MAP = 0xa0;
    private static final int INDEFINITE = 31;
    private static final byte BREAK = (byte) 0xff;
    private static final int SET_TAG = 258;
    private static final int DIJKSTRA_VERSION = 12;

    private BlockForge() {}

    /**
     * Writes the Conway block after this one.
     *
     * @param parent null for a chain's first block
     * @param issuer tells apart two blocks that are otherwise the same
     */
    public static ForgedBlock forge(
            @Nullable Header parent, long slot, List<ForgedTx> transactions, long issuer, int protocolVersion) {
        return forge(parent, slot, transactions, issuer, protocolVersion, null);
    }

    /** Writes it as the pool with this verification key would, or with null as a key that no pool has. */
    public static ForgedBlock forge(
            @Nullable Header parent,
            long slot,
            List<ForgedTx> transactions,
            long issuer,
            int protocolVersion,
            byte @Nullable [] coldKey) {
        List<byte[]> segments = segments(transactions);
        Blake2b bodyHash = Blake2b.of(Hash.SIZE);
        segments.forEach(segment -> bodyHash.add(Hash.of(segment).bytes()));
        return block(Era.CONWAY, parent, slot, segments, bodyHash.finish(), issuer, protocolVersion, coldKey);
    }

    /** Writes the Dijkstra block after this one, with no certificate of Leios or Peras. */
    public static ForgedBlock forgeDijkstra(@Nullable Header parent, long slot, List<ForgedTx> transactions) {
        List<Integer> failed = IntStream.range(0, transactions.size())
                .filter(place -> !transactions.get(place).valid())
                .boxed()
                .toList();
        CborWriter out = new CborWriter().array(4);
        if (failed.isEmpty()) {
            out.nil();
        } else {
            out.tag(SET_TAG).array(failed.size());
            failed.forEach(place -> out.number(place));
        }
        out.array(transactions.size());
        for (ForgedTx tx : transactions) {
            out.array(3).raw(tx.body()).raw(tx.witnesses());
            if (tx.auxiliaryData() == null) {
                out.nil();
            } else {
                out.raw(tx.auxiliaryData());
            }
        }
        byte[] body = out.nil().nil().toBytes();
        return block(Era.DIJKSTRA, parent, slot, List.of(body), Hash.of(body).bytes(), 0, DIJKSTRA_VERSION, null);
    }

    private static ForgedBlock block(
            Era era,
            @Nullable Header parent,
            long slot,
            List<byte[]> segments,
            byte[] bodyHash,
            long issuer,
            int protocolVersion,
            byte @Nullable [] coldKey) {
        int bodySize = segments.stream().mapToInt(segment -> segment.length).sum();
        boolean leiosFields = era == Era.DIJKSTRA;
        long height = parent == null ? 0 : parent.height() + 1;
        Random random = new Random(issuer * 0x9e3779b97f4a7c15L + slot);
        CborWriter out = new CborWriter(900)
                .array(2)
                .array(leiosFields ? 12 : 10)
                .number(height)
                .number(slot);
        byte[] anyKey = noise(random, 32);
        (parent == null ? out.nil() : out.bytes(parent.hash()))
                .bytes(coldKey == null ? anyKey : coldKey)
                .bytes(noise(random, 32))
                .array(2)
                .bytes(noise(random, 64))
                .bytes(noise(random, 80))
                .number(bodySize)
                .bytes(bodyHash)
                .array(4)
                .bytes(noise(random, 32))
                .number(0)
                .number(0)
                .bytes(noise(random, 64))
                .array(2)
                .number(protocolVersion)
                .number(0);
        byte[] header = (leiosFields ? out.bool(false).nil() : out)
                .bytes(noise(random, 448))
                .toBytes();

        CborWriter block = new CborWriter(3 + header.length + bodySize)
                .array(2)
                .number(era.number() + 1)
                .array(1 + segments.size())
                .raw(header);
        segments.forEach(block::raw);
        return new ForgedBlock(
                new Header(
                        era,
                        Hash.of(header),
                        parent == null ? null : parent.hash(),
                        slot,
                        height,
                        false,
                        OptionalLong.empty()),
                block.toBytes());
    }

    private static List<byte[]> segments(List<ForgedTx> transactions) {
        List<byte[]> auxiliary = new ArrayList<>();
        List<byte[]> failed = new ArrayList<>();
        for (int i = 0; i < transactions.size(); i++) {
            ForgedTx tx = transactions.get(i);
            if (tx.auxiliaryData() != null) {
                auxiliary.add(new CborWriter().number(i).raw(tx.auxiliaryData()).toBytes());
            }
            if (!tx.valid()) {
                failed.add(new CborWriter().number(i).toBytes());
            }
        }
        return List.of(
                segment(ARRAY, transactions.stream().map(ForgedTx::body).toList()),
                segment(ARRAY, transactions.stream().map(ForgedTx::witnesses).toList()),
                segment(MAP, auxiliary),
                segment(ARRAY, failed));
    }

    // Above 23 items real blocks have either form of length, and yaci reads only the indefinite one.
    private static byte[] segment(int major, List<byte[]> items) {
        boolean definite = items.size() <= 23;
        CborWriter out = new CborWriter((definite ? 1 : 2)
                + items.stream().mapToInt(item -> item.length).sum());
        out.raw(new byte[] {(byte) (major | (definite ? items.size() : INDEFINITE))});
        items.forEach(out::raw);
        return (definite ? out : out.raw(new byte[] {BREAK})).toBytes();
    }

    private static byte[] noise(Random random, int size) {
        byte[] bytes = new byte[size];
        random.nextBytes(bytes);
        return bytes;
    }
}
