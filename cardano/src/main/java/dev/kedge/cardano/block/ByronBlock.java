package dev.kedge.cardano.block;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Transaction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A Byron block, or an epoch boundary block, which holds no transactions. */
final class ByronBlock implements BlockParts {
    private final Span headerBytes;
    private final Header header;
    private final Span body;
    private final List<Span> entries;

    ByronBlock(CborReader in, boolean boundary, long epochLength) {
        CborReader.Items parts = in.array();
        headerBytes = parts.item().span();
        header = header(headerBytes, boundary, epochLength);
        body = parts.item().span();
        parts.finish();
        entries = boundary ? List.of() : body.reader().array().item().list(CborReader::span);
    }

    static Header header(Span header, boolean boundary, long epochLength) {
        CborReader in = header.reader();
        CborReader.Items fields = in.array();
        long magic = fields.item().number();
        Hash previous = new Hash(fields.item().bytes(Hash.SIZE));
        CborReader.Items consensus = fields.skip(1).item().array();
        long slot;
        if (boundary) {
            slot = consensus.item().smallNumber() * epochLength;
        } else {
            CborReader.Items slotId = consensus.item().array();
            slot = slotId.item().smallNumber() * epochLength + slotId.item().smallNumber();
            slotId.finish();
            consensus.skip(1);
        }
        long height = consensus.item().array().item().number();
        // The hash covers the header together with its tag, as the array [tag, header].
        Hash hash = new Hash(Blake2b.of(Hash.SIZE)
                .add(0x82)
                .add(boundary ? 0 : 1)
                .add(header)
                .finish());
        return new Header(Era.BYRON, hash, previous, slot, height, boundary, OptionalLong.of(magic));
    }

    @Override
    public Header header() {
        return header;
    }

    @Override
    public @Nullable Production production(int size) {
        if (header.boundary()) {
            return null;
        }
        // The key is followed by its chain code.
        byte[] key = headerBytes
                .reader()
                .array()
                .skip(3)
                .item()
                .array()
                .skip(1)
                .item()
                .bytes();
        return new Production(
                Credential.at(false, Hash.of(Arrays.copyOf(key, Hash.SIZE)).bytes(), 0), null, null, 0, size, null);
    }

    /** Checks the proof of the transactions and their witnesses. Nothing else in the body is indexed. */
    @Override
    public boolean bodyMatchesHeader() {
        if (header.boundary()) {
            return true;
        }
        List<byte[]> leaves = new ArrayList<>();
        Blake2b witnesses = Blake2b.of(Hash.SIZE).add(0x9f);
        for (Span entry : entries) {
            CborReader.Items parts = entry.reader().array();
            leaves.add(Blake2b.of(Hash.SIZE).add(0).add(parts.item().span()).finish());
            witnesses.add(parts.item().span());
        }
        CborReader.Items proof =
                headerBytes.reader().array().skip(2).item().array().item().array();
        return proof.item().number() == entries.size()
                && Arrays.equals(proof.item().bytes(), merkleRoot(leaves))
                && Arrays.equals(proof.item().bytes(), witnesses.add(0xff).finish());
    }

    @Override
    public List<Transaction> transactions() {
        return entries.stream().map(entry -> Transaction.decode(entry.copy())).toList();
    }

    // Pairing from the left and carrying an odd node up gives the ledger's tree, split at powers of two.
    private static byte[] merkleRoot(List<byte[]> leaves) {
        List<byte[]> level = leaves;
        while (level.size() > 1) {
            List<byte[]> parents = new ArrayList<>();
            for (int i = 0; i < level.size(); i += 2) {
                parents.add(
                        i + 1 == level.size()
                                ? level.get(i)
                                : Blake2b.of(Hash.SIZE)
                                        .add(1)
                                        .add(level.get(i))
                                        .add(level.get(i + 1))
                                        .finish());
            }
            level = parents;
        }
        return level.isEmpty() ? Blake2b.of(Hash.SIZE).finish() : level.get(0);
    }
}
