package dev.kedge.store.history;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.PackedIndex;
import dev.kedge.store.read.Snapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;

/**
 * The transactions that pay each owner something of each policy. An owner and a token can be in many transactions together without meeting
 * in an output, so their histories cannot tell this. An entry is the owner's key, the policy's id and the position. An address that has a
 * payment part has no entries of its own.
 */
final class PolicyPayments {
    static final Tree TREE = Tree.of("policy_payment");

    private static final PackedIndex INDEX = new PackedIndex(TREE, false, (lane, key, rest) -> Relation.OUTPUT.bit());

    private PolicyPayments() {}

    /** For an address, they also have the payments to all others with its payment part. */
    static List<Lane> lanes(Snapshot snapshot, Owners owners, Tokens tokens) {
        List<byte[]> prefixes = new ArrayList<>();
        for (OwnerId owner : owners.widenedToPaymentParts().ids(snapshot).all()) {
            tokens.narrowestPolicyIds()
                    .forEach(policy ->
                            prefixes.add(Fields.of(owner.key(), policy).done()));
        }
        return INDEX.lanes(prefixes);
    }

    /** Passes the entries of one transaction, each once. */
    static void forEachEntry(Touching tx, KeyIds ids, Consumer<byte[]> action) {
        Set<byte[]> entries = new TreeSet<>(Tree.ORDER);
        tx.forEachOutput((stored, output) -> {
            for (PolicyId policy : policiesIn(output)) {
                long policyId = ids.find(policy);
                for (OwnerId owner : OwnerId.of(stored)) {
                    if (owner.role() != OwnerId.Role.ADDRESS || stored.paymentId() == KeyIds.NONE) {
                        entries.add(Fields.of(owner.key(), policyId)
                                .position(tx.position())
                                .done());
                    }
                }
            }
        });
        entries.forEach(action);
    }

    static long positionIn(byte[] entry) {
        return new FieldReader(entry).skip(2).position();
    }

    /** The assets come sorted, so those of a policy are together. */
    private static List<PolicyId> policiesIn(Output output) {
        List<PolicyId> policies = new ArrayList<>();
        AssetId last = null;
        for (AssetId asset : output.assets().keySet()) {
            if (last == null || !Arrays.equals(last.bytes(), 0, PolicyId.SIZE, asset.bytes(), 0, PolicyId.SIZE)) {
                policies.add(asset.policy());
            }
            last = asset;
        }
        return policies;
    }
}
