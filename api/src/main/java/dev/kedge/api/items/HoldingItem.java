package dev.kedge.api.items;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.AssetLabel;
import dev.kedge.store.holdings.HoldingRow;
import dev.kedge.store.read.PageBytes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

@Doc("How much of one asset one address holds.")
public record HoldingItem(
        String address,
        String policy,
        @Doc("In hex.") String name,

        @Doc("The name without its CIP-67 label, if that is printable UTF-8.") @Nullable
        String title,

        @Doc("CIP-14.") String fingerprint,
        @Doc("Never zero.") @Quantity String quantity) {

    /** Renders the rows, and stops early where they fill a page. */
    public static List<HoldingItem> of(List<HoldingRow> rows) {
        // Rows repeat their assets or their addresses, and spelling those is most of a page's work.
        Map<Address, String> addresses = new HashMap<>();
        Map<AssetId, String> fingerprints = new HashMap<>();
        return PageBytes.first(rows, row -> row.address().bytes().length).stream()
                .map(row -> new HoldingItem(
                        addresses.computeIfAbsent(row.address(), Address::toString),
                        row.asset().policy().hex(),
                        row.asset().nameHex(),
                        AssetLabel.without(row.asset()).text(),
                        fingerprints.computeIfAbsent(
                                row.asset(), asset -> asset.fingerprint().toString()),
                        row.quantity().toString()))
                .toList();
    }
}
