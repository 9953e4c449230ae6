/**
 * Sorted sets of short entries, packed about a hundred to a row. A row costs PostgreSQL some fifty bytes with its B-tree entry, and an
 * entry here about six. Start at {@code Tree}.
 */
@NullMarked
package dev.kedge.store.packed;

import org.jspecify.annotations.NullMarked;
