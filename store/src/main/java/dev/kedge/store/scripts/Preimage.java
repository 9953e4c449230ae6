package dev.kedge.store.scripts;

import dev.kedge.cardano.cbor.Hex;
import dev.kedge.query.scan.Range;
import dev.kedge.store.decoded.DecodedTx;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.sql.ShortKey;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * What a transaction can spell out, to be found by its hash. The tree lists every transaction that does so, and not just the first, which
 * may be pruned. An entry is the kind, the start of the hash and the position.
 */
enum Preimage {
    DATUM(0, "Datum"),
    /** A redeemer's. */
    ARGUMENT(1, "Datum"),
    SCRIPT(2, "Script");

    static final Tree TREE = Tree.of("preimage");

    private final int number;
    private final String noun;

    Preimage(int number, String noun) {
        this.number = number;
        this.noun = noun;
    }

    static void forEachEntry(long position, DecodedTx tx, Consumer<byte[]> action) {
        Set<byte[]> entries = new TreeSet<>(Tree.ORDER);
        tx.datums().forEach(hash -> entries.add(DATUM.entry(hash.bytes(), position)));
        tx.redeemerDatums().forEach(hash -> entries.add(ARGUMENT.entry(hash.bytes(), position)));
        tx.scripts().forEach(script -> entries.add(SCRIPT.entry(script.hash(), position)));
        entries.forEach(action);
    }

    static long positionIn(byte[] entry) {
        return new FieldReader(entry).skip(2).position();
    }

    /** The entries of the hashes that start as this one does, up to a slot. */
    Stretch upTo(long slot, byte[] hash) {
        return Stretch.ofTransactions(prefixOf(hash).done(), Range.upToSlot(slot));
    }

    String named(byte[] hash) {
        return noun + " " + Hex.of(hash);
    }

    private byte[] entry(byte[] hash, long position) {
        return prefixOf(hash).position(position).done();
    }

    private Fields prefixOf(byte[] hash) {
        return Fields.of(number, ShortKey.startOf(hash));
    }
}
