package dev.kedge.store.history;

import dev.kedge.cardano.tx.Output;
import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.packed.TreeChanges;
import java.math.BigInteger;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Adds up what some transactions paid each owner, and how many of them moved its outputs. These are the entries of {@link Received}. */
final class ReceivedSums {
    /** What an entry has in place of an asset's id. */
    static final long TRANSACTIONS = -1;

    static final long LOVELACE = 0;

    static final Tree TREE = Tree.of("received").mergedBy(new Tree.Merge() {
        @Override
        public int keyFields() {
            return 2;
        }

        @Override
        public byte @Nullable [] of(Fields key, FieldReader one, FieldReader other) {
            BigInteger sum = one.quantity().add(other.quantity());
            return sum.signum() == 0 ? null : key.number(sum).done();
        }
    });

    private final TreeChanges changes = new TreeChanges(TREE);
    private final boolean undoing;

    ReceivedSums(boolean undoing) {
        this.undoing = undoing;
    }

    void addReceived(StoredOutput stored, Output output, KeyIds ids) {
        List<OwnerId> owners = OwnerId.of(stored);
        add(owners, LOVELACE, stored.lovelace());
        output.assets().forEach((asset, quantity) -> add(owners, ids.find(asset), quantity));
    }

    void addTransaction(long ownerKey) {
        changes.put(Fields.of(ownerKey, TRANSACTIONS, undoing ? -1 : 1).done());
    }

    TreeChanges changes() {
        return changes;
    }

    private void add(List<OwnerId> owners, long assetId, BigInteger quantity) {
        if (quantity.signum() != 0) {
            for (OwnerId owner : owners) {
                changes.put(Fields.of(owner.key(), assetId)
                        .number(undoing ? quantity.negate() : quantity)
                        .done());
            }
        }
    }
}
