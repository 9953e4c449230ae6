/** What owners hold: balances, and a row for each address and asset. Start at {@code Holdings} and {@code OutputSum}. */
@NullMarked
package dev.kedge.store.holdings;

import org.jspecify.annotations.NullMarked;
