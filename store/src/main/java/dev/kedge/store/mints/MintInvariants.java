package dev.kedge.store.mints;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.batch.Recount;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.batch.TreeInvariant;
import dev.kedge.store.decoded.DecodedTx;
import dev.kedge.store.keys.KeyTable;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Fields;
import dev.kedge.store.packed.Leaves;
import dev.kedge.store.packed.Stretch;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.StoredCbor;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What must hold of the mints. The verifier counts each transaction's, so the recount decodes only those that have some. */
public final class MintInvariants {
    static final TreeInvariant TREES = TreeInvariant.of(
            "Each mint is listed, with a tally that follows from the one before", MintInvariants::recount);

    private static final int FETCHED_AT_ONCE = 100;

    private static final String BYTES =
            "SELECT position, " + StoredCbor.COLUMNS + " FROM tx_cbor WHERE position = ANY(?::bigint[])";

    private MintInvariants() {}

    /** By position, how many mints and burns are stored of each transaction that has any. */
    public static Map<Long, Integer> countsIn(Leaves leaves, SlotRange range) {
        Map<Long, Integer> counts = new HashMap<>();
        leaves.forEachPart(
                MintRow.IN_ORDER,
                Stretch.ofSlots(range.first(), range.last()),
                entries -> entries.forEach(entry -> counts.merge(new FieldReader(entry).position(), 1, Integer::sum)));
        return counts;
    }

    private static void recount(Recount recount) {
        Leaves leaves = Leaves.on(recount.connection());
        Map<Long, Map<AssetId, BigInteger>> stored = new HashMap<>();
        recount.forEachPart(
                MintRow.IN_ORDER,
                entries -> entries.stream()
                        .map(MintRow::of)
                        .forEach(mint -> stored.computeIfAbsent(mint.key().position(), first -> new LinkedHashMap<>())
                                .put(mint.asset(), mint.quantity())));
        Sql.of(BYTES, Sql.array(stored.keySet())).forEach(recount.connection(), FETCHED_AT_ONCE, row -> {
            DecodedTx decoded = DecodedTx.of(Transaction.decode(StoredCbor.read(row, 2)));
            stored.remove(row.getLong(1));
            recount(recount, leaves, row.getLong(1), decoded.tx().mints(), decoded);
        });
        // The mints of a pruned transaction can only be taken as they are stored.
        stored.forEach((position, mints) -> recount(recount, leaves, position, mints, null));
    }

    private static void recount(
            Recount recount,
            Leaves leaves,
            long position,
            Map<AssetId, BigInteger> mints,
            @Nullable DecodedTx decoded) {
        Map<AssetId, MintTally> before = MintTally.asOf(leaves, mints.keySet(), position - 1);
        Map<Bytes, Long> policies = KeyTable.ids(
                leaves, mints.keySet().stream().map(AssetId::policy).distinct().toList());
        int rank = 0;
        for (Map.Entry<AssetId, BigInteger> minted : mints.entrySet()) {
            MintRow mint = new MintRow(new RowKey(position, rank++), minted.getKey(), minted.getValue());
            recount.put(MintRow.IN_ORDER, mint.entryAfter(Fields.of()));
            recount.put(
                    MintRow.BY_POLICY,
                    mint.entryAfter(
                            Fields.of(requireNonNull(policies.get(mint.asset().policy())))));
            recount.put(
                    MintTally.TREE,
                    MintTally.after(before.get(mint.asset()), mint, decoded).entry());
        }
    }
}
