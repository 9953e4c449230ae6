/** Votes and proposals. Start at {@code VoteIndex}. */
@NullMarked
package dev.kedge.store.governance;

import org.jspecify.annotations.NullMarked;
