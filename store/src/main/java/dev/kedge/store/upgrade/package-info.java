/** Brings what an older version stored up to date, by replaying its record into new tables. Start at {@code Upgrade}. */
@NullMarked
package dev.kedge.store.upgrade;

import org.jspecify.annotations.NullMarked;
