package dev.kedge.client;

import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * A stake address, as of a block.
 *
 * @param credential its CBOR in hex
 * @param registered null where an index that starts mid-chain has seen nothing that tells
 * @param drep a CIP-129 id, {@code abstain} or {@code no_confidence}
 * @param lovelace in the unspent outputs whose stake part it is
 * @param rewards what it can withdraw; null if the server has neither a ledger nor a node to ask
 * @param complete false on an index that starts mid-chain
 */
public record Account(
        String stakeAddress,
        String credential,
        @Nullable Boolean registered,
        @Nullable String pool,
        @Nullable String drep,
        BigInteger lovelace,
        @Nullable BigInteger rewards,
        boolean complete,
        BlockReference until) {}
