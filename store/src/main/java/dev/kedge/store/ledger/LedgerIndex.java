package dev.kedge.store.ledger;

import static dev.kedge.store.jooq.Tables.ACCOUNT;
import static dev.kedge.store.jooq.Tables.ACCOUNT_STANDING;
import static dev.kedge.store.jooq.Tables.CREDIT_PAGE;
import static dev.kedge.store.jooq.Tables.DELEGATOR;
import static dev.kedge.store.jooq.Tables.EPOCH_NONCE;
import static dev.kedge.store.jooq.Tables.LEDGER_ENTRY;
import static dev.kedge.store.jooq.Tables.LEDGER_FAULT;
import static dev.kedge.store.jooq.Tables.LEDGER_FIGURES;
import static dev.kedge.store.jooq.Tables.LEDGER_LISTING;
import static dev.kedge.store.jooq.Tables.PAYOUT;
import static dev.kedge.store.jooq.Tables.POOL_BLOCKS;
import static dev.kedge.store.jooq.Tables.POOL_MEMBERS;
import static dev.kedge.store.jooq.Tables.POOL_NUMBER;
import static dev.kedge.store.jooq.Tables.POOL_REWARD;
import static dev.kedge.store.jooq.Tables.POOL_ROLL;
import static dev.kedge.store.jooq.Tables.POOL_STAKE;
import static dev.kedge.store.jooq.Tables.REWARD_PAGE;
import static dev.kedge.store.jooq.Tables.SNAPSHOT_EVENT;
import static dev.kedge.store.jooq.Tables.STAKE_PAGE;
import static dev.kedge.store.jooq.Tables.STAKE_RANK;

import dev.kedge.store.batch.ChainIndex;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.IndexTable;
import java.util.List;
import org.jooq.Table;

/** How the ledger's tables are undone and checked. Their rows need the state in memory, so {@link LedgerWriter} makes them. */
public final class LedgerIndex extends ChainIndex<IndexBatch> {
    public LedgerIndex() {
        super(
                IndexTable.bySlot(LEDGER_FAULT),
                IndexTable.bySlot(LEDGER_FIGURES),
                IndexTable.bySlot(POOL_NUMBER),
                IndexTable.bySlot(ACCOUNT),
                new IndexTable(POOL_ROLL.getName(), slot -> "since > " + slot, List.of()),
                IndexTable.bySlot(EPOCH_NONCE),
                IndexTable.bySlot(STAKE_RANK),
                bySlotApart(LEDGER_ENTRY),
                bySlotApart(ACCOUNT_STANDING),
                bySlotApart(CREDIT_PAGE),
                IndexTable.bySlotOfPosition(LEDGER_LISTING).checkedElsewhere(),
                IndexTable.bySlotOfPosition(DELEGATOR).checkedElsewhere(),
                IndexTable.bySlotOfPosition(SNAPSHOT_EVENT).checkedElsewhere(),
                ofBoundaries(STAKE_PAGE),
                ofBoundaries(REWARD_PAGE),
                ofBoundaries(POOL_STAKE),
                ofBoundaries(POOL_MEMBERS),
                ofBoundaries(POOL_BLOCKS),
                ofBoundaries(POOL_REWARD),
                ofBoundaries(PAYOUT));
    }

    @Override
    protected List<String> moreUndo(long slot) {
        return List.of(
                "UPDATE delegator SET until = NULL WHERE until > " + slot,
                "UPDATE pool_roll SET until = NULL WHERE until > " + slot);
    }

    /** Declares a table whose key holds the slot too, so that its B-tree for undoing is on an expression. */
    private static IndexTable bySlotApart(Table<?> table) {
        return new IndexTable(table.getName(), slot -> "slot + 0 > " + slot, List.of());
    }

    private static IndexTable ofBoundaries(Table<?> table) {
        return IndexTable.byPosition(table).checkedElsewhere();
    }
}
