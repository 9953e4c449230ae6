package dev.kedge.ledger.rewards;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.network.LedgerGenesis;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.ledger.model.PoolStake;
import dev.kedge.ledger.model.RewardType;
import dev.kedge.ledger.model.StakeSnapshot;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Change;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.ledger.state.Payer;
import dev.kedge.ledger.state.PoolFigure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The rewards for the epoch before the one that is ending: the ledger's rule RUPD. A node works them out in the middle of the epoch.
 * Only registrations can change from then to the end, and each account remembers its own.
 */
public final class RewardUpdate {
    /** From this version on, an account gets all of its rewards, and not only the first. */
    private static final int SUMS_REWARDS = 3;

    /** From this version on, a reward is worked out whether or not its account is registered. */
    private static final int REWARDS_ANYONE = 7;

    private record LeaderReward(PoolStake pool, long lovelace) {}

    private final LedgerState state;
    private final Accounts accounts;
    private final StakeSnapshot snapshot;
    private final long version;
    private final RewardPot pot;
    private final List<LeaderReward> leaders = new ArrayList<>();

    /** By rank in the snapshot. */
    private final long[] members;

    /** Works them out, and changes nothing yet. */
    public RewardUpdate(LedgerState state, LedgerGenesis genesis, long epochLength) {
        this.state = state;
        accounts = state.accounts();
        snapshot = state.snapshot(state.epoch() - 1);
        // A node carries the last epoch's parameters over to the present era, and Babbage has no d.
        ProtocolParameters parameters = new ProtocolParameters(
                snapshot.epoch(),
                state.parameters().era(),
                state.parametersOf(snapshot.epoch()).values());
        version = parameters.version().major();
        long reserves = state.get(Figure.RESERVES);
        long blocks = state.get(Figure.LAST_EPOCH_BLOCKS);
        pot = RewardPot.of(
                parameters,
                reserves,
                state.get(Figure.LAST_EPOCH_FEES),
                blocks,
                RewardPot.exact(genesis.activeSlots()).multiply(epochLength));
        members = new long[snapshot.size()];
        share(new PoolReward.Totals(parameters, pot.forPools(), genesis.supply() - reserves, snapshot.total(), blocks));
    }

    /** A reward whose account is not registered now goes to the treasury. */
    public void pay(long position) {
        long shared = Arrays.stream(members).sum()
                + leaders.stream().mapToLong(LeaderReward::lovelace).sum();
        state.add(Figure.FEES, -pot.fees());
        state.add(Figure.RESERVES, pot.forPools() - shared - pot.fromReserves());
        long toTreasury = pot.toTreasury();
        for (int rank = 0; rank < members.length; rank++) {
            if (!accounts.isRegistered(snapshot.accounts()[rank])) {
                toTreasury += members[rank];
                members[rank] = 0;
            }
        }
        state.add(Figure.TREASURY, toTreasury);
        state.change(new Change.PayMembers(position, snapshot, members));
        Payer payer = new Payer(state, position);
        leaders.forEach(reward -> payer.pay(
                reward.pool.rewardAccount(), RewardType.LEADER, reward.pool.pool(), snapshot.epoch(), reward.lovelace));
    }

    private void share(PoolReward.Totals totals) {
        Map<Integer, PoolReward> byPool = new HashMap<>();
        Map<Integer, Set<Integer>> owners = new HashMap<>();
        BitSet rewarded = new BitSet();
        // Where an account gets only one reward, it is the first by the ledger's order of them. A leader's comes
        // before a member's, even if it is nothing, and the lowest pool's comes before the others'.
        for (PoolStake pool : snapshot.byPool().values().stream()
                .sorted(Comparator.comparing(PoolStake::pool))
                .toList()) {
            long blocks = state.figures().get(PoolFigure.LAST_EPOCH_BLOCKS, pool.number());
            if (blocks > 0) {
                PoolReward reward = PoolReward.of(pool, blocks, totals);
                byPool.put(pool.number(), reward);
                owners.put(
                        pool.number(),
                        pool.owners().stream().map(accounts::find).collect(Collectors.toSet()));
                int account = accounts.find(pool.rewardAccount());
                if (isDue(account, rewarded)) {
                    leaders.add(new LeaderReward(pool, reward.leader()));
                }
            }
        }
        for (int rank = 0; rank < members.length; rank++) {
            int account = snapshot.accounts()[rank];
            int pool = snapshot.pools()[rank];
            PoolReward reward = byPool.get(pool);
            if (reward != null && !requireNonNull(owners.get(pool)).contains(account) && isDue(account, rewarded)) {
                members[rank] = reward.member(snapshot.stakes()[rank]);
            }
        }
    }

    /** A reward that is not due goes back to the reserves. */
    private boolean isDue(int account, BitSet rewarded) {
        if (version >= REWARDS_ANYONE) {
            return true;
        }
        if (account == Accounts.NONE || !accounts.standing(account).isRegisteredForRewardsOf(state.epoch())) {
            return false;
        }
        boolean first = !rewarded.get(account);
        rewarded.set(account);
        return first || version >= SUMS_REWARDS;
    }

    /** Whether a registration under these parameters, in this slot of its epoch, comes too late for the rewards that are worked out then. */
    public static boolean isTooLate(LedgerState state, LedgerGenesis genesis, long slotInEpoch) {
        return state.parametersOf(state.epoch() - 1).version().major() < REWARDS_ANYONE
                && slotInEpoch > genesis.randomnessWindow();
    }
}
