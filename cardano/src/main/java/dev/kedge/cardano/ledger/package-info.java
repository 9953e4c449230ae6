/**
 * The few rules of the ledger that an answer depends on, and its parameters. It uses {@code tx} and {@code network}.
 * Start at {@link DelegationState} or {@link ProtocolParameters}.
 */
package dev.kedge.cardano.ledger;
