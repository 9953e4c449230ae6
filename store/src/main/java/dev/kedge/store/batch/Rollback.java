package dev.kedge.store.batch;

import dev.kedge.cardano.chain.MatchedKeys;
import java.sql.Connection;

/**
 * The undoing of every block after a slot, in the caller's transaction.
 *
 * @param keys those of the index
 */
public record Rollback(Connection connection, MatchedKeys keys, long slot) {}
