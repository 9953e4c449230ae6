/** The ledger's state in memory, and the changes to it, each of which can be undone. Start at {@link LedgerState} and {@link Change}. */
@NullMarked
package dev.kedge.ledger.state;

import org.jspecify.annotations.NullMarked;
