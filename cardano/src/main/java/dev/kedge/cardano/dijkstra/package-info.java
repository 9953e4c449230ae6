/**
 * All that a Dijkstra block may hold if it is to be indexed, after the ledger's CDDL at the revision that docs/following.md
 * names. The readers in {@code tx} pass over what they do not know, which is safe only for an era whose format is final. It
 * uses {@code cbor}. Start at {@link TransactionShape}.
 */
@NullMarked
package dev.kedge.cardano.dijkstra;

import org.jspecify.annotations.NullMarked;
