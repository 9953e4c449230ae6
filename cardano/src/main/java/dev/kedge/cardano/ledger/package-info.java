/**
 * The few rules of the ledger that an answer depends on, its rules for scripts, and its parameters. It uses {@code tx} and
 * {@code network}. Start at {@link DelegationState}, {@link ScriptFaults} or {@link ProtocolParameters}.
 */
package dev.kedge.cardano.ledger;
