/** The rules of delegation and of reward accounts. Start at {@link DelegationState}. */
package dev.kedge.ledger.staking;
