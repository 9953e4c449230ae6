/** Each transaction's row, and its compressed bytes. Start at {@code TxBytes}. */
@NullMarked
package dev.kedge.store.transactions;

import org.jspecify.annotations.NullMarked;
