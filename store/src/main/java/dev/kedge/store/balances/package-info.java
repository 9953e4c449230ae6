/** What owners of many outputs held at some old blocks, from which any old balance is a short way. Start at {@code BalanceMark}. */
@NullMarked
package dev.kedge.store.balances;

import org.jspecify.annotations.NullMarked;
