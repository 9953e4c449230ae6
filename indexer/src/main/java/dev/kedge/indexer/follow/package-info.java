/** Keeps the index in step with a node, through forks and outages. Start at {@code Follower}. */
@NullMarked
package dev.kedge.indexer.follow;

import org.jspecify.annotations.NullMarked;
