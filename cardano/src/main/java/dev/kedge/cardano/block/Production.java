package dev.kedge.cardano.block;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import org.jspecify.annotations.Nullable;

/**
 * Who made a block, as its header tells. Byron has no VRF key and no operational certificate.
 *
 * @param issuer a pool's id, or the hash of a genesis key's delegate; in Byron, the start of the hash of the genesis key itself
 * @param operationalKey the KES key of its operational certificate, whose number is the counter
 * @param bodySize in bytes; in Byron, the whole block's
 * @param nonce what the block adds to the next epoch's nonce; null in Byron, and where it is not stored
 */
public record Production(
        Credential issuer,
        byte @Nullable [] vrfKey,
        byte @Nullable [] operationalKey,
        long counter,
        long bodySize,
        @Nullable Hash nonce) {}
