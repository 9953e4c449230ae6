package dev.kedge.store.decoded;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Registration;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A transaction with all that can be worked out without the database, so that it happens off the writer's thread.
 *
 * @param named without the owners of its inputs, which are not known yet
 * @param referenceScripts the hashes of those in the outputs that it creates, each once
 */
public record DecodedTx(
        Transaction tx,
        NamedKeys named,
        Set<AssetId> described,
        List<Delegation> delegations,
        List<Registration> registrations,
        List<Hash> datums,
        List<Hash> redeemerDatums,
        List<Credential> scripts,
        List<Credential> referenceScripts,
        List<Credential> proposalPayees) {
    private static final long TX_BYTES = 700;
    private static final long KEY_BYTES = 450;
    private static final long OUTPUT_BYTES = 300;
    private static final long ENTRY_BYTES = 180;
    private static final long KEYS_TO_AN_OUTPUT = 3;

    public static DecodedTx of(Transaction tx) {
        return of(tx, MatchedKeys.EVERYTHING);
    }

    /** Decodes it for an index of these keys, which has no rows for the addresses of strangers' outputs. */
    public static DecodedTx of(Transaction tx, MatchedKeys keys) {
        Map<Bytes, Integer> named = new HashMap<>(32);
        for (Output output : tx.produces()) {
            if (keys.matches(output)) {
                address(named, output.address(), Relation.OUTPUT);
            }
            // The ledger keeps value, so every asset in the inputs is in the outputs or the mint too.
            assets(named, output.assets().keySet(), Relation.OUTPUT);
        }
        tx.unusedOutputs().stream()
                .filter(keys::matches)
                .forEach(output -> address(named, output.address(), Relation.UNUSED_OUTPUT));
        assets(named, tx.mints().keySet(), Relation.MINT);
        tx.mentions().forEach(mention -> add(named, mention.credential(), mention.relation()));
        // A reward address is first seen like any other, but its history is that of its credential.
        tx.addresses().stream().filter(keys::covers).forEach(address -> named.putIfAbsent(address, 0));
        return new DecodedTx(
                tx,
                new NamedKeys(named),
                tx.nftEntries().keySet(),
                tx.delegations(),
                tx.registrations(),
                List.copyOf(tx.datums().keySet()),
                tx.redeemers().stream()
                        .map(redeemer -> Hash.of(redeemer.data()))
                        .toList(),
                tx.scriptHashes(),
                referenceScripts(tx),
                tx.proposalPayees());
    }

    /**
     * An estimate of the heap that it takes until its batch is committed, its rows included. Its size says little of that:
     * three bytes can name an asset.
     */
    public long heapBytes() {
        return heapBytes(tx, named.size())
                + ENTRY_BYTES
                        * (described.size()
                                + delegations.size()
                                + datums.size()
                                + redeemerDatums.size()
                                + scripts.size()
                                + proposalPayees.size());
    }

    /** Estimates {@link #heapBytes()} for a transaction that is not decoded yet. */
    static long heapBytesOf(Transaction tx) {
        return heapBytes(
                tx,
                KEYS_TO_AN_OUTPUT * tx.outputs().size()
                        + assetsIn(tx)
                        + tx.witnesses().size());
    }

    private static long heapBytes(Transaction tx, long keys) {
        int outputs = tx.outputs().size()
                + tx.inputs().size()
                + tx.collateral().size()
                + tx.references().size();
        long entries = assetsIn(tx)
                + tx.witnesses().size()
                + tx.requiredSigners().size()
                + tx.metadata().byLabel().size()
                + tx.votes().size()
                + tx.withdrawals().size()
                + tx.rareFields().byKey().size();
        for (Certificate certificate : tx.certificates()) {
            entries += 2 + certificate.mentions().size();
        }
        return TX_BYTES + 2L * tx.cbor().length + KEY_BYTES * keys + OUTPUT_BYTES * outputs + ENTRY_BYTES * entries;
    }

    private static long assetsIn(Transaction tx) {
        Output returned = tx.collateralReturn();
        long assets = tx.declaredMint().size()
                + (returned == null ? 0L : returned.assets().size());
        for (Output output : tx.outputs()) {
            assets += output.assets().size();
        }
        return assets;
    }

    private static List<Credential> referenceScripts(Transaction tx) {
        Set<Credential> hashes = new LinkedHashSet<>();
        tx.produces().forEach(output -> output.referenceScript().ifPresent(script -> hashes.add(script.hash())));
        return List.copyOf(hashes);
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
