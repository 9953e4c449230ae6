package dev.kedge.simulator.chain;

import java.util.List;

/** What a transaction did to the coins: for a failed one, what happened to its collateral. */
record Effect(List<Coin> consumed, List<Coin> created) {}
