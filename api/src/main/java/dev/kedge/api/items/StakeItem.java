package dev.kedge.api.items;

import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.store.ledger.StakeRow;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import org.jspecify.annotations.Nullable;

@Doc("An account's stake in one epoch.")
public record StakeItem(
        @Doc("In which it is active.") long epoch,
        @Doc("A stake address.") String account,
        @Doc("Null if the access rules hide it.") @Nullable String pool,

        @Doc("In its outputs and as rewards. Never zero.") @Quantity
        String lovelace,

        @Doc("The block that began the epoch before, which fixed it.")
        BlockReference block) {
    public static List<StakeItem> of(Snapshot snapshot, List<StakeRow> rows) {
        return RowBlocks.withEach(
                snapshot,
                rows,
                (row, block) -> new StakeItem(
                        row.epoch(),
                        Spellings.stakeAddress(snapshot, row.account()),
                        Spellings.of(Spellings.unlessConcealed(snapshot, row.pool()), CredentialSpelling.Role.POOL),
                        Long.toString(row.lovelace()),
                        block));
    }
}
