package dev.kedge.api.items;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.AssetLabel;
import dev.kedge.cardano.asset.Fingerprint;
import dev.kedge.store.holdings.HoldingRow;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.read.PageBytes;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.search.TokenSources;
import java.util.ArrayList;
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
        @Doc("Never zero.") @Quantity String quantity,
        @JsonUnwrapped AssetItem.@Nullable Described described) {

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
                        row.quantity().toString(),
                        null))
                .toList();
    }

    /** Renders the rows with their tokens, and stops early where they fill a page. */
    public static List<HoldingItem> described(
            Snapshot snapshot, List<HoldingRow> rows, TokenSources sources, TokenRegistry registry) {
        List<HoldingItem> plain = of(rows);
        List<HoldingItem> items = new ArrayList<>();
        PageBytes page = new PageBytes();
        while (items.size() < plain.size() && !page.isFull()) {
            List<HoldingRow> some =
                    rows.subList(items.size(), Math.min(plain.size(), items.size() + AssetItem.DESCRIBED_AT_ONCE));
            List<Fingerprint> known = some.stream()
                    .map(HoldingRow::asset)
                    .distinct()
                    .filter(snapshot.coverage().keys()::covers)
                    .map(AssetId::fingerprint)
                    .toList();
            Map<AssetId, TokenView> tokens = TokenView.of(sources, registry, AssetRow.find(snapshot, known));
            for (int i = 0; i < some.size() && !page.isFull(); i++) {
                TokenView token = tokens.get(some.get(i).asset());
                items.add(plain.get(items.size()).with(token));
                page.add(token == null ? 0 : token.bytes());
            }
        }
        return items;
    }

    private HoldingItem with(@Nullable TokenView token) {
        return new HoldingItem(address, policy, name, title, fingerprint, quantity, new AssetItem.Described(token));
    }
}
