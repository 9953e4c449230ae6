/**
 * Follows a node's chain, over TCP or its socket. It uses {@code dev.kedge.node} and {@code decode}, and no database.
 * Start at {@link NodeClient}.
 */
package dev.kedge.indexer.node;
