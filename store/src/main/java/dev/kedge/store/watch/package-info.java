/**
 * Watchlists, and the rows of their subjects. A search reads the chain and looks each key up, so its work does not depend on a list's size.
 * Start at {@link Watchlist}.
 */
@NullMarked
package dev.kedge.store.watch;

import org.jspecify.annotations.NullMarked;
