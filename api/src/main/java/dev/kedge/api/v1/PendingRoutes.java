package dev.kedge.api.v1;

import dev.kedge.api.http.Route;
import dev.kedge.api.items.BlockReference;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.PendingItem;
import dev.kedge.api.items.TransactionItem;
import dev.kedge.api.items.TxLocation;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.Problem;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.pending.PendingSet;
import dev.kedge.store.pending.SentTx;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.TxRow;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The transactions that were sent through this index. It knows of no other mempool. */
final class PendingRoutes {
    private static final Param<Hash> HASH = Filters.transaction("hash", "The transaction's hash.");

    @Doc(
            "The transactions that were sent through this index and are in no block yet, in their order of arrival. They are never more than one answer holds.")
    record PendingList(
            List<PendingItem> items,
            @Doc("The tip, which has none of them.") BlockReference until) {}

    @Doc("What has become of a transaction that was sent through this index.")
    record PendingStatus(
            String hash,

            @Doc(
                    "pending, confirmed or dropped. A fork can make a confirmed one pending again. A dropped one is never offered again.")
            String status,

            @Doc("The block that has it, if it is confirmed.") @Nullable
            BlockReference block,

            @Doc("The blocks after that one.") @Nullable Long confirmations,

            @Doc(
                    "If it is confirmed: false where a Plutus script of it has failed, so that it has paid nothing and lost its collateral.")
            @Nullable
            Boolean valid,

            @Doc("Why it was dropped.") @Nullable String reason,
            BlockReference until) {}

    private PendingRoutes() {}

    static Stream<Route> of(SingleRoutes route) {
        return Stream.concat(
                route
                        .get(
                                "/v1/pending",
                                "The pending transactions, such as those of some addresses",
                                List.of(Filters.ADDRESSES, AddressParts.PART),
                                PendingList.class,
                                PendingRoutes::list)
                        .andByPost()
                        .stream(),
                Stream.of(route.get(
                        "/v1/pending/{hash}",
                        "Whether a submitted transaction is pending, confirmed or dropped",
                        List.of(HASH),
                        PendingStatus.class,
                        PendingRoutes::status)));
    }

    private static PendingList list(Snapshot snapshot, Query query) {
        Owners owners = AddressParts.ofOutputs(query);
        snapshot.coverage().requireOneOf(List.of(query.all(Filters.ADDRESSES)));
        return new PendingList(
                owners == null
                        ? PendingItem.of(new VisibleRows(snapshot).among(PendingSet.outline(snapshot)))
                        : involving(snapshot, owners),
                BlockReference.of(snapshot, snapshot.tip()));
    }

    private static List<PendingItem> involving(Snapshot snapshot, Owners owners) {
        PendingSet pending = PendingSet.of(snapshot, owners);
        return new VisibleRows(snapshot)
                .among(pending.involving(owners)).stream()
                        .map(one -> PendingItem.of(
                                one.sent(), TransactionItem.Change.of(pending.changeBy(one, owners), snapshot.scope())))
                        .toList();
    }

    /** The chain has the last word: a node may have kept a transaction that was dropped here. */
    private static PendingStatus status(Snapshot snapshot, Query query) {
        Hash hash = query.get(HASH).orElseThrow();
        return snapshot.coverage()
                .find(
                        "Transaction " + hash,
                        () -> TxRow.withHash(snapshot, hash)
                                .map(row -> confirmed(snapshot, row))
                                .orElseGet(() -> unconfirmed(snapshot, hash)))
                .orElseThrow(
                        () -> new Problem(
                                Problem.Code.NOT_FOUND,
                                "Transaction " + hash
                                        + " is not on the chain, and was not sent through this index; or it was dropped over k blocks ago."));
    }

    private static Optional<PendingStatus> confirmed(Snapshot snapshot, TxRow found) {
        BlockRef tip = snapshot.tip();
        return new VisibleRows(snapshot)
                .among(List.of(found)).stream()
                        .findFirst()
                        .map(row -> TxLocation.of(snapshot, row))
                        .map(at -> new PendingStatus(
                                at.tx(),
                                "confirmed",
                                at.block(),
                                tip.height() - at.block().height(),
                                found.valid(),
                                null,
                                BlockReference.of(snapshot, tip)));
    }

    private static Optional<PendingStatus> unconfirmed(Snapshot snapshot, Hash hash) {
        return new VisibleRows(snapshot)
                .among(SentTx.find(snapshot, hash).stream().toList()).stream()
                        .findFirst()
                        .map(sent -> new PendingStatus(
                                hash.hex(),
                                sent.reason() == null ? "pending" : "dropped",
                                null,
                                null,
                                null,
                                sent.reason(),
                                BlockReference.of(snapshot, snapshot.tip())));
    }
}
