/** Mints and burns, with running totals. Start at {@code MintIndex}. */
@NullMarked
package dev.kedge.store.mints;

import org.jspecify.annotations.NullMarked;
