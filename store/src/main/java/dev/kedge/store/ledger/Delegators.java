package dev.kedge.store.ledger;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.staking.DelegationState;
import dev.kedge.ledger.staking.Version10;
import dev.kedge.ledger.state.Book;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.staking.Account;
import dev.kedge.store.staking.DelegationReplay;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the delegations that the ledger holds as of a block. */
public final class Delegators {
    private static final OrderedIndex DELEGATORS = OrderedIndex.of("delegator", "rank", "account");

    private static final String IN_FORCE = """
            SELECT pool, drep FROM (VALUES (false), (true)) logs(of_vote), LATERAL (
                SELECT pool, drep, until FROM delegator WHERE account = ? AND (pool IS NULL) = of_vote AND position <= ?
                ORDER BY position DESC, rank DESC LIMIT 1) last
            WHERE coalesce(until > ?, true)""";

    private static final String LAST_ENDS = """
            SELECT until FROM unnest(?::int[], ?::boolean[]) wanted(number, of_vote), LATERAL (
                SELECT coalesce(until, ?) AS until FROM delegator WHERE account = number AND (pool IS NULL) = of_vote AND position <= ?
                ORDER BY position DESC, rank DESC LIMIT 1) last""";

    /** One of the two is given. */
    private record Target(@Nullable Integer pool, @Nullable DrepChoice drep) {}

    private Delegators() {}

    /** The accounts that delegate to a pool, each at its last certificate. */
    public static RowSource<Keyed<Credential>> ofPool(LedgerAt ledger, Pool pool) {
        return of(ledger, DELEGATORS.by("pool"), pool.number());
    }

    /** The accounts that give their votes to a DRep or a predefined option, each at its last certificate. */
    public static RowSource<Keyed<Credential>> ofDrep(LedgerAt ledger, DrepChoice choice) {
        return of(ledger, DELEGATORS.where("drep = ?", (Object) choice.bytes()), 0);
    }

    private static RowSource<Keyed<Credential>> of(LedgerAt ledger, OrderedIndex ofTarget, long key) {
        long slot = ledger.until().slot();
        List<OrderedIndex> indexes = new ArrayList<>(List.of(ofTarget.where("until IS NULL")));
        if (!ledger.until().equals(ledger.snapshot().tip())) {
            indexes.add(ofTarget.where("until > ?", slot));
        }
        List<Lane> lanes = indexes.stream()
                .map(index -> index.lane(key, 0, Range.upToSlot(slot)))
                .toList();
        return new Merge(ledger.snapshot(), lanes).then(hits -> {
            Map<Integer, Credential> accounts = ledger.accountIds(hits.stream().map(hit -> hit.get(0, Integer.class)));
            return hits.stream()
                    .map(hit -> new Keyed<>(hit.key(), requireNonNull(accounts.get(hit.get(0, Integer.class)))))
                    .toList();
        });
    }

    /** A staker's registration and delegations: the ledger's, and without one as its certificates tell them. */
    public static Account account(Snapshot snapshot, Credential staker, BlockRef until) {
        return LedgerAt.find(snapshot, until)
                .map(ledger -> StoredAccount.find(ledger, List.of(staker)).stream()
                        .findFirst()
                        .map(account -> account(ledger, account))
                        .orElseGet(() -> Account.unknown(snapshot)))
                .orElseGet(() -> Account.of(snapshot, staker, until));
    }

    /** A staker's delegation at a slot, with its cause, which only the certificates tell. The ledger adds when version 10 began. */
    public static DelegationState.InForce withCause(
            Snapshot snapshot, Credential staker, Delegation.Log log, long slot) {
        DelegationReplay replay = new DelegationReplay(snapshot, staker, log, slot);
        return LedgerAt.find(snapshot, snapshot.tip())
                .filter(any -> log == Delegation.Log.DREP)
                .map(ledger -> replay.inForce(
                        Version10.among(ledger.all(Book.PARAMETERS).values())))
                .orElseGet(replay::inForce);
    }

    /** The last slot, up to the ledger's, in which one of these accounts had a pool. It is that of genesis if none ever had. */
    static long lastSlotWithAPool(LedgerAt ledger, Collection<StoredAccount> accounts) {
        long now = ledger.until().slot();
        Sql query = Sql.of(
                LAST_ENDS,
                Sql.ints(accounts, StoredAccount::number),
                new boolean[accounts.size()],
                now,
                Position.lastOf(now));
        return ledger.snapshot().fetch(query, row -> Math.min(now, row.getLong(1))).stream()
                .reduce(Point.GENESIS_SLOT, Math::max);
    }

    private static Account account(LedgerAt ledger, StoredAccount account) {
        long slot = ledger.until().slot();
        List<Target> targets = ledger.snapshot()
                .fetch(Sql.of(IN_FORCE, account.number(), Position.lastOf(slot), slot), row -> {
                    byte[] drep = row.getBytes(2);
                    return drep == null ? new Target(row.getInt(1), null) : new Target(null, new DrepChoice(drep));
                });
        Map<Integer, Credential> pool =
                ledger.poolIds(targets.stream().flatMap(target -> Stream.ofNullable(target.pool)));
        Optional<DrepChoice> drep = targets.stream()
                .flatMap(target -> Stream.ofNullable(target.drep))
                .findFirst();
        return new Account(
                account.standing(ledger).registered(),
                pool.values().stream().findFirst().orElse(null),
                drep.map(DrepChoice::credential).orElse(null),
                drep.map(DrepChoice::stance).orElse(Delegation.Stance.NONE));
    }
}
