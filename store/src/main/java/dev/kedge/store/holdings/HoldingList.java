package dev.kedge.store.holdings;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.stream.Stream;

/**
 * The lists in the one tree that tells what is held. An entry starts with its {@link Lifetime#node}, its list's number and the list's key. One
 * that has ended has the slot of that as its last field.
 */
enum HoldingList {
    /** By owner: all that is known of each {@link Holding}. The other lists but {@link #OUTPUTS} repeat parts of it. */
    SUMS(0),

    /**
     * By owner, the holdings of its addresses: the asset, the address, the quantity and the first slot. Under an address it leaves out those
     * of one unit, which {@link #LARGEST_OF_ADDRESS} has in the same order.
     */
    OF_OWNER(1),

    /** By policy, all the holdings of its assets, with the same fields. */
    OF_POLICY(2),

    /** By asset: the quantity negated, the address and the first slot. */
    LARGEST_OF_ASSET(3),

    /** By address: the quantity negated, the asset, the address and the first slot. */
    LARGEST_OF_ADDRESS(4),

    /** By asset: the oldest output, the address, the quantity and the first slot. */
    HOLDERS(5),

    /** By stake credential, its holdings in several outputs: the oldest of those, the asset, the quantity and the first slot. */
    BY_OLDEST(6),

    /** The same with the newest output. */
    BY_NEWEST(7),

    /** By owner and by an asset, a policy or a reference script: an output that holds it, its lovelace, and where it lies in its transaction. */
    OUTPUTS(8),
    /** What {@link #BY_OLDEST} and {@link #BY_NEWEST} would both have of the holdings in one output. */
    BY_ONLY(9);

    static final Tree TREE = Tree.of("holding");

    /** The slot at which an entry that is current ends. */
    static final long NEVER = Long.MAX_VALUE;

    private final int number;

    HoldingList(int number) {
        this.number = number;
    }

    /** The list that an entry is in. */
    static HoldingList of(byte[] entry) {
        int number = new FieldReader(entry).skip(1).integer();
        return Stream.of(values())
                .filter(list -> list.number == number)
                .findFirst()
                .orElseThrow();
    }

    /** The node of what lasts from one slot until just before another. */
    static long nodeOf(long since, long until) {
        return until == NEVER ? Lifetime.CURRENT : Lifetime.node(since, until);
    }

    static byte[] end(Fields entry, long until) {
        return (until == NEVER ? entry : entry.number(until)).done();
    }

    /** Reads what {@link #end} wrote. */
    static long readEnd(FieldReader in) {
        return in.atEnd() ? NEVER : in.number();
    }

    /** Reads an entry's first slot and its end, and tells whether it was so at a slot. */
    static boolean readIsAliveAt(FieldReader in, long slot) {
        return in.number() <= slot && readEnd(in) > slot;
    }

    /** When an entry of any list ended, which must not be a current one. */
    static long endOf(byte[] entry) {
        int last = 0;
        for (FieldReader in = new FieldReader(entry); !in.atEnd(); in.skip(1)) {
            last = in.offset();
        }
        return new FieldReader(entry, last).number();
    }

    Fields start(long node) {
        return Fields.of(node, number);
    }

    /** How a key's entries start in each node that can have those of a block. */
    List<byte[]> prefixesAt(Snapshot snapshot, BlockRef until, Fields key) {
        byte[] fields = key.done();
        return Lifetime.nodesAt(until.slot(), snapshot.tip().slot()).stream()
                .map(node -> start(node).fields(fields).done())
                .toList();
    }
}
