package dev.kedge.indexer.ledger.rules;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.simulator.forge.ForgedTx;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Writes a block in the form of its era, from Byron to Conway. Its hashes are right, and its proofs and signatures mean nothing. */
final class EraBlocks {
    static final long MAGIC = 42;

    private EraBlocks() {}

    static byte[] coldKey(int pool) {
        return Hash.of(new CborWriter().text("pool").number(pool).toBytes()).bytes();
    }

    /** The VRF output that the block in this slot has for the nonce. */
    static byte[] vrfOutput(long slot) {
        return Blake2b.of(64).add(new CborWriter().number(slot).toBytes()).finish();
    }

    static byte[] afterByron(Era era, Header parent, long slot, int pool, List<ForgedTx> transactions) {
        List<byte[]> segments = new ArrayList<>(List.of(
                array(transactions.stream().map(ForgedTx::body).toList()),
                array(transactions.stream().map(ForgedTx::witnesses).toList()),
                new CborWriter().map(0).toBytes()));
        if (era.atLeast(Era.ALONZO)) {
            segments.add(array(IntStream.range(0, transactions.size())
                    .filter(place -> !transactions.get(place).valid())
                    .mapToObj(place -> new CborWriter().number(place).toBytes())
                    .toList()));
        }
        Blake2b bodyHash = Blake2b.of(Hash.SIZE);
        segments.forEach(segment -> bodyHash.add(Hash.of(segment).bytes()));
        boolean praos = era.atLeast(Era.BABBAGE);
        CborWriter out = new CborWriter().array(2).number(era.number() + 1).array(1 + segments.size());
        out.array(2).array(praos ? 10 : 15).number(parent.height() + 1).number(slot);
        (parent.slot() == Point.GENESIS_SLOT ? out.nil() : out.bytes(parent.hash()))
                .bytes(coldKey(pool))
                .bytes(new byte[32]);
        out.array(2).bytes(vrfOutput(slot)).bytes(new byte[80]);
        if (!praos) {
            out.array(2).bytes(new byte[64]).bytes(new byte[80]);
        }
        out.number(segments.stream().mapToInt(segment -> segment.length).sum()).bytes(bodyHash.finish());
        (praos ? out.array(4) : out).bytes(new byte[32]).number(0).number(0).bytes(new byte[64]);
        (praos ? out.array(2) : out).number(era.number() + 1).number(0).bytes(new byte[448]);
        segments.forEach(out::raw);
        return out.toBytes();
    }

    /** A block of Byron's first epoch, with one transaction. */
    static byte[] ofByron(Header parent, long slot, byte[] body) {
        byte[] witnesses = new CborWriter().array(0).toBytes();
        CborWriter out = new CborWriter().array(2).number(1).array(3);
        out.array(5).number(MAGIC).bytes(parent.hash());
        out.array(4)
                .array(3)
                .number(1)
                .bytes(Blake2b.of(Hash.SIZE).add(0).add(body).finish())
                .bytes(Blake2b.of(Hash.SIZE).add(0x9f).add(witnesses).add(0xff).finish());
        out.array(2).number(3).bytes(new byte[32]).bytes(new byte[32]).bytes(new byte[32]);
        out.array(4).array(2).number(0).number(slot).bytes(new byte[64]);
        out.array(1).number(parent.height() + 1).array(0).array(0);
        out.array(4).array(1).array(2).raw(body).raw(witnesses);
        return out.array(0).array(0).array(0).array(0).toBytes();
    }

    static byte[] byronTransaction(List<OutputRef> inputs, List<Genesis.Fund> outputs) {
        CborWriter out = new CborWriter().array(3).array(inputs.size());
        for (OutputRef input : inputs) {
            byte[] reference = new CborWriter()
                    .array(2)
                    .bytes(input.tx())
                    .number(input.index())
                    .toBytes();
            out.array(2).number(0).embedded(reference);
        }
        out.array(outputs.size());
        outputs.forEach(output -> out.array(2).raw(output.address().bytes()).number(output.lovelace()));
        return out.map(0).toBytes();
    }

    private static byte[] array(List<byte[]> items) {
        CborWriter out = new CborWriter().array(items.size());
        items.forEach(out::raw);
        return out.toBytes();
    }
}
