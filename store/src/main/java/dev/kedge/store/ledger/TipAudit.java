package dev.kedge.store.ledger;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Point;
import dev.kedge.ledger.model.Drep;
import dev.kedge.ledger.model.EpochStart;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.ledger.state.PoolFigure;
import dev.kedge.store.ledger.LedgerAudit.Rule;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Loads the ledger's whole state as a writer would, and checks it against the other tables at the tip. */
record TipAudit(LedgerAudit audit, Connection connection, long tipSlot) {
    void run() {
        List<LedgerState> loaded = new ArrayList<>();
        audit.require(Rule.ACCOUNTS, tipSlot, () -> {
            loaded.add(LedgerLoader.load(connection));
            return balancesArePossible(loaded.get(0).accounts());
        });
        for (LedgerState state : loaded) {
            audit.require(
                    Rule.POTS,
                    tipSlot,
                    () -> holdsTheOutputs(state) && holdsTheDeposits(state) && followsTheBoundary(state));
            audit.require(Rule.RANKS, tipSlot, () -> StakeRanks.agreeWith(connection, state));
            audit.require(Rule.MADE, tipSlot, () -> blocksAddUp(state));
            audit.require(
                    Rule.ROLLS,
                    tipSlot,
                    () -> PoolRolls.agreeWith(connection, state.book(Book.POOLS).values()));
        }
        audit.require(
                Rule.NOTHING_LEFT,
                tipSlot,
                () -> new LedgerIndex()
                        .tables().stream()
                                .noneMatch(table -> Sql.of("SELECT FROM " + table.name() + " WHERE "
                                                + table.isAfter().apply(tipSlot) + " LIMIT 1")
                                        .exists(connection)));
    }

    /** An account can deregister only once it is empty, and is paid nothing afterwards. */
    private static boolean balancesArePossible(Accounts accounts) {
        return IntStream.range(0, accounts.size())
                .allMatch(account -> accounts.isRegistered(account)
                        ? accounts.balance(account) >= 0
                        : accounts.balance(account) == 0);
    }

    /** Until the first block, the index can have vouchers that the ledger has returned. */
    private boolean holdsTheOutputs(LedgerState state) {
        return tipSlot == Point.GENESIS_SLOT
                || Sql.of(
                                "SELECT FROM utxo HAVING (coalesce(sum(lovelace), 0), coalesce(sum(lovelace) FILTER (WHERE locked), 0)) = (?, ?)",
                                state.get(Figure.UTXO),
                                state.get(Figure.LOCKED))
                        .exists(connection);
    }

    private static boolean holdsTheDeposits(LedgerState state) {
        Accounts accounts = state.accounts();
        long ofAccounts = IntStream.range(0, accounts.size())
                .mapToLong(account -> accounts.standing(account).deposit())
                .sum();
        long ofPools = state.book(Book.POOLS).values().stream()
                .filter(pool -> !pool.retired())
                .mapToLong(Pool::deposit)
                .sum();
        long ofDreps = state.book(Book.DREPS).values().stream()
                .filter(Drep::registered)
                .mapToLong(Drep::deposit)
                .sum();
        long ofProposals = state.book(Book.PROPOSALS).values().stream()
                .filter(TrackedProposal::isHeld)
                .mapToLong(TrackedProposal::deposit)
                .sum();
        return state.get(Figure.DEPOSITS) == ofAccounts + ofPools + ofDreps + ofProposals;
    }

    /** Within an epoch the treasury and the reserves stand still, and the fees grow by those of the blocks. */
    private boolean followsTheBoundary(LedgerState state) {
        if (!state.hasStarted()) {
            return true;
        }
        EpochStart start = requireNonNull(state.get(Book.EPOCHS, state.epoch()));
        return start.pots().treasury() == state.get(Figure.TREASURY)
                && start.pots().reserves() == state.get(Figure.RESERVES)
                && Sql.of(
                                "SELECT FROM block_total WHERE slot >= ? HAVING coalesce(sum(fees), 0) = ?",
                                start.firstSeen().slot(),
                                state.get(Figure.FEES) - start.pots().fees())
                        .exists(connection);
    }

    private boolean blocksAddUp(LedgerState state) {
        Map<Integer, Long> inEndedEpochs = new HashMap<>();
        Sql.of("SELECT pool, sum(blocks) FROM pool_blocks GROUP BY 1")
                .forEach(connection, 0, row -> inEndedEpochs.put(row.getInt(1), row.getLong(2)));
        return IntStream.range(0, state.book(Book.POOLS).size())
                .allMatch(pool -> state.figures().get(PoolFigure.BLOCKS, pool)
                        == inEndedEpochs.getOrDefault(pool, 0L)
                                + state.figures().get(PoolFigure.EPOCH_BLOCKS, pool));
    }
}
