package dev.kedge.indexer.decode;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A transaction with all that can be worked out without the database, so that it happens off the writer's thread.
 *
 * @param named each address, credential, policy and asset in it, with its relation bits. The owners of its inputs
 *     are not known yet.
 */
public record DecodedTx(Transaction tx, Map<Bytes, Integer> named, Set<AssetId> described) {

    static DecodedTx of(Transaction tx) {
        Map<Bytes, Integer> named = new HashMap<>(32);
        for (Output output : tx.produces()) {
            address(named, output.address(), Relation.OUTPUT);
            // The ledger keeps value, so every asset in the inputs is in the outputs or the mint too.
            assets(named, output.assets().keySet(), Relation.OUTPUT);
        }
        tx.unusedOutputs().forEach(output -> address(named, output.address(), Relation.UNUSED_OUTPUT));
        assets(named, tx.mints().keySet(), Relation.MINT);
        tx.mentions().forEach(mention -> add(named, mention.credential(), mention.relation()));
        // A reward address is first seen like any other, but its history is that of its credential.
        tx.addresses().forEach(address -> named.putIfAbsent(address, 0));
        return new DecodedTx(
                tx,
                named,
                tx.mints().isEmpty() ? Set.of() : tx.metadata().nftEntries().keySet());
    }

    private static void address(Map<Bytes, Integer> named, Address address, Relation relation) {
        add(named, address, relation);
        add(named, address.payment(), relation);
        add(named, address.stake(), relation.ofStakePart());
    }

    private static void assets(Map<Bytes, Integer> named, Set<AssetId> assets, Relation relation) {
        PolicyId policy = null;
        for (AssetId asset : assets) {
            add(named, asset, relation);
            // They come sorted, and mostly share their policy with the one before.
            if (policy == null || !Arrays.equals(policy.bytes(), 0, PolicyId.SIZE, asset.bytes(), 0, PolicyId.SIZE)) {
                policy = asset.policy();
                add(named, policy, relation);
            }
        }
    }

    private static void add(Map<Bytes, Integer> named, @Nullable Bytes key, Relation relation) {
        if (key != null) {
            named.merge(key, relation.bit(), (a, b) -> a | b);
        }
    }
}
