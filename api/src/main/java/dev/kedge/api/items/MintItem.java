package dev.kedge.api.items;

import dev.kedge.store.mints.MintRow;
import dev.kedge.store.read.Snapshot;
import java.util.List;

@Doc("One asset minted or burnt by one transaction.")
public record MintItem(
        String tx,
        BlockReference block,
        String policy,
        @Doc("In hex.") String name,
        @Doc("Negative for a burn.") @Quantity String quantity) {
    public static List<MintItem> of(Snapshot snapshot, List<MintRow> rows) {
        return TxLocation.withEach(
                snapshot,
                rows,
                (row, minted) -> new MintItem(
                        minted.tx(),
                        minted.block(),
                        row.asset().policy().hex(),
                        row.asset().nameHex(),
                        row.quantity().toString()));
    }
}
