package dev.kedge.ledger.model;

import org.jspecify.annotations.Nullable;

/** The ledger has failed a check, or cannot go on. The message says why, and its state must not be served from then on. */
public final class LedgerFault extends RuntimeException {
    /** What the ledger was not given. The names are stored. */
    public enum Lack {
        GENESIS,
        HEADERS
    }

    private final @Nullable Lack lack;

    public LedgerFault(String reason) {
        this(reason, null, null);
    }

    public LedgerFault(String reason, Throwable cause) {
        this(reason, cause, null);
    }

    private LedgerFault(String reason, @Nullable Throwable cause, @Nullable Lack lack) {
        super(reason, cause);
        this.lack = lack;
    }

    /** Null unless it stopped only for want of something that the user can give. */
    public @Nullable Lack lack() {
        return lack;
    }

    public static LedgerFault ofMissingHeaders() {
        return new LedgerFault(
                "Version 0.1 stored blocks without their headers, which tell who made them. Give `kedge import` the chain's files"
                        + " again, and the ledger is built once it has them all",
                null,
                Lack.HEADERS);
    }

    public static LedgerFault ofUnknownRules(String what) {
        return new LedgerFault(
                "The chain has reached " + what
                        + ", whose rules this version of Kedge does not know. Upgrade Kedge, and run `kedge upgrade --rebuild`");
    }

    /** Takes what reading the genesis files has thrown. */
    public static LedgerFault ofGenesis(IllegalArgumentException wrong) {
        return new LedgerFault(
                "The ledger cannot use this network's genesis files: " + wrong.getMessage()
                        + ". Give --node-config the files that the node runs with, and it is built again",
                wrong,
                Lack.GENESIS);
    }
}
