/** Blocks with all that can be worked out without the database, gathered into batches. Start at {@code DecodedTx}. */
@NullMarked
package dev.kedge.store.decoded;

import org.jspecify.annotations.NullMarked;
