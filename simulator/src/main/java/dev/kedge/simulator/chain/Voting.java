package dev.kedge.simulator.chain;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.ledger.model.Ballot;
import dev.kedge.ledger.model.Government;
import dev.kedge.ledger.model.HotKey;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.LedgerState;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Proposals, and the votes on them by committee members, DReps and pools. No proposal changes the parameters or who decides. */
record Voting(Dice dice, Population population) {
    private static final int VOTES = 19;
    private static final int PROPOSALS = 20;
    private static final int COMMITTEE = 0;
    private static final int DREP = 2;
    private static final int POOL = 4;
    private static final int TREASURY_WITHDRAWAL = 2;
    private static final int INFO = 6;
    private static final int MOST_OPEN = 4;
    private static final List<Ballot.Choice> CHOICES =
            List.of(Ballot.Choice.YES, Ballot.Choice.YES, Ballot.Choice.YES, Ballot.Choice.NO, Ballot.Choice.ABSTAIN);

    void addTo(Draft draft) {
        if (!dice.has(Feature.VOTE)) {
            return;
        }
        LedgerState ledger = draft.facts.unrecorded();
        List<ActionId> open = ledger.book(Book.PROPOSALS).keySet().stream()
                .filter(action -> isOpen(ledger, action))
                .toList();
        if (open.isEmpty() || (open.size() < MOST_OPEN && dice.chance(0.2))) {
            propose(draft, open.isEmpty() || dice.chance(0.4));
        }
        vote(draft, open);
    }

    /** The deposit and a grant go to a founder, whose account is always registered. */
    private void propose(Draft draft, boolean onlyInforms) {
        long deposit = draft.facts.lovelace(
                parameters -> requireNonNull(parameters.governance()).actionDeposit());
        Address account =
                Holder.rewardAddress(dice.any(population.founders).owner().credential());
        draft.deposit(deposit);
        CborWriter out = new CborWriter().array(4).number(deposit).bytes(account);
        if (onlyInforms) {
            out.array(1).number(INFO);
        } else {
            out.array(3)
                    .number(TREASURY_WITHDRAWAL)
                    .map(1)
                    .bytes(account)
                    .number(dice.magnitude(100, 100_000) * Payout.ADA)
                    .nil();
        }
        draft.builder.item(PROPOSALS, out.raw(Words.anchor(dice)).toBytes());
    }

    private void vote(Draft draft, List<ActionId> open) {
        List<Integer> roles = dice.chance(0.15)
                ? List.of(COMMITTEE, DREP, POOL)
                : List.of(dice.any(List.of(COMMITTEE, DREP, DREP, POOL)));
        List<byte[]> byVoter = new ArrayList<>();
        for (int role : roles) {
            List<ActionId> actions = actionsFor(draft.facts, role, open);
            Signer voter = actions.isEmpty() ? null : voter(draft, role);
            if (voter != null) {
                voter.sign(draft.witnesses);
                byVoter.add(ballots(role, voter.credential(), actions));
            }
        }
        if (!byVoter.isEmpty()) {
            CborWriter out = new CborWriter().map(byVoter.size());
            byVoter.forEach(out::raw);
            draft.builder.field(VOTES, out.toBytes());
        }
    }

    /** Pools have no say on the treasury. */
    private List<ActionId> actionsFor(Facts facts, int role, List<ActionId> open) {
        LedgerState ledger = facts.unrecorded();
        Set<ActionId> actions = new LinkedHashSet<>();
        for (long left = dice.between(1, 2); left > 0; left--) {
            ActionId action = facts.popular(
                    dice,
                    open,
                    each -> isOpen(ledger, each)
                            && (role != POOL
                                    || requireNonNull(ledger.get(Book.PROPOSALS, each))
                                                    .action()
                                            instanceof GovernanceAction.Info));
            if (action != null) {
                actions.add(action);
            }
        }
        return List.copyOf(actions);
    }

    /** Votes are judged after the transaction's certificates, so nobody votes whose standing those may change. */
    private @Nullable Signer voter(Draft draft, int role) {
        if (role != COMMITTEE) {
            Signer voter = role == DREP
                    ? population.registeredDrep(dice, draft.facts)
                    : population.registeredPool(dice, draft.facts);
            return voter == null || draft.certifies(voter) ? null : voter;
        }
        LedgerState ledger = draft.facts.unrecorded();
        Signer member = draft.facts.popular(dice, population.coldCommittee, cold -> {
            HotKey key = ledger.get(Book.HOT_KEYS, cold.credential());
            return key != null && key.credential() != null;
        });
        return member == null || draft.certifies(member)
                ? null
                : population.hotCommittee.get(population.coldCommittee.indexOf(member));
    }

    private byte[] ballots(int role, Credential voter, List<ActionId> actions) {
        CborWriter out = new CborWriter()
                .array(2)
                .number(role + (voter.isScript() ? 1L : 0L))
                .bytes(voter.hash());
        out.map(actions.size());
        for (ActionId action : actions) {
            out.array(2).bytes(action.tx()).number(action.index());
            out.array(2).number(dice.any(CHOICES).number()).raw(Words.anchorOrNull(dice));
        }
        return out.toBytes();
    }

    /** A proposal of another kind can only come from one of the demo's users, and gets no votes. */
    private static boolean isOpen(LedgerState ledger, ActionId action) {
        TrackedProposal proposal = ledger.get(Book.PROPOSALS, action);
        return proposal != null
                && proposal.isHeld()
                && ledger.epoch() <= proposal.expiresAfter()
                && Government.Purpose.of(proposal.action()) == null;
    }
}
