/** Decides what a pruned index drops, and sweeps it out of the trees. Each family of tables deletes its own rows. Start at {@code KeptTransactions}. */
@NullMarked
package dev.kedge.store.prune;

import org.jspecify.annotations.NullMarked;
