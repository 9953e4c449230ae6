package dev.kedge.simulator.chain;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborWriter;
import java.math.BigInteger;
import java.util.List;

/** Writes the metadata of NFTs. */
final class Cip25 {
    static final BigInteger LABEL = BigInteger.valueOf(721);

    private static final List<String> TRAITS =
            List.of("Background", "Body", "Eyes", "Hat", "Clothes", "Weather", "Cargo", "Flag");

    private Cip25() {}

    /** Version 1 writes its keys as text, so a name that is not text needs version 2. */
    static byte[] describe(Policy policy, List<AssetId> assets, Dice dice) {
        boolean asText = dice.chance(0.7) && assets.stream().allMatch(asset -> asset.text() != null);
        CborWriter out = new CborWriter(512).map(2);
        (asText ? out.text(policy.id().hex()) : out.bytes(policy.id())).map(assets.size());
        for (AssetId asset : assets) {
            String text = asset.text();
            entry(
                    asText ? out.text(requireNonNull(text)) : out.bytes(asset.name()),
                    text == null ? policy.name() : text,
                    dice);
        }
        out.text("version");
        return (asText ? out.text("1.0") : out.number(2)).toBytes();
    }

    private static void entry(CborWriter out, String name, Dice dice) {
        out.map(dice.small() ? 2 : 6).text("name").text(name).text("image").text(Words.ipfsLink(dice));
        if (dice.small()) {
            return;
        }
        out.text("mediaType").text("image/png");
        out.text("description").array(2).text(Words.phrase(dice)).text(Words.phrase(dice));
        out.text("files")
                .array(1)
                .map(2)
                .text("src")
                .text(Words.ipfsLink(dice))
                .text("mediaType")
                .text("video/mp4");
        out.text("attributes").map(TRAITS.size());
        TRAITS.forEach(trait -> out.text(trait).text(Words.adjective(dice)));
    }
}
