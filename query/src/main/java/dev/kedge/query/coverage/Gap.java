package dev.kedge.query.coverage;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.Problem;

/** The refusal of a request that needs more than the index holds. Each API says it in its own way. */
public final class Gap extends Problem {
    /** Why the index lacks it. */
    public enum Kind {
        STARTS_MID_CHAIN(Code.NOT_INDEXED),
        NOT_MATCHED(Code.NOT_INDEXED),
        NO_LEDGER(Code.NO_LEDGER),
        PRUNED(Code.PRUNED);

        private final Code code;

        Kind(Code code) {
            this.code = code;
        }
    }

    private final Kind kind;

    private Gap(Kind kind, String message) {
        super(kind.code, message);
        this.kind = kind;
    }

    /** The given words start the message. */
    public static Gap notMatched(String what) {
        return new Gap(
                Kind.NOT_MATCHED,
                what
                        + " is not indexed: this index keeps only the transactions of the keys that it was started with (--match)."
                        + " Ask about those, or ask an instance with a full index.");
    }

    static Gap noLedger(LedgerStatus ledger) {
        return new Gap(
                Kind.NO_LEDGER,
                "This answer needs the ledger, which is " + ledger.state() + ". " + ledger.reason() + ".");
    }

    static Gap pruned(String what, BlockRef last) {
        return new Gap(
                Kind.PRUNED,
                what + " has been pruned: this index keeps only the history after height " + last.height() + ", slot "
                        + last.slot()
                        + " (--keep-history). Ask about later blocks alone, or ask an instance with a full index.");
    }

    static Gap startsMidChain() {
        return new Gap(
                Kind.STARTS_MID_CHAIN,
                "This index starts mid-chain, so this answer could be incomplete. Index from genesis, or use /v1, whose answers say what they lack.");
    }

    public Kind kind() {
        return kind;
    }
}
