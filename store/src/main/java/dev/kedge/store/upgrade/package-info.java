/** Brings what an older version stored up to date. Start at {@code Upgrade}. */
@NullMarked
package dev.kedge.store.upgrade;

import org.jspecify.annotations.NullMarked;
