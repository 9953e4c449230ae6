package dev.kedge.store.ledger;

import static java.util.Objects.requireNonNull;

import com.carrotsearch.hppc.IntLongHashMap;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.network.LedgerGenesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.ledger.model.EpochStart;
import dev.kedge.ledger.model.PoolStake;
import dev.kedge.ledger.model.Pots;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.Figures;
import dev.kedge.store.batch.SlotRange;
import dev.kedge.store.blocks.PrunedTo;
import dev.kedge.store.ledger.LedgerAudit.Rule;
import dev.kedge.store.network.StoredLedgerFiles;
import dev.kedge.store.outputs.OutputInvariants;
import dev.kedge.store.sql.Sql;
import java.math.BigInteger;
import java.sql.Connection;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Checks what the ledger has stored for the blocks of one range. Its work follows those blocks and their boundaries. */
record RangeAudit(LedgerAudit audit, Connection connection, Network network, SlotRange range) {
    /** What each block added to the reward accounts, by the tables that list that one by one. */
    private static final String CREDITED = """
            SELECT slot_of(position), sum(lovelace) FROM (
                SELECT position, lovelace FROM %s paid
                UNION ALL SELECT position, lovelace FROM %s paid
                UNION ALL SELECT position, coalesce((SELECT withdrawn FROM reward_tally
                    WHERE staker_id = tally.staker_id AND position < tally.position ORDER BY position DESC LIMIT 1), 0) - withdrawn
                FROM %s tally) moved GROUP BY 1""";

    private record Moved(BigInteger utxo, BigInteger rewards) {
        static final Moved NOTHING = new Moved(BigInteger.ZERO, BigInteger.ZERO);
    }

    private record Snapshot(long position, long epoch, int size, boolean paid) {}

    void run() {
        // A pruned block's outputs can no longer be added up.
        if (range.last() > PrunedTo.slot(connection)) {
            blocks();
        }
        Sql.of("SELECT slot, key FROM ledger_entry WHERE book = ? AND " + range.hasSlot("slot + 0"), (short)
                        Book.EPOCHS.number())
                .forEach(connection, 0, row -> epoch(row.getLong(1), row.getBytes(2)));
        for (Snapshot snapshot : Sql.of(
                        "SELECT position, epoch, size, paid FROM " + range.rows("snapshot_event") + " event")
                .fetch(
                        connection,
                        row -> new Snapshot(row.getLong(1), row.getLong(2), row.getInt(3), row.getBoolean(4)))) {
            audit.require(
                    Rule.POOL_TOTALS,
                    Position.slot(snapshot.position),
                    () -> snapshot.paid ? rewardsAddUp(snapshot) : stakesAddUp(snapshot));
        }
        Sql.of("SELECT slot FROM credit_page WHERE page = 0 AND " + range.hasSlot("slot"))
                .fetch(connection, row -> row.getLong(1))
                .forEach(slot -> audit.require(Rule.CREDITS, slot, () -> creditsAddUp(slot)));
        Sql.of("SELECT epoch, slot FROM epoch_nonce WHERE " + range.hasSlot("slot"))
                .fetch(connection, row -> Map.entry(row.getLong(1), row.getLong(2)))
                .forEach(nonce -> audit.require(
                        Rule.NONCES,
                        nonce.getValue(),
                        () -> new EpochNonces(connection, genesis(), network.timeline()).follows(nonce.getKey())));
    }

    private void blocks() {
        Map<Long, Moved> listed = new HashMap<>();
        Map<Long, Moved> counted = new HashMap<>();
        audit.require(Rule.BLOCKS, Math.max(Point.GENESIS_SLOT, range.first()), () -> {
            listed.putAll(movedOneByOne());
            counted.putAll(movedByFigures());
            return true;
        });
        // A ledger that starts after Shelley returns the vouchers at genesis, and the index does so at the first block.
        long firstBlock = Sql.of("SELECT coalesce(min(slot), 0) FROM block WHERE slot >= 0")
                .fetch(connection, row -> row.getLong(1))
                .get(0);
        Stream.concat(listed.keySet().stream(), counted.keySet().stream())
                .distinct()
                .filter(slot -> slot > firstBlock)
                .forEach(slot -> audit.require(
                        Rule.BLOCKS,
                        slot,
                        () -> listed.getOrDefault(slot, Moved.NOTHING)
                                .equals(counted.getOrDefault(slot, Moved.NOTHING))));
    }

    private Map<Long, Moved> movedOneByOne() {
        Map<Long, Moved> moved = new HashMap<>();
        OutputInvariants.addedBySlot(connection, range)
                .forEach((slot, lovelace) -> moved.put(slot, new Moved(lovelace, BigInteger.ZERO)));
        Sql.of(CREDITED.formatted(range.rows("payout"), range.rows("pool_reward"), range.rows("reward_tally")))
                .forEach(
                        connection,
                        0,
                        row -> moved.put(
                                row.getLong(1),
                                new Moved(
                                        moved.getOrDefault(row.getLong(1), Moved.NOTHING).utxo,
                                        row.getBigDecimal(2).toBigInteger())));
        return moved;
    }

    private Map<Long, Moved> movedByFigures() {
        Map<Long, Moved> moved = new HashMap<>();
        Figures running = StoredFigures.asOf(connection, range.first() - 1);
        Sql.of("SELECT slot, whole, figures FROM " + range.blocks("ledger_figures") + " block ORDER BY slot")
                .forEach(connection, 500, row -> {
                    Pots before = running.pots();
                    if (row.getBoolean(2)) {
                        running.all().forEach((index, value) -> running.add(index, -value));
                    }
                    StoredFigures.addTo(running, row.getBytes(3));
                    Pots after = running.pots();
                    moved.put(
                            row.getLong(1),
                            new Moved(
                                    BigInteger.valueOf(after.utxo() - before.utxo()),
                                    BigInteger.valueOf(after.rewards() - before.rewards())));
                });
        return moved;
    }

    private void epoch(long slot, byte[] key) {
        Supplier<Long> epoch = () -> Book.EPOCHS.keys().decode(key);
        Supplier<EpochStart> start = () -> requireNonNull(new StoredBooks(() -> connection, slot)
                .some(Book.EPOCHS, List.of(epoch.get()))
                .get(epoch.get()));
        audit.require(
                Rule.SUPPLY,
                slot,
                () -> start.get().pots().all().sum()
                        == genesis().supply()
                                + StoredFigures.asOf(connection, slot).get(Figure.UNPAID_DEPOSITS));
        audit.require(
                Rule.POOL_TOTALS,
                slot,
                () -> Objects.requireNonNullElse(start.get().activeStake(), 0L)
                        == new WholeSnapshots(connection)
                                .pools(epoch.get()).values().stream()
                                        .mapToLong(PoolStake::stake)
                                        .sum());
    }

    /** Each pool's entries must have its stake and its number of delegators, and be the ranks that are listed for it. */
    private boolean stakesAddUp(Snapshot snapshot) {
        WholeSnapshots stored = new WholeSnapshots(connection);
        int[] listedPools = new int[snapshot.size];
        Arrays.fill(listedPools, Accounts.NONE);
        Sql.of("SELECT pool, first_rank, ranks FROM pool_members WHERE position = ?", snapshot.position)
                .forEach(connection, 500, row -> {
                    int rank = row.getInt(2);
                    listedPools[rank] = row.getInt(1);
                    for (long distance : Varints.read(row.getBytes(3))) {
                        rank += (int) distance;
                        listedPools[rank] = row.getInt(1);
                    }
                });
        IntLongHashMap stakes = new IntLongHashMap();
        IntLongHashMap delegators = new IntLongHashMap();
        stored.forEachStake(snapshot.epoch, entry -> {
            if (listedPools[entry.rank()] == entry.pool()) {
                stakes.addTo(entry.pool(), entry.stake());
                delegators.addTo(entry.pool(), 1);
            }
        });
        Collection<PoolStake> pools = stored.pools(snapshot.epoch).values();
        return pools.stream().mapToInt(PoolStake::delegators).sum() == snapshot.size
                && pools.stream()
                        .allMatch(pool -> pool.stake() == stakes.get(pool.number())
                                && pool.delegators() == delegators.get(pool.number()));
    }

    private boolean rewardsAddUp(Snapshot snapshot) {
        IntLongHashMap differences = new IntLongHashMap();
        new WholeSnapshots(connection)
                .forEachReward(
                        snapshot.position, snapshot.position, entry -> differences.addTo(entry.pool(), entry.reward()));
        Sql.of(
                        "SELECT pool, lovelace FROM pool_reward WHERE position = ? AND epoch + 0 = ?",
                        snapshot.position,
                        snapshot.epoch)
                .forEach(connection, 0, row -> differences.addTo(row.getInt(1), -row.getLong(2)));
        return areAllZero(differences);
    }

    private boolean creditsAddUp(long slot) {
        IntLongHashMap differences = new IntLongHashMap();
        CreditPages.forEachCredit(connection, slot - 1, slot, differences::addTo);
        CreditPages.forEachCredit(connection, slot, slot, (account, lovelace) -> differences.addTo(account, -lovelace));
        return areAllZero(differences);
    }

    private LedgerGenesis genesis() {
        return StoredLedgerFiles.genesis(connection, network);
    }

    private static boolean areAllZero(IntLongHashMap differences) {
        return Arrays.stream(differences.values().toArray()).allMatch(difference -> difference == 0);
    }
}
