package dev.kedge.store.contracts;

import dev.kedge.cardano.address.Credential;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.ShortKey;
import dev.kedge.store.transactions.Touch;
import java.util.List;

/** Finds the transactions of a projected-NFT contract by their owner. */
public final class ProjectedNftSearch {
    private static final OrderedIndex BY_OWNER =
            OrderedIndex.of("projected_nft", null, "").by("owner_key");

    private ProjectedNftSearch() {}

    /** A superset of those with an event of this owner's, who is spelt as in {@link ShortKey#ofOwner}. */
    public static RowSource<Touch> of(Snapshot snapshot, Credential contract, String owner) {
        return snapshot.coverage()
                .refusingTraces(Touch.listedIn(snapshot, BY_OWNER.lanes(List.of(ShortKey.ofOwner(contract, owner)))));
    }
}
