/**
 * Blocks and headers of every era, checked against their hashes. It uses {@code tx} and {@code dijkstra}.
 * Start at {@link BlockReader}.
 */
package dev.kedge.cardano.block;
