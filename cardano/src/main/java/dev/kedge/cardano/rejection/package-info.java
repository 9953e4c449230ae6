/**
 * Puts a node's reasons for refusing a transaction into words. The numbers are those of the predicate failures in
 * IntersectMBO/cardano-ledger. It uses {@code tx} and {@code block}. Start at {@link Rejection}.
 */
package dev.kedge.cardano.rejection;
