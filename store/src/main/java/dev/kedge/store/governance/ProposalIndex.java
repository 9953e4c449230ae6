package dev.kedge.store.governance;

import static dev.kedge.store.jooq.Tables.GUARDRAIL_USE;
import static dev.kedge.store.jooq.Tables.PROPOSAL_PAYEE;

import dev.kedge.cardano.address.Credential;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.ShortKey;
import java.util.List;
import java.util.stream.Stream;

/** The credentials that each transaction's proposals would pay, and the guardrails scripts that they name. */
public final class ProposalIndex extends ChainIndex<IndexBatch> {

    public ProposalIndex() {
        super(IndexTable.byPosition(PROPOSAL_PAYEE), IndexTable.bySlotOfPosition(GUARDRAIL_USE));
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> List.of(
                batch.rows(PROPOSAL_PAYEE, ProposalIndex::addPayees),
                batch.rows(GUARDRAIL_USE, ProposalIndex::addGuardrails));
    }

    private static void addPayees(ResolvedTx resolved, CopyRows rows) {
        resolved.decoded()
                .proposalPayees()
                .forEach(payee -> rows.row().bigint(resolved.position()).bytes(payee));
    }

    /** Every proposal has a payee, so this spares the other transactions the reading of their rare fields. */
    private static void addGuardrails(ResolvedTx resolved, CopyRows rows) {
        if (!resolved.decoded().proposalPayees().isEmpty()) {
            resolved.tx().rareFields().proposals().stream()
                    .flatMap(proposal -> Stream.ofNullable(proposal.action().guardrails()))
                    .filter(hash -> hash.length() == Credential.HASH_SIZE)
                    .map(hash -> ShortKey.of(Credential.script(hash.copy())))
                    .distinct()
                    .forEach(key -> rows.row().bigint(key).bigint(resolved.position()));
        }
    }
}
