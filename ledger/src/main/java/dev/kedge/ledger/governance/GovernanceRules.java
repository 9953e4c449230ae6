package dev.kedge.ledger.governance;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Anchor;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.CertificateType;
import dev.kedge.cardano.tx.Proposal;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Vote;
import dev.kedge.cardano.tx.Voter;
import dev.kedge.ledger.model.Ballot;
import dev.kedge.ledger.model.Ballot.Choice;
import dev.kedge.ledger.model.ChainPlace;
import dev.kedge.ledger.model.Drep;
import dev.kedge.ledger.model.HotKey;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.LedgerState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a Conway transaction does to DReps, the committee, proposals and votes: the ledger's rules GOVCERT and GOV. */
public record GovernanceRules(LedgerState state) {
    /** Proposing and voting keep DReps active. The ledger sees to that before the transaction's certificates. */
    public void noteActivity(Transaction tx, List<Proposal> proposals) {
        long dormant = state.get(Figure.DORMANT_EPOCHS);
        if (!proposals.isEmpty() && dormant > 0) {
            state.copyOf(Book.DREPS)
                    .forEach((id, drep) ->
                            state.put(Book.DREPS, id, drep.expiringAfter(drep.expiryWith(dormant, state.epoch()))));
            state.set(Figure.DORMANT_EPOCHS, 0);
        }
        for (Vote vote : tx.votes()) {
            Drep drep = vote.role() == CredentialSpelling.Role.DREP ? state.registeredDrep(vote.voter()) : null;
            if (drep != null) {
                state.put(Book.DREPS, vote.voter(), drep.expiringAfter(freshExpiry()));
            }
        }
    }

    public void registerDrep(ChainPlace place, Credential id, @Nullable Anchor anchor) {
        // Under version 9 a registration overlooks the dormant epochs, and so gains them when they are added.
        long overlooked = state.parameters().version().isBootstrap() ? state.get(Figure.DORMANT_EPOCHS) : 0;
        registerDrep(place, id, governance().drepDeposit().longValueExact(), freshExpiry() + overlooked, anchor);
    }

    public void registerDrep(ChainPlace place, Credential id, long deposit, long expiry, @Nullable Anchor anchor) {
        Drep earlier = state.get(Book.DREPS, id);
        if (earlier == null || !earlier.registered()) {
            state.put(
                    Book.DREPS,
                    id,
                    new Drep(earlier == null ? place : earlier.firstSeen(), true, deposit, expiry, copy(anchor)));
            state.add(Figure.DEPOSITS, deposit);
        }
    }

    public void updateDrep(Credential id, @Nullable Anchor anchor) {
        Drep drep = state.registeredDrep(id);
        if (drep != null) {
            state.put(Book.DREPS, id, new Drep(drep.firstSeen(), true, drep.deposit(), freshExpiry(), copy(anchor)));
        }
    }

    public void retireDrep(ChainPlace place, Credential id) {
        Drep drep = state.registeredDrep(id);
        if (drep != null) {
            state.put(Book.DREPS, id, new Drep(drep.firstSeen(), false, 0, drep.expiry(), drep.anchor()));
            state.add(Figure.DEPOSITS, -drep.deposit());
            new VoteDelegations(state).endFor(place, id);
        }
    }

    /** With no hot credential, the member resigns. */
    public void setHotKey(Credential cold, @Nullable Credential hot, @Nullable Anchor anchor) {
        state.put(Book.HOT_KEYS, cold, new HotKey(hot, copy(anchor)));
    }

    public void proposeAndVote(long position, Transaction tx, List<Proposal> proposals) {
        for (int index = 0; index < proposals.size(); index++) {
            TrackedProposal opened = TrackedProposal.opening(
                    new ChainPlace(position, index),
                    proposals.get(index),
                    state.epoch(),
                    governance().actionLifetime());
            state.put(Book.PROPOSALS, new ActionId(tx.hash(), index), opened);
            state.add(Figure.DEPOSITS, opened.deposit());
        }
        for (Vote vote : tx.votes()) {
            TrackedProposal proposal = state.get(Book.PROPOSALS, vote.proposal());
            if (proposal != null && proposal.isHeld()) {
                state.put(
                        Book.VOTES,
                        new Ballot(vote.proposal(), new Voter(vote.voterKind(), vote.voter())),
                        Choice.ofNumber(vote.choice()));
            }
        }
        // A retirement takes the DRep's votes away, even if the same transaction registers it again and votes.
        for (Certificate certificate : tx.certificates()) {
            if (certificate.type() == CertificateType.DREP_RETIREMENT) {
                Voter retired = Electorate.asDrep(requireNonNull(certificate.named(Relation.DREP_OPERATION)));
                state.removeIf(Book.VOTES, ballot -> ballot.voter().equals(retired));
            }
        }
    }

    /** The dormant epochs are taken off here, since the next proposal adds them to every DRep's expiry. */
    private long freshExpiry() {
        return state.epoch() + governance().drepActivity() - state.get(Figure.DORMANT_EPOCHS);
    }

    private ProtocolParameters.Governance governance() {
        return requireNonNull(state.parameters().governance(), "a transaction takes part in governance before Conway");
    }

    /** An anchor's hash is a part of its transaction's bytes, and would keep them all in memory. */
    private static @Nullable Anchor copy(@Nullable Anchor anchor) {
        return anchor == null
                ? null
                : new Anchor(anchor.url(), Span.of(anchor.hash().copy()));
    }
}
