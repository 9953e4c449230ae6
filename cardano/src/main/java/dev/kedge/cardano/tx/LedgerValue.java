package dev.kedge.cardano.tx;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Major;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** Lovelace and assets, of either sign. No asset's quantity is zero. */
public record LedgerValue(BigInteger lovelace, SortedMap<AssetId, BigInteger> assets) {
    public static LedgerValue of(BigInteger lovelace) {
        return new LedgerValue(lovelace, OutputReader.NO_ASSETS);
    }

    public static LedgerValue of(Output output) {
        return new LedgerValue(output.lovelace(), output.assets());
    }

    /** {@code lovelace} or {@code [lovelace, assets]}. */
    public static LedgerValue read(CborReader in) {
        if (in.peek() != Major.ARRAY) {
            return of(in.integer());
        }
        CborReader.Items parts = in.array();
        LedgerValue value = new LedgerValue(parts.item().integer(), OutputReader.assets(parts.item()));
        parts.finish();
        return value;
    }

    public CborWriter write(CborWriter out) {
        return assets.isEmpty()
                ? out.number(lovelace)
                : writeAssets(assets, out.array(2).number(lovelace));
    }

    /** Writes the map of a value or a mint. */
    public static CborWriter writeAssets(SortedMap<AssetId, BigInteger> assets, CborWriter out) {
        Map<PolicyId, List<AssetId>> byPolicy = assets.keySet().stream()
                .collect(Collectors.groupingBy(AssetId::policy, TreeMap::new, Collectors.toList()));
        out.map(byPolicy.size());
        byPolicy.forEach((policy, ofPolicy) -> {
            out.bytes(policy).map(ofPolicy.size());
            ofPolicy.forEach(asset -> out.bytes(asset.name()).number(requireNonNull(assets.get(asset))));
        });
        return out;
    }

    public LedgerValue plus(LedgerValue other) {
        return combine(other, UnaryOperator.identity());
    }

    public LedgerValue minus(LedgerValue other) {
        return combine(other, BigInteger::negate);
    }

    private LedgerValue combine(LedgerValue other, UnaryOperator<BigInteger> sign) {
        SortedMap<AssetId, BigInteger> sum = new TreeMap<>(assets);
        other.assets.forEach((asset, quantity) -> sum.merge(asset, sign.apply(quantity), BigInteger::add));
        sum.values().removeIf(quantity -> quantity.signum() == 0);
        return new LedgerValue(lovelace.add(sign.apply(other.lovelace)), sum);
    }
}
