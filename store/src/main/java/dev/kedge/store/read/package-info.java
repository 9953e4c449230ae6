/** What every family of tables reads through: one request's snapshot, and merged ranges of B-trees. Start at {@code Snapshot}. */
@NullMarked
package dev.kedge.store.read;

import org.jspecify.annotations.NullMarked;
