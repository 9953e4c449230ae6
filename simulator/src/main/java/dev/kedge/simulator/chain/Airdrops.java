package dev.kedge.simulator.chain;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.cbor.CborWriter;
import java.math.BigInteger;
import java.util.List;

/** Mints in one transaction the mix of tokens and NFTs that a real wallet gathers over years. */
final class Airdrops {
    private static final int POLICIES = 8000;
    private static final int NFTS_PER_COLLECTION = 100_000;
    private static final int ANY_OF = 2;
    private static final int VALID_FROM = 4;

    private final Dice dice;
    /** This key can mint under every policy, so that one signature does for all. */
    private final Key minter;

    Airdrops(Dice dice) {
        this.dice = dice;
        minter = Key.random(dice);
    }

    void mintTokens(Draft draft, int count) {
        for (int left = count; left > 0; left--) {
            mint(draft, policy(dice.magnitude(1, POLICIES / 10), true));
        }
    }

    void mintBundle(Draft draft, int count) {
        for (int left = count; left > 0; ) {
            Policy policy = policy(dice.magnitude(1, POLICIES), dice.chance(0.76));
            for (int ofPolicy = policy.fungible() ? 1 : Math.min(left, 1 + dice.count(2.2)); ofPolicy > 0; ofPolicy--) {
                left -= mint(draft, policy) ? 1 : 0;
            }
        }
    }

    /** False if the transaction mints that asset already. */
    private boolean mint(Draft draft, Policy policy) {
        AssetId asset =
                AssetId.of(policy.id(), policy.fungible() ? policy.name().getBytes(UTF_8) : nftName(policy));
        if (draft.mints(asset)) {
            return false;
        }
        draft.mint(policy, asset, BigInteger.valueOf(policy.fungible() ? dice.magnitude(1, 1_000_000_000_000L) : 1));
        return true;
    }

    private byte[] nftName(Policy policy) {
        return dice.chance(0.1)
                ? dice.bytes(AssetId.MAX_NAME_SIZE)
                : (policy.name() + dice.below(NFTS_PER_COLLECTION)).getBytes(UTF_8);
    }

    private Policy policy(long rank, boolean fungible) {
        long number = 2 * rank + (fungible ? 0 : 1);
        byte[] cbor = new CborWriter()
                .array(2)
                .number(ANY_OF)
                .array(2)
                .raw(minter.credential().cbor())
                .array(2)
                .number(VALID_FROM)
                .number(Integer.MAX_VALUE + number)
                .toBytes();
        NativeScript script = new NativeScript(cbor, Signer.scriptHash(0, cbor), List.of(minter));
        Dice own = dice.of(Dice.Numbered.POLICY, number);
        StringBuilder name = new StringBuilder();
        for (int left = 3 + own.below(fungible ? 7 : 12); left > 0; left--) {
            name.append((char) ((fungible ? 'A' : 'a') + own.below(26)));
        }
        return new Policy(script, new PolicyId(script.credential().hash()), name.toString(), fungible);
    }
}
