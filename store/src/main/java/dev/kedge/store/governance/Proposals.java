package dev.kedge.store.governance;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.ShortKey;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.TxBytes;
import java.util.Iterator;
import java.util.List;

/** Finds the transactions that make proposals. A lane's payload is the relation bit of a proposal, so that it merges with histories. */
public final class Proposals {
    private static final String RELATION = Integer.toString(Relation.PROPOSAL.bit());
    private static final OrderedIndex BY_PAYEE =
            OrderedIndex.of("proposal_payee", null, RELATION).by("short_key(credential, 2)");
    private static final OrderedIndex BY_GUARDRAILS =
            OrderedIndex.of("guardrail_use", null, RELATION).by("script_key");

    private Proposals() {}

    /** The lanes of those that would pay one of these credentials. */
    public static List<Lane> paying(List<Credential> payees) {
        return BY_PAYEE.where("credential = ANY(?::bytea[])", Sql.bytes(payees))
                .lanes(payees.stream().map(ShortKey::of).toList());
    }

    /** A superset of those that run this guardrails script. */
    public static List<Lane> guardedBy(Credential script) {
        return BY_GUARDRAILS.lanes(List.of(ShortKey.of(script)));
    }

    /** Every transaction with a proposal, up to a position. They are few, since each costs a large deposit. */
    public static Iterator<Transaction> upTo(Snapshot snapshot, long position) {
        Sql query = Sql.of("SELECT DISTINCT position FROM proposal_payee WHERE position <= ?", position);
        return TxBytes.at(snapshot, snapshot.fetch(query, row -> row.getLong(1)));
    }
}
