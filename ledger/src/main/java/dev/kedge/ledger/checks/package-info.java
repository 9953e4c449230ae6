/** The checks that a node makes on a transaction, short of running Plutus. Start at {@link TransactionChecks}. */
package dev.kedge.ledger.checks;
