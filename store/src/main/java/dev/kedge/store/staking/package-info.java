/** Certificates, delegations and withdrawals. Start at {@code Account}. */
@NullMarked
package dev.kedge.store.staking;

import org.jspecify.annotations.NullMarked;
