package dev.kedge.ledger.governance;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.ledger.model.Ballot;
import dev.kedge.ledger.model.Drep;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.model.Tally;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Change;
import dev.kedge.ledger.state.LedgerState;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Keeps {@link Book#TALLIES} up to date, so that a reader need not count a proposal's votes. No rule depends on it. */
public record OpenTallies(LedgerState state) {
    private static final List<Book<?, ?>> BEAR_ON_ALL =
            List.of(Book.EPOCHS, Book.PARAMETERS, Book.GOVERNMENT, Book.HOT_KEYS, Book.VOTING_STAKE);

    /** Counts again the proposals that the state's latest changes bear on. */
    public void update() {
        Set<ActionId> stale = new TreeSet<>(Ballot.ACTION_ORDER);
        boolean allAreStale = false;
        for (Change change : state.latestChanges()) {
            if (change instanceof Change.Put<?, ?> put) {
                allAreStale |= BEAR_ON_ALL.contains(put.book()) || changesWhoCounts(put);
                if (put.key() instanceof ActionId proposal) {
                    stale.add(proposal);
                } else if (put.key() instanceof Ballot ballot) {
                    stale.add(ballot.action());
                }
            }
        }
        if (allAreStale) {
            stale.addAll(state.book(Book.TALLIES).keySet());
        }
        stale.forEach(id -> state.put(Book.TALLIES, id, countIfOpen(id)));
    }

    /** Most changes to a DRep only put off its expiry, and a new one has no stake yet. */
    private boolean changesWhoCounts(Change.Put<?, ?> put) {
        if (!(put.before() instanceof Drep before && put.after() instanceof Drep after)) {
            return false;
        }
        return before.countsIn(state.epoch()) != after.countsIn(state.epoch())
                && Electorate.of(state).stake().dreps().containsKey(DrepChoice.of((Credential) put.key()));
    }

    private @Nullable Tally countIfOpen(ActionId id) {
        TrackedProposal proposal = state.get(Book.PROPOSALS, id);
        if (proposal == null || proposal.status() != TrackedProposal.Status.OPEN) {
            return null;
        }
        return Electorate.of(state).tally(proposal.action(), Ballot.on(id, state.book(Book.VOTES)));
    }
}
