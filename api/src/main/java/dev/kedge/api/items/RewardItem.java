package dev.kedge.api.items;

import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.store.ledger.RewardRow;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import org.jspecify.annotations.Nullable;

@Doc("A payment to an account.")
public record RewardItem(
        @Doc("In which it was earned.") long epoch,
        @Doc("A stake address.") String account,

        @Doc("member, leader, refund, treasury or reserves.")
        String type,

        @Doc("Null if it does not come from a pool, or the access rules hide that.") @Nullable
        String pool,

        @Doc("Never zero.") @Quantity String lovelace,
        @Doc("The block from which it could be spent.") BlockReference block) {
    public static List<RewardItem> of(Snapshot snapshot, List<RewardRow> rows) {
        return RowBlocks.withEach(
                snapshot,
                rows,
                (row, block) -> new RewardItem(
                        row.epoch(),
                        Spellings.stakeAddress(snapshot, row.account()),
                        row.type().toString(),
                        Spellings.of(Spellings.unlessConcealed(snapshot, row.pool()), CredentialSpelling.Role.POOL),
                        Long.toString(row.lovelace()),
                        block));
    }
}
