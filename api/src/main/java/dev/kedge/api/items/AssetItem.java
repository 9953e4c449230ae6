package dev.kedge.api.items;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.AssetLabel;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.mints.MintTally;
import dev.kedge.store.read.PageBytes;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.search.TokenSources;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

@Doc("A native asset.")
public record AssetItem(
        String policy,
        @Doc("In hex.") String name,

        @Doc("The name, if it is printable UTF-8.") @Nullable
        String text,

        @Doc("The CIP-67 label that the name starts with, such as 222 for an NFT.") @Nullable
        Integer label,

        @Doc("The name without its label, if that is printable UTF-8.") @Nullable
        String title,

        @Doc("CIP-14.") String fingerprint,
        TxLocation firstSeen,
        @JsonUnwrapped @Nullable Supply supplied,
        @JsonUnwrapped @Nullable Described described) {
    static final int DESCRIBED_AT_ONCE = 50;

    /** What {@code include=supply} adds. */
    public record Supply(
            @Doc("All mints less all burns. Null on an index that starts mid-chain, which cannot know.")
            @Nullable
            @Quantity
            String supply) {}

    /** What {@code include=token} adds. */
    public record Described(
            @Doc(
                    "From its reference token's datum (CIP-68), or else from its latest mint with an entry (CIP-25), or else from the registry. Null also where a matched index lacks the asset or that datum.")
            @Nullable
            TokenView token) {}

    /** Renders assets, with their supply as of a block if one is given. */
    public static List<AssetItem> of(Snapshot snapshot, List<AssetRow> rows, @Nullable BlockRef supplyAsOf) {
        TxLocation.expect(snapshot, rows);
        Function<AssetRow, @Nullable Supply> supplies =
                supplyAsOf == null ? row -> null : supplies(snapshot, rows, supplyAsOf);
        return TxLocation.withEach(
                snapshot,
                rows,
                (row, firstSeen) -> new AssetItem(
                        row.asset().policy().hex(),
                        row.asset().nameHex(),
                        row.asset().text(),
                        AssetLabel.of(row.asset()),
                        AssetLabel.without(row.asset()).text(),
                        row.asset().fingerprint().toString(),
                        firstSeen,
                        supplies.apply(row),
                        null));
    }

    /** Renders assets with their tokens. It stops early where they fill a page. */
    public static List<AssetItem> described(
            Snapshot snapshot,
            List<AssetRow> rows,
            @Nullable BlockRef supplyAsOf,
            TokenSources sources,
            TokenRegistry registry) {
        List<AssetItem> items = new ArrayList<>();
        PageBytes page = new PageBytes();
        while (items.size() < rows.size() && !page.isFull()) {
            List<AssetRow> some = rows.subList(items.size(), Math.min(rows.size(), items.size() + DESCRIBED_AT_ONCE));
            Map<AssetId, TokenView> tokens = TokenView.of(sources, registry, some);
            List<AssetItem> plain = of(snapshot, some, supplyAsOf);
            for (int i = 0; i < some.size() && !page.isFull(); i++) {
                TokenView token = tokens.get(some.get(i).asset());
                items.add(plain.get(i).with(token));
                page.add(token == null ? 0 : token.bytes());
            }
        }
        return items;
    }

    private AssetItem with(@Nullable TokenView token) {
        return new AssetItem(policy, name, text, label, title, fingerprint, firstSeen, supplied, new Described(token));
    }

    private static Function<AssetRow, @Nullable Supply> supplies(
            Snapshot snapshot, List<AssetRow> rows, BlockRef asOf) {
        if (!snapshot.coverage().hasWholePast()) {
            return row -> new Supply(null);
        }
        Map<AssetId, MintTally> tallies = MintTally.asOf(snapshot, rows, asOf);
        return row -> {
            MintTally tally = tallies.get(row.asset());
            return new Supply(tally == null ? "0" : tally.supply().toString());
        };
    }
}
