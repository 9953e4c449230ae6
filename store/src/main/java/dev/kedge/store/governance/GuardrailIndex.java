package dev.kedge.store.governance;

import static dev.kedge.store.jooq.Tables.GUARDRAIL_USE;

import dev.kedge.cardano.address.Credential;
import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.batch.PlacedTx;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.ShortKey;
import dev.kedge.store.upgrade.BackfillProgress;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;

/** The transactions whose proposals name each guardrails script. */
public final class GuardrailIndex implements ChainIndex {
    @Override
    public String name() {
        return BackfillProgress.GUARDRAILS;
    }

    @Override
    public RowMaker prepare(IndexBatch batch) {
        return () -> {
            CopyRows rows = new CopyRows(GUARDRAIL_USE);
            for (PlacedTx placed :
                    batch.only(one -> !one.decoded().proposalPayees().isEmpty()).transactions()) {
                placed.tx().rareFields().proposals().stream()
                        .flatMap(proposal -> Stream.ofNullable(proposal.action().guardrails()))
                        .filter(hash -> hash.length() == Credential.HASH_SIZE)
                        .map(hash -> ShortKey.of(Credential.script(hash.copy())))
                        .distinct()
                        .forEach(key -> rows.row().bigint(key).bigint(placed.position()));
            }
            return List.of(rows);
        };
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of(ChainIndex.deleteAfterBySlot(slot, "guardrail_use"));
    }

    @Override
    public List<Invariant> invariants() {
        return List.of(Invariant.hasItsTransaction("guardrail_use"));
    }

    @Override
    public void backfill(IndexBatch stored) throws SQLException {
        stored.write(this);
    }
}
