package dev.kedge.api.blockfrost;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.Spellings;
import dev.kedge.api.node.RewardSource;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.ledger.staking.RewardTally;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.holdings.OutputSum;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.ledger.Delegators;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.staking.Account;
import dev.kedge.store.staking.DelegationReplay;
import dev.kedge.store.staking.StoredRewards;
import java.math.BigInteger;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * All of /accounts/{stake} that the index knows.
 *
 * @param active whether it has chosen a pool. Blockfrost goes by the staker's own certificates, so a pool that has retired still counts.
 */
record AccountSummary(
        String stakeAddress,
        Account account,
        boolean active,
        @Nullable Long activeEpoch,
        BigInteger unspent,
        RewardTally sums,
        @Nullable String pool,
        @Nullable String drep) {
    private static final int ROWS_AT_ONCE = 1_000;

    record AccountAnswer(
            String stakeAddress,
            boolean active,
            boolean registered,
            @Nullable Long activeEpoch,
            String controlledAmount,
            String rewardsSum,
            String withdrawalsSum,
            String reservesSum,
            String treasurySum,
            String withdrawableAmount,
            @Nullable String poolId,
            @Nullable String drepId) {}

    static RewardSource.Reading<AccountSummary> read(Call call) {
        Snapshot snapshot = call.snapshot();
        Owners owners = new Subjects(call).account(false);
        Credential staker = owners.credentials().get(0);
        Account account = Delegators.account(snapshot, staker, call.until());
        Credential pool =
                DelegationReplay.chosenPool(snapshot, staker, call.until().slot());
        AccountSummary summary = new AccountSummary(
                Spellings.stakeAddress(snapshot, staker),
                account,
                pool != null,
                Account.slotOfLastRegistrationChange(snapshot, staker, call.until())
                        .map(snapshot.network().timeline()::epochOf)
                        // With no certificate, it is the genesis files that registered it.
                        .orElse(Boolean.TRUE.equals(account.registered()) ? Long.valueOf(0) : null),
                OutputSum.of(snapshot, owners, call.until(), false, ListVisibility.UTXOS)
                        .value()
                        .lovelace(),
                sums(call, owners, staker),
                Spellings.of(Spellings.unlessConcealed(snapshot, pool), CredentialSpelling.Role.POOL),
                switch (account.stance()) {
                    case NONE ->
                        Spellings.of(Spellings.unlessConcealed(snapshot, account.drep()), CredentialSpelling.Role.DREP);
                    case ABSTAIN -> "drep_always_abstain";
                    case NO_CONFIDENCE -> "drep_always_no_confidence";
                });
        return RewardSource.Reading.of(
                summary, staker, !ListVisibility.showsCredential(snapshot, staker), snapshot, call.until());
    }

    AccountAnswer with(BigInteger rewards) {
        return new AccountAnswer(
                stakeAddress,
                active,
                Boolean.TRUE.equals(account.registered()),
                activeEpoch,
                unspent.add(rewards).toString(),
                sums.withdrawn().add(rewards).toString(),
                sums.withdrawn().toString(),
                sums.fromReserves().toString(),
                sums.fromTreasury().toString(),
                rewards.toString(),
                pool,
                drep);
    }

    /** The stored sums are of all transactions, so where the access rules can hide some, the visible ones are added up. */
    private static RewardTally sums(Call call, Owners owners, Credential staker) {
        Snapshot snapshot = call.snapshot();
        if (!ListVisibility.TRANSACTIONS.canHide(snapshot)) {
            return StoredRewards.of(snapshot, staker, call.until());
        }
        int relations = Relation.mask(Relation.WITHDRAWAL, Relation.MIR_RECIPIENT);
        RowSource<Keyed<RewardTally>> payments = call.shown()
                .parts(
                        new Subjects(call).history(owners, relations),
                        false,
                        loaded -> List.of(RewardTally.addedBy(loaded.tx()).getOrDefault(staker, RewardTally.NONE)));
        AtomicReference<RewardTally> sums = new AtomicReference<>(RewardTally.NONE);
        call.shown()
                .forEach(
                        payments,
                        call.upToUntil(),
                        ROWS_AT_ONCE,
                        rows -> rows.forEach(row -> sums.accumulateAndGet(row.value(), RewardTally::plus)));
        return requireNonNull(sums.get());
    }
}
