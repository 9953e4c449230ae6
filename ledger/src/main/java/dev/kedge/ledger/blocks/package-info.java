/** Applies blocks to the ledger's state. Start at {@link Ledger}. */
@NullMarked
package dev.kedge.ledger.blocks;

import org.jspecify.annotations.NullMarked;
