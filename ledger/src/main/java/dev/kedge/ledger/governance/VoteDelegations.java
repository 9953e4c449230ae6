package dev.kedge.ledger.governance;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.ledger.model.ChainPlace;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Change;
import dev.kedge.ledger.state.LedgerState;
import java.util.Arrays;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Who gives their vote to whom. The ledger also lists each DRep's delegators, to end their delegations when it retires. Under protocol
 * version 9 those lists could be wrong, and {@link Book#DREP_LISTINGS} has where they are.
 */
public record VoteDelegations(LedgerState state) {
    private static final int REPAIRED_IN = 10;

    /** With null, the account takes its vote back by deregistering. */
    public void delegate(ChainPlace place, int account, @Nullable DrepChoice choice) {
        SortedSet<Credential> listing = listing(account);
        Credential drep = choice == null ? null : choice.credential();
        if (drep == null || state.parameters().version().major() >= REPAIRED_IN) {
            listing.removeAll(ownDrep(account));
        }
        if (drep != null && state.registeredDrep(drep) != null) {
            listing.add(drep);
        }
        set(place, account, choice, listing);
    }

    /** Ends the delegation of every account that a retiring DRep lists. */
    public void endFor(ChainPlace place, Credential drep) {
        Accounts accounts = state.accounts();
        DrepChoice choice = DrepChoice.of(drep);
        IntStream misfiled = state.book(Book.DREP_LISTINGS).entrySet().stream()
                .filter(listing -> listing.getValue().contains(drep))
                .mapToInt(listing -> accounts.find(listing.getKey()));
        int[] delegators = accounts.select(account -> choice.equals(accounts.drep(account)));
        for (int account : IntStream.concat(misfiled, Arrays.stream(delegators)).toArray()) {
            SortedSet<Credential> listing = listing(account);
            if (listing.remove(drep)) {
                set(place, account, null, listing);
            }
        }
    }

    /** The ledger's rule HARDFORK: version 10 puts the lists right, and ends the delegations to DReps that are not registered. */
    public void afterHardFork(ChainPlace place, ProtocolParameters.Version version) {
        if (version.major() != REPAIRED_IN) {
            return;
        }
        state.removeIf(Book.DREP_LISTINGS, staker -> true);
        int[] dangling = state.accounts()
                .select(account -> ownDrep(account).stream().anyMatch(drep -> state.registeredDrep(drep) == null));
        for (int account : dangling) {
            set(place, account, null, new TreeSet<>());
        }
    }

    private void set(ChainPlace place, int account, @Nullable DrepChoice choice, SortedSet<Credential> listing) {
        DrepChoice before = state.accounts().drep(account);
        if (before != null || choice != null) {
            state.change(new Change.DelegateVote(place, account, before, choice));
        }
        state.put(
                Book.DREP_LISTINGS,
                state.accounts().credential(account),
                listing.equals(ownDrep(account)) ? null : listing);
    }

    private SortedSet<Credential> listing(int account) {
        SortedSet<Credential> misfiled =
                state.get(Book.DREP_LISTINGS, state.accounts().credential(account));
        return new TreeSet<>(misfiled == null ? ownDrep(account) : misfiled);
    }

    private Set<Credential> ownDrep(int account) {
        DrepChoice choice = state.accounts().drep(account);
        Credential drep = choice == null ? null : choice.credential();
        return drep == null ? Set.of() : Set.of(drep);
    }
}
