/** The epochs' nonces, which follow from the blocks' headers. Start at {@link Nonces}. */
@NullMarked
package dev.kedge.ledger.nonce;

import org.jspecify.annotations.NullMarked;
