/** Conway's rules for DReps, proposals and their votes. Start at {@link Ratification} and {@link Enactment}. */
@NullMarked
package dev.kedge.ledger.governance;

import org.jspecify.annotations.NullMarked;
