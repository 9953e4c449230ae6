/** The rewards for staking, in the ledger's exact fractions. Start at {@link RewardUpdate}. */
@NullMarked
package dev.kedge.ledger.rewards;

import org.jspecify.annotations.NullMarked;
