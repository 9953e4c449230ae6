/** Follows a node's chain, over TCP or its socket, with no database. Start at {@code NodeClient}. */
@NullMarked
package dev.kedge.indexer.node;

import org.jspecify.annotations.NullMarked;
