/** Checks the tables against each family's invariants, and against the transactions' bytes. Start at {@code Verifier}. */
@NullMarked
package dev.kedge.store.verify;

import org.jspecify.annotations.NullMarked;
