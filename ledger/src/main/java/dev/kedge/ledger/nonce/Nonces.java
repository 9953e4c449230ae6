package dev.kedge.ledger.nonce;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.network.LedgerGenesis;
import org.jspecify.annotations.Nullable;

/**
 * The randomness of the consensus protocol: the rules UPDN and TICKN, which Praos has kept. Null is the neutral nonce.
 *
 * @param epoch the nonce of the present epoch
 * @param evolving of all blocks so far
 * @param candidate the evolving one, as it was when it stopped counting for the next epoch
 * @param lastParent the hash of the last block's parent
 * @param earlierParent the same, as it was when the present epoch began
 */
public record Nonces(
        Hash epoch,
        Hash evolving,
        Hash candidate,
        @Nullable Hash lastParent,
        @Nullable Hash earlierParent) {
    public static Nonces first(Hash shelleyGenesis) {
        return new Nonces(shelleyGenesis, shelleyGenesis, shelleyGenesis, null, null);
    }

    /**
     * The nonces after a block.
     *
     * @param slotsLeft from the block's slot to the first of the next epoch
     * @param contribution what its header adds
     */
    public Nonces after(LedgerGenesis genesis, Era era, long slotsLeft, @Nullable Hash parent, Hash contribution) {
        Hash evolved = mix(evolving, contribution);
        // The eras before Conway took the shorter window by mistake: see erratum 17.3 of the Shelley ledger's
        // specification.
        long window = era.atLeast(Era.CONWAY) ? genesis.randomnessWindow() : genesis.stabilityWindow();
        return new Nonces(epoch, evolved, slotsLeft > window ? evolved : candidate, parent, earlierParent);
    }

    /** The nonces on entering a later epoch, whose parameters may have extra entropy. A node does this once, however many it skips. */
    public Nonces entering(@Nullable Hash extraEntropy) {
        return new Nonces(
                mix(mix(candidate, earlierParent), extraEntropy), evolving, candidate, lastParent, lastParent);
    }

    private static Hash mix(Hash nonce, @Nullable Hash other) {
        return other == null
                ? nonce
                : new Hash(Blake2b.of(Hash.SIZE)
                        .add(nonce.bytes())
                        .add(other.bytes())
                        .finish());
    }
}
