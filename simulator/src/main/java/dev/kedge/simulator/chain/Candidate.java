package dev.kedge.simulator.chain;

import dev.kedge.simulator.forge.ForgedTx;
import java.util.List;

/**
 * A transaction, with what a block must offer to take it.
 *
 * @param needs its inputs, collateral and reference inputs
 * @param ttl the first slot that is too late
 */
record Candidate(ForgedTx tx, Effect effect, List<Coin> needs, Facts facts, long validFrom, long ttl) {}
