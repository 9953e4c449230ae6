package dev.kedge.store.search;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.AssetLabel;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.history.History;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.mints.MintRow;
import dev.kedge.store.mints.Nfts;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.read.Visibility;
import dev.kedge.store.scripts.DatumRow;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxBytes;
import dev.kedge.store.transactions.TxPositions;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Finds what describes tokens as of a block: the datum of the reference token (CIP-68), and the entry in a mint (CIP-25). */
public final class TokenSources {

    private final Snapshot snapshot;
    private final BlockRef until;
    private final Visibility<AssetRow> visibility;
    private long lastSlotRead = Point.GENESIS_SLOT;

    /** A reference token that the visibility hides describes nothing. */
    public TokenSources(Snapshot snapshot, BlockRef until, Visibility<AssetRow> visibility) {
        this.snapshot = snapshot;
        this.until = until;
        this.visibility = visibility;
    }

    /** Looks up an asset's reference token with the request's next round trip, which may be the one that finds the asset. */
    public static void expectReference(Snapshot snapshot, AssetId asset) {
        AssetLabel.referenceToken(asset).ifPresent(reference -> AssetRow.expect(snapshot, reference));
    }

    /** The datum of each asset's reference token, where that has one. It is empty where a matched index lacks the datum or the reference token. */
    public Map<AssetId, Optional<Span>> referenceDatums(List<AssetRow> assets) {
        return referenceDatums(assets, false);
    }

    /** Works as {@link #referenceDatums(List)} does, but a reference token that is burnt or lies with no datum has the last one that it had. */
    public Map<AssetId, Optional<Span>> lastReferenceDatums(List<AssetRow> assets) {
        return referenceDatums(assets, true);
    }

    private Map<AssetId, Optional<Span>> referenceDatums(List<AssetRow> assets, boolean orEarlier) {
        List<Fingerprint> wanted = assets.stream()
                .flatMap(row -> AssetLabel.referenceToken(row.asset()).stream())
                .filter(snapshot.coverage().keys()::covers)
                .map(AssetId::fingerprint)
                .distinct()
                .toList();
        List<AssetRow> references = visibility.visible(snapshot, AssetRow.find(snapshot, wanted));
        if (references.size() == 1) {
            // One that has never moved has its datum in its first transaction.
            TxBytes.expect(snapshot, List.of(references.get(0).key().position()));
        }
        Map<Long, Long> lastMoves = History.lastOfEach(
                snapshot, references.stream().map(AssetRow::id).toList(), until);
        Map<Long, List<AssetRow>> byMove = references.stream()
                .filter(row -> lastMoves.containsKey(row.id()))
                .collect(Collectors.groupingBy(
                        row -> requireNonNull(lastMoves.get(row.id())), TreeMap::new, Collectors.toList()));
        if (!orEarlier && byMove.keySet().stream().map(Position::slot).anyMatch(snapshot.coverage()::isPruned)) {
            // A pruned transaction has left no output, so its token was burnt, and describes nothing.
            byMove.keySet()
                    .retainAll(TxPositions.hashesAt(snapshot, byMove.keySet()).keySet());
        }
        Iterator<Transaction> moves = TxBytes.at(snapshot, List.copyOf(byMove.keySet()));
        Map<AssetId, Optional<Span>> byReference = new HashMap<>();
        byMove.forEach((position, moved) -> {
            lastSlotRead = Math.max(lastSlotRead, Position.slot(position));
            Transaction tx = moves.next();
            for (AssetRow reference : moved) {
                addDatum(reference.asset(), tx, byReference);
                if (orEarlier && !isInAConcealedOutput(reference.asset(), tx)) {
                    addEarlierDatum(reference, position, byReference);
                }
            }
        });
        Map<AssetId, Optional<Span>> datums = new HashMap<>();
        assets.forEach(row -> AssetLabel.referenceToken(row.asset())
                .map(reference -> snapshot.coverage().keys().covers(reference)
                        ? byReference.get(reference)
                        : Optional.<Span>empty())
                .ifPresent(datum -> datums.put(row.asset(), datum)));
        return datums;
    }

    public Map<AssetId, Span> mintEntries(List<AssetRow> assets) {
        return Nfts.entries(snapshot, assets, until);
    }

    /** The slot of the last block that changed these assets' supply or entries, or a datum that has been asked for. */
    public long lastChange(List<AssetRow> assets) {
        return Math.max(lastSlotRead, MintRow.lastSlot(snapshot, assets, until));
    }

    private boolean isInAConcealedOutput(AssetId reference, Transaction tx) {
        return tx.produces().stream()
                .anyMatch(output -> output.assets().containsKey(reference)
                        && snapshot.scope().conceals(output.address()));
    }

    private void addEarlierDatum(AssetRow reference, long lastMove, Map<AssetId, Optional<Span>> datums) {
        RangeScan<Touch> earlier = new RangeScan<>(
                History.of(snapshot, List.of(reference.id())),
                Range.ALL.past(new RowKey(lastMove, 0), Direction.DESCENDING),
                Direction.DESCENDING);
        while (!datums.containsKey(reference.asset()) && earlier.hasMore()) {
            for (Touch move : earlier.read(1)) {
                Transaction tx =
                        TxBytes.at(snapshot, List.of(move.key().position())).next();
                if (isInAConcealedOutput(reference.asset(), tx)) {
                    return;
                }
                addDatum(reference.asset(), tx, datums);
            }
        }
    }

    private void addDatum(AssetId reference, Transaction lastMove, Map<AssetId, Optional<Span>> datums) {
        Output holder = lastMove.produces().stream()
                .filter(output -> output.assets().containsKey(reference))
                .reduce((earlier, later) -> later)
                .orElse(null);
        Hash hash = holder == null || snapshot.scope().conceals(holder.address()) ? null : holder.datumHash();
        if (hash == null) {
            return;
        }
        Span spelledOut = requireNonNull(holder).datum() != null
                ? holder.datum()
                : lastMove.datums().get(hash);
        if (spelledOut != null) {
            // A copy, so that the rest of the transaction can be freed.
            datums.put(reference, Optional.of(Span.of(spelledOut.copy())));
        } else {
            if (!snapshot.coverage().hasEverySubject()) {
                datums.put(reference, Optional.empty());
            }
            DatumRow.find(snapshot, hash, until).ifPresent(row -> {
                lastSlotRead = Math.max(lastSlotRead, row.key().slot());
                datums.put(reference, Optional.of(Span.of(row.cbor().copy())));
            });
        }
    }
}
