/** Gives each request a snapshot, and shares the connections between requests. Start at {@code Snapshots}. */
@NullMarked
package dev.kedge.store.pool;

import org.jspecify.annotations.NullMarked;
