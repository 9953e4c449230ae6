package dev.kedge.store.holdings;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Output;
import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.keys.KeyTable;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.scripts.ScriptOutputIndex;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.ShortKey;
import dev.kedge.store.transactions.StoredCbor;
import java.sql.Connection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The contents of some stored outputs, with the ids and first appearances that the holding tables name their addresses and assets by. */
final class HeldOutputs {
    private static final int DECODED_AT_ONCE = 500;

    /** @param part see {@link HoldingTable#part} */
    record Key(long id, long policyId, byte[] part) {}

    private final Set<Long> creatorsOfScripts;
    private final Map<StoredOutput, Output> contents = new HashMap<>();
    private final Map<Bytes, Key> keys = new HashMap<>();

    HeldOutputs(Connection connection, List<StoredOutput> outputs) {
        creatorsOfScripts = ScriptOutputIndex.inSlots(
                connection,
                outputs.stream()
                        .map(output -> Position.slot(output.position()))
                        .distinct()
                        .toList());
        List<StoredOutput> wanted =
                outputs.stream().filter(this::mayHaveRows).distinct().toList();
        for (int from = 0; from < wanted.size(); from += DECODED_AT_ONCE) {
            List<StoredOutput> some = wanted.subList(from, Math.min(wanted.size(), from + DECODED_AT_ONCE));
            Iterator<byte[]> bytes = StoredCbor.outputs(connection, some).iterator();
            some.forEach(stored -> contents.put(stored, Output.decode(stored.index(), Span.of(bytes.next()))));
        }
        Set<Bytes> named = new HashSet<>();
        for (Output output : contents.values()) {
            named.add(output.address());
            output.assets().keySet().stream().filter(named::add).forEach(asset -> named.add(asset.policy()));
        }
        Map<Bytes, KeyTable.Entry> entries = KeyTable.entries(connection, named);
        entries.forEach((key, entry) -> {
            long policyId = key instanceof AssetId asset
                    ? requireNonNull(entries.get(asset.policy())).id()
                    : KeyIds.NONE;
            keys.put(key, new Key(entry.id(), policyId, HoldingTable.part(entry.position(), entry.rank())));
        });
    }

    /** Only these outputs are decoded, and only they can have rows in holding_output. */
    boolean mayHaveRows(StoredOutput output) {
        return output.hasAssets() || creatorsOfScripts.contains(output.position());
    }

    Output output(StoredOutput stored) {
        return requireNonNull(contents.get(stored));
    }

    Key key(Bytes assetOrAddress) {
        return requireNonNull(keys.get(assetOrAddress));
    }

    /** Adds an unspent output's rows of holding_output: one for each asset, each policy and the reference script that it holds. */
    void list(StoredOutput stored, CopyRows rows) {
        Output output = output(stored);
        Set<Long> listedUnder = new LinkedHashSet<>();
        for (AssetId asset : output.assets().keySet()) {
            Key key = key(asset);
            listedUnder.add(key.id());
            listedUnder.add(key.policyId());
        }
        output.referenceScript().ifPresent(script -> listedUnder.add(ShortKey.ofHeld(script.hash())));
        for (long key : listedUnder) {
            rows.row()
                    .bigint(key)
                    .bigint(Lifetime.CURRENT)
                    .bigint(stored.position())
                    .nothing()
                    .integer(stored.index())
                    .integer(stored.cborStart())
                    .integer(stored.cborLength())
                    .numeric(stored.lovelace())
                    .bigint(stored.addressId())
                    .id(stored.paymentId())
                    .id(stored.stakeId());
        }
    }
}
