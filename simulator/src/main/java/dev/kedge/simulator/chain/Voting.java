package dev.kedge.simulator.chain;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Voter;
import dev.kedge.ledger.governance.Thresholds;
import dev.kedge.ledger.model.Ballot;
import dev.kedge.ledger.model.Ballot.Choice;
import dev.kedge.ledger.model.HotKey;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.LedgerState;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The votes of committee members, DReps and pools. The leaders of each body have nearly all of its weight, and vote as a proposal's
 * {@link Support} says. The others vote at random.
 */
final class Voting {
    private static final int VOTES = 19;
    private static final List<Choice> CHOICES = List.of(Choice.YES, Choice.YES, Choice.YES, Choice.NO, Choice.ABSTAIN);

    private enum Body {
        COMMITTEE(0),
        DREPS(2),
        POOLS(4);

        /** The ledger's number for a voter with a key. That for a script is the next. */
        final int kind;

        Body(int kind) {
            this.kind = kind;
        }
    }

    /**
     * A place in a body, whose first places are its leaders'.
     *
     * @param holder whom the certificates are about, which on the committee is not who signs the votes
     */
    private record Seat(Body body, int number, int leaders, Signer holder, Signer signer) {
        boolean leads() {
            return number < leaders;
        }

        Voter voter() {
            return new Voter(body.kind + (signer.credential().isScript() ? 1 : 0), signer.credential());
        }
    }

    private final Dice dice;
    private final Agenda agenda;
    private final Map<Body, List<Seat>> seats = new EnumMap<>(Body.class);
    private final List<Seat> leaders;

    Voting(Dice dice, Population population, Agenda agenda) {
        this.dice = dice;
        this.agenda = agenda;
        int founders = population.founders.size();
        seat(Body.COMMITTEE, population.coldCommittee.size(), population.coldCommittee, population.hotCommittee);
        seat(Body.DREPS, founders, population.votingDreps(), population.votingDreps());
        seat(Body.POOLS, founders, population.pools, population.pools);
        leaders = seats.values().stream()
                .flatMap(List::stream)
                .filter(Seat::leads)
                .toList();
    }

    /** One leader casts all the votes that it still owes. It returns false if none owes any. */
    boolean addOwed(Draft draft) {
        LedgerState ledger = draft.facts.unrecorded();
        List<ActionId> open = Agenda.open(ledger);
        int first = dice.below(leaders.size());
        for (int step = 0; step < leaders.size(); step++) {
            Seat seat = leaders.get((first + step) % leaders.size());
            if (isFree(draft, seat)) {
                Map<ActionId, Choice> owed = choices(
                        ledger,
                        seat,
                        open.stream()
                                .filter(action -> ledger.get(Book.VOTES, new Ballot(action, seat.voter())) == null)
                                .toList());
                if (!owed.isEmpty()) {
                    cast(draft, Map.of(seat, owed));
                    return true;
                }
            }
        }
        return false;
    }

    /** A voter, or one of each body, votes on a proposal or two, perhaps not for the first time. */
    void addAny(Draft draft) {
        LedgerState ledger = draft.facts.unrecorded();
        List<ActionId> open = Agenda.open(ledger);
        List<Body> bodies = dice.chance(0.15)
                ? List.of(Body.values())
                : List.of(dice.any(List.of(Body.COMMITTEE, Body.DREPS, Body.DREPS, Body.POOLS)));
        Map<Seat, Map<ActionId, Choice>> votes = new LinkedHashMap<>();
        for (Body body : bodies) {
            List<Seat> free = requireNonNull(seats.get(body)).stream()
                    .filter(seat -> isFree(draft, seat))
                    .toList();
            if (!free.isEmpty() && !open.isEmpty()) {
                Seat seat = dice.popular(free);
                votes.put(seat, choices(ledger, seat, List.of(dice.popular(open), dice.popular(open))));
            }
        }
        votes.values().removeIf(Map::isEmpty);
        if (!votes.isEmpty()) {
            cast(draft, votes);
        }
    }

    private void seat(Body body, int leading, List<? extends Signer> holders, List<? extends Signer> signers) {
        seats.put(
                body,
                IntStream.range(0, holders.size())
                        .mapToObj(number -> new Seat(body, number, leading, holders.get(number), signers.get(number)))
                        .toList());
    }

    /** Leaves out the actions on which the seat has no say, or keeps silent. */
    private Map<ActionId, Choice> choices(LedgerState ledger, Seat seat, List<ActionId> actions) {
        Map<ActionId, Choice> choices = new LinkedHashMap<>();
        for (ActionId action : actions) {
            TrackedProposal proposal = requireNonNull(ledger.get(Book.PROPOSALS, action));
            if (hasSay(ledger, seat.body(), proposal.action())) {
                Choice choice = seat.leads()
                        ? agenda.supportFor(proposal.proposal()).choiceOf(seat.number(), seat.leaders(), action)
                        : dice.any(CHOICES);
                if (choice != null) {
                    choices.put(action, choice);
                }
            }
        }
        return choices;
    }

    private void cast(Draft draft, Map<Seat, Map<ActionId, Choice>> votes) {
        CborWriter out = new CborWriter().map(votes.size());
        votes.forEach((seat, choices) -> {
            draft.facts.relyOn(ledger -> isSeated(ledger, seat));
            seat.signer().sign(draft.witnesses);
            out.array(2)
                    .number(seat.voter().kind())
                    .bytes(seat.voter().credential().hash())
                    .map(choices.size());
            choices.forEach((action, choice) -> {
                draft.facts.relyOn(ledger -> Agenda.isOpen(ledger, action));
                out.array(2).bytes(action.tx()).number(action.index());
                out.array(2).number(choice.number()).raw(Words.anchorOrNull(dice));
            });
        });
        draft.builder.field(VOTES, out.toBytes());
    }

    /** Votes are judged after the transaction's certificates, so nobody votes whose standing those may change. */
    private static boolean isFree(Draft draft, Seat seat) {
        return isSeated(draft.facts.unrecorded(), seat) && !draft.certifies(seat.holder());
    }

    private static boolean isSeated(LedgerState ledger, Seat seat) {
        Credential holder = seat.holder().credential();
        return switch (seat.body()) {
            case COMMITTEE -> {
                HotKey key = ledger.get(Book.HOT_KEYS, holder);
                yield key != null && key.credential() != null;
            }
            case DREPS -> ledger.registeredDrep(holder) != null;
            case POOLS -> ledger.registeredPool(holder) != null;
        };
    }

    private static boolean hasSay(LedgerState ledger, Body body, GovernanceAction action) {
        Thresholds needs =
                new Thresholds(ledger.parameters(), ledger.government().committee(), action);
        Thresholds.Say say = switch (body) {
            case COMMITTEE -> needs.ofCommittee(0);
            case DREPS -> needs.ofDreps();
            case POOLS -> needs.ofPools();
        };
        return say.mayVote();
    }
}
