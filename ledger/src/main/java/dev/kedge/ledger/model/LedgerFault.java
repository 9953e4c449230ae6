package dev.kedge.ledger.model;

/** The ledger has failed a check, or cannot go on. The message says why, and its state must not be served from then on. */
public final class LedgerFault extends RuntimeException {
    public LedgerFault(String reason) {
        super(reason);
    }

    public LedgerFault(String reason, Throwable cause) {
        super(reason, cause);
    }

    public static LedgerFault ofUnknownRules(String what) {
        return new LedgerFault(
                "The chain has reached " + what + ", whose rules this version of Kedge does not know. Upgrade Kedge");
    }

    /** Takes what reading the genesis files has thrown. */
    public static LedgerFault ofGenesis(IllegalArgumentException wrong) {
        return new LedgerFault(
                "The ledger cannot use this network's genesis files: " + wrong.getMessage()
                        + ". Give --node-config the files that the node runs with, and it is built again",
                wrong);
    }
}
