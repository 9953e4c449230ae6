/** The ledger's {@link ProtocolParameters}, as a node writes them. The rules that use them are in the module {@code ledger}. */
package dev.kedge.cardano.ledger;
