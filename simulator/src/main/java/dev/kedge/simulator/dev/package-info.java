/**
 * A development chain: the generated chain with a ledger for its users' own transactions. It uses {@code chain},
 * {@code forge} and {@code relay}. Start at {@link DevChain}.
 */
package dev.kedge.simulator.dev;
