package dev.kedge.store.scripts;

import static dev.kedge.store.jooq.Tables.DATUM;
import static dev.kedge.store.jooq.Tables.REDEEMER_DATUM;

import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.Invariant;
import dev.kedge.store.decoded.DecodedTx;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.upgrade.BackfillProgress;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;

/** The hash of each datum, at the first transaction that spells it out. Redeemers' arguments have a like table of their own. */
public final class DatumIndex implements ChainIndex {
    private static final FirstSeenHashes DATUMS = new FirstSeenHashes(DATUM, DecodedTx::datums);
    private static final FirstSeenHashes ARGUMENTS = new FirstSeenHashes(REDEEMER_DATUM, DecodedTx::redeemerDatums);

    @Override
    public String name() {
        return BackfillProgress.DATUMS;
    }

    @Override
    public RowMaker prepare(IndexBatch batch) throws SQLException {
        List<CopyRows> tables = List.of(DATUMS.newRows(batch), ARGUMENTS.newRows(batch));
        return () -> tables;
    }

    @Override
    public List<String> undoAfter(long slot) {
        return List.of(ChainIndex.deleteAfter(slot, "datum"), ChainIndex.deleteAfter(slot, "redeemer_datum"));
    }

    @Override
    public List<Invariant> invariants() {
        return Stream.concat(DATUMS.invariants().stream(), ARGUMENTS.invariants().stream())
                .toList();
    }

    @Override
    public void backfill(IndexBatch stored) throws SQLException {
        DATUMS.forgetLater(stored);
        ARGUMENTS.forgetLater(stored);
        stored.write(this);
    }
}
