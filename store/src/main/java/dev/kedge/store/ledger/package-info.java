/** The ledger's tables. {@code LedgerWriter} keeps them, and a request reads them through {@code LedgerAt}. */
@NullMarked
package dev.kedge.store.ledger;

import org.jspecify.annotations.NullMarked;
