package dev.kedge.simulator.chain;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

/** Mints and burns. */
final class Minting {
    private static final int TOKENS_PER_POLICY = 17;
    /** Above 2^53, where a double rounds, and far enough below 2^64 for outputs to merge. */
    private static final long LARGEST_MINT = 20_000_000_000_000_000L;

    private static final List<byte[]> ODD_NAMES = List.of(
            new byte[0],
            HexFormat.of().parseHex("dada"),
            "nul\0name".getBytes(UTF_8),
            "<b>Bold</b> & \"quoted\"".getBytes(UTF_8),
            "<img src=x onerror=alert(1)>".getBytes(UTF_8),
            "Ankare ⚓ 錨".getBytes(UTF_8),
            HexFormat.of().parseHex("ff".repeat(AssetId.MAX_NAME_SIZE)));

    private final Dice dice;
    private final List<Policy> policies;
    private final Map<PolicyId, Policy> byId = new HashMap<>();
    private final Map<PolicyId, Long> lastSerial = new HashMap<>();

    Minting(Dice dice, Population population) {
        this.dice = dice;
        policies = population.policies;
        policies.forEach(policy -> byId.put(policy.id(), policy));
    }

    void addTo(Draft draft) {
        if (!draft.spareAssets.isEmpty() && dice.has(Feature.BURN)) {
            burn(draft);
        }
        if (dice.has(Feature.MINT)) {
            Policy policy = dice.popular(policies);
            if (policy.fungible()) {
                mintTokens(draft, policy);
            } else {
                mintNfts(draft, policy);
            }
        }
    }

    private void burn(Draft draft) {
        Map.Entry<AssetId, BigInteger> held = dice.any(List.copyOf(draft.spareAssets.entrySet()));
        long most = held.getValue().min(BigInteger.valueOf(LARGEST_MINT)).longValueExact();
        long quantity = dice.chance(0.5) ? most : dice.between(1, most);
        Policy policy = byId.get(held.getKey().policy());
        // The airdrops' policies never burn.
        if (policy != null) {
            draft.mint(policy, held.getKey(), BigInteger.valueOf(-quantity));
        }
    }

    private void mintTokens(Draft draft, Policy policy) {
        AssetId asset = numbered(policy, 1 + dice.below(dice.small() ? 2 : TOKENS_PER_POLICY));
        long usual = dice.small() ? 100L * (1 + dice.below(3)) : dice.magnitude(100, 1_000_000_000_000L);
        if (!draft.mints(asset)) {
            draft.mint(
                    policy,
                    asset,
                    BigInteger.valueOf(dice.chance(0.02) ? dice.between(LARGEST_MINT / 2, LARGEST_MINT) : usual));
        }
    }

    private void mintNfts(Draft draft, Policy policy) {
        List<AssetId> minted = new ArrayList<>();
        for (int left = Math.min(12, dice.count(dice.small() ? 0.4 : 1.5)); left >= 0; left--) {
            AssetId asset = dice.has(Feature.ODD_NAME)
                    ? AssetId.of(policy.id(), dice.any(ODD_NAMES))
                    : numbered(policy, serial(policy));
            if (!draft.mints(asset)) {
                draft.mint(policy, asset, BigInteger.ONE);
                minted.add(asset);
            }
        }
        if (!minted.isEmpty() && dice.chance(0.9)) {
            draft.labels.put(Cip25.LABEL, Cip25.describe(policy, minted, dice));
        }
    }

    private long serial(Policy policy) {
        long last = lastSerial.getOrDefault(policy.id(), 0L);
        boolean soldOut = dice.small() && last == 5;
        return last > 0 && (soldOut || dice.has(Feature.REMINT))
                ? dice.between(1, last)
                : lastSerial.merge(policy.id(), 1L, Long::sum);
    }

    private static AssetId numbered(Policy policy, long number) {
        return AssetId.of(policy.id(), (policy.name() + number).getBytes(UTF_8));
    }
}
