package dev.kedge.store.ledger;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.ledger.governance.Electorate;
import dev.kedge.ledger.model.Ballot;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.model.Government;
import dev.kedge.ledger.model.Tally;
import dev.kedge.ledger.model.VotingStake;
import dev.kedge.ledger.state.Book;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Who governs as of one block. Each part is read once, when a request first needs it. */
public final class GovernanceAt {
    private final LedgerAt ledger;
    private @Nullable Government government;
    private @Nullable VotingStake stake;
    private @Nullable Electorate electorate;

    GovernanceAt(LedgerAt ledger) {
        this.ledger = ledger;
    }

    /** Before Conway it has no committee and no constitution. */
    public Government government() {
        if (government == null) {
            government = ledger.get(Book.GOVERNMENT, Book.ONLY).orElse(Government.NONE);
        }
        return government;
    }

    /** What a DRep or a predefined option was given at the start of the epoch. */
    public long votingPower(DrepChoice choice) {
        return stake().dreps().getOrDefault(choice, 0L);
    }

    /** Counts the votes on a proposal that the ledger holds, as its boundaries do, by the stake and the rules of this epoch. */
    Tally count(ActionId id, GovernanceAction action) {
        return electorate().tally(action, Ballot.byAction(ledger.votesOn(id)).getOrDefault(id, Map.of()));
    }

    /** The last epoch of each member of the committee, by its cold credential. */
    SortedMap<Credential, Long> terms() {
        Government.Committee committee = government().committee();
        return committee == null ? Collections.emptySortedMap() : committee.terms();
    }

    VotingStake stake() {
        if (stake == null) {
            stake = ledger.get(Book.VOTING_STAKE, Book.ONLY).orElseGet(VotingStake::empty);
        }
        return stake;
    }

    private Electorate electorate() {
        if (electorate == null) {
            List<Credential> withStake = stake().dreps().keySet().stream()
                    .flatMap(choice -> Stream.ofNullable(choice.credential()))
                    .toList();
            electorate = new Electorate(
                    ledger.parametersOf(ledger.epoch()).orElseThrow(),
                    government(),
                    ledger.some(Book.HOT_KEYS, terms().keySet()),
                    ledger.some(Book.DREPS, withStake),
                    stake());
        }
        return electorate;
    }
}
