package dev.kedge.store.governance;

import static dev.kedge.store.jooq.Tables.GUARDRAIL_USE;

import dev.kedge.cardano.address.Credential;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.ShortKey;
import java.util.List;
import java.util.stream.Stream;

/** The transactions whose proposals name each guardrails script. */
public final class GuardrailIndex extends ChainIndex<IndexBatch> {

    public GuardrailIndex() {
        super(IndexTable.bySlotOfPosition(GUARDRAIL_USE));
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> List.of(batch.rows(GUARDRAIL_USE, GuardrailIndex::addRows));
    }

    private static void addRows(ResolvedTx resolved, CopyRows rows) {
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
