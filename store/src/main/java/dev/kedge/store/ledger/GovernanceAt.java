package dev.kedge.store.ledger;

import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.model.Government;
import dev.kedge.ledger.model.VotingStake;
import dev.kedge.ledger.state.Book;
import java.util.Collections;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;

/** Who governs as of one block. Each part is read once, when a request first needs it. */
public final class GovernanceAt {
    private final LedgerAt ledger;
    private @Nullable Government government;
    private @Nullable VotingStake stake;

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
}
