/** The transactions of exchanges and of projected NFTs. */
@NullMarked
package dev.kedge.store.contracts;

import org.jspecify.annotations.NullMarked;
