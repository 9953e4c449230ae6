/** The things that the ledger keeps, as values that do not change. Those that are stored write themselves as a run of CBOR items. */
@NullMarked
package dev.kedge.ledger.model;

import org.jspecify.annotations.NullMarked;
