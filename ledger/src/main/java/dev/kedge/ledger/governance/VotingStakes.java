package dev.kedge.ledger.governance;

import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.model.VotingStake;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.LedgerState;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Measures the {@link VotingStake} of the epoch that a state has just entered, as the ledger's DRep pulser does. */
public final class VotingStakes {
    private VotingStakes() {}

    /** The pools weigh what the boundary's snapshot gave them, and the DReps also what was paid out after that. */
    public static VotingStake of(LedgerState state) {
        Accounts accounts = state.accounts();
        VotingStake stake = VotingStake.empty();
        Map<DrepChoice, Long> byDrep = new HashMap<>();
        for (int account = 0; account < accounts.size(); account++) {
            DrepChoice drep = accounts.drep(account);
            if (drep != null) {
                byDrep.merge(drep, accounts.stake(account), Long::sum);
            }
        }
        stake.dreps().putAll(byDrep);
        state.snapshot(state.epoch() + 1)
                .byPool()
                .values()
                .forEach(pool -> stake.pools().put(pool.pool(), pool.stake()));
        addDeposits(state, stake);
        stake.dreps().keySet().removeIf(choice -> {
            Credential drep = choice.credential();
            return drep != null && state.registeredDrep(drep) == null;
        });
        stake.pools().keySet().forEach(pool -> addDefaultVote(state, stake, pool));
        return stake;
    }

    /** A proposal's deposit still votes with the account that gets it back. */
    private static void addDeposits(LedgerState state, VotingStake stake) {
        Map<Integer, Credential> pools = new HashMap<>();
        state.book(Book.POOLS).forEach((id, pool) -> pools.put(pool.number(), id));
        for (TrackedProposal proposal : state.book(Book.PROPOSALS).values()) {
            int account = proposal.isHeld() ? state.accounts().findRegistered(proposal.returnAccount()) : Accounts.NONE;
            if (account != Accounts.NONE) {
                Optional.ofNullable(state.accounts().drep(account))
                        .ifPresent(drep -> stake.dreps().merge(drep, proposal.deposit(), Long::sum));
                Optional.ofNullable(pools.get(state.accounts().pool(account)))
                        .ifPresent(pool -> stake.pools().merge(pool, proposal.deposit(), Long::sum));
            }
        }
    }

    private static void addDefaultVote(LedgerState state, VotingStake stake, Credential id) {
        Pool pool = state.registeredPool(id);
        int account = pool == null
                ? Accounts.NONE
                : state.accounts().findRegistered(pool.terms().rewardAccount());
        DrepChoice choice = account == Accounts.NONE ? null : state.accounts().drep(account);
        if (DrepChoice.ABSTAIN.equals(choice)) {
            stake.abstainingPools().add(id);
        } else if (DrepChoice.NO_CONFIDENCE.equals(choice)) {
            stake.distrustingPools().add(id);
        }
    }
}
