package dev.kedge.simulator.chain;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.parameters.Parameter;
import dev.kedge.cardano.parameters.ParameterUpdate;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Proposal;
import dev.kedge.ledger.model.Government.Purpose;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.LedgerState;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a few proposals in each epoch, going round a list that has every kind of action and every outcome. */
record Agenda(Dice dice, Population population) {
    private static final int PROPOSALS = 20;
    private static final int IN_AN_EPOCH = 3;
    private static final int RATIONAL_TAG = 30;
    private static final long RENEWED_TERM = 100;

    /** With mainnet's values, none of the demo's users could afford to propose, and no DRep would turn inactive within a short chain. */
    private static final byte[] FIRST_CHANGE = new CborWriter()
            .map(2)
            .number(Parameter.ACTION_DEPOSIT.key())
            .number(1_000 * Payout.ADA)
            .number(Parameter.DREP_ACTIVITY.key())
            .number(4)
            .toBytes();

    /** The generator reads none of these, so it goes on whatever they become. */
    private static final Set<Parameter> FREE_TO_CHANGE = Set.of(
            Parameter.FEE_PER_BYTE,
            Parameter.FIXED_FEE,
            Parameter.REFERENCE_SCRIPT_FEE_PER_BYTE,
            Parameter.UTXO_PRICE,
            Parameter.PRICES,
            Parameter.COST_MODELS,
            Parameter.MAX_BLOCK_BODY_SIZE,
            Parameter.MAX_BLOCK_HEADER_SIZE,
            Parameter.MAX_TX_SIZE,
            Parameter.MAX_VALUE_SIZE,
            Parameter.MAX_TX_UNITS,
            Parameter.MAX_BLOCK_UNITS,
            Parameter.COLLATERAL_PERCENTAGE,
            Parameter.MAX_COLLATERAL_INPUTS);

    private static final List<Item> ROUND = List.of(
            new Item(Motion.FIRST_CHANGE, Support.BACKED),
            new Item(Motion.GRANT, Support.BACKED),
            // It is dropped when the first change, its rival, is enacted.
            new Item(Motion.LARGER_BLOCKS, Support.NEGLECTED),
            new Item(Motion.INFO, Support.BACKED),
            new Item(Motion.GRANT, Support.OPPOSED),
            new Item(Motion.CONSTITUTION, Support.BACKED),
            new Item(Motion.HARD_FORK, Support.OPPOSED),
            new Item(Motion.LARGER_BLOCKS, Support.NEGLECTED),
            new Item(Motion.RENEWAL, Support.BACKED),
            // It is dropped when the one that it builds on expires.
            new Item(Motion.AMENDMENT, Support.NEGLECTED),
            new Item(Motion.GRANT, Support.NEGLECTED),
            new Item(Motion.NO_CONFIDENCE, Support.OPPOSED));

    private enum Motion {
        FIRST_CHANGE(Purpose.PARAMETERS),
        LARGER_BLOCKS(Purpose.PARAMETERS),
        AMENDMENT(Purpose.PARAMETERS),
        HARD_FORK(Purpose.HARD_FORK),
        GRANT(null),
        NO_CONFIDENCE(Purpose.COMMITTEE),
        RENEWAL(Purpose.COMMITTEE),
        CONSTITUTION(Purpose.CONSTITUTION),
        INFO(null);

        final @Nullable Purpose purpose;

        Motion(@Nullable Purpose purpose) {
            this.purpose = purpose;
        }
    }

    private record Item(Motion motion, Support support) {}

    /** Whether the ledger holds the proposal, has not decided on it, and takes votes on it. */
    static boolean isOpen(LedgerState ledger, ActionId action) {
        TrackedProposal proposal = ledger.get(Book.PROPOSALS, action);
        return proposal != null
                && proposal.status() == TrackedProposal.Status.OPEN
                && ledger.epoch() <= proposal.expiresAfter();
    }

    /** In the order of the chain. */
    static List<ActionId> open(LedgerState ledger) {
        Map<ActionId, TrackedProposal> all = ledger.book(Book.PROPOSALS);
        return all.keySet().stream()
                .filter(action -> isOpen(ledger, action))
                .sorted(Comparator.comparing(
                        action -> requireNonNull(all.get(action)).firstSeen()))
                .toList();
    }

    /** The voters oppose whatever the simulation might not outlive, even if its URL asks for something else. */
    Support supportFor(Proposal proposal) {
        return isHarmless(proposal.action()) ? Support.askedBy(proposal.anchor().url()) : Support.OPPOSED;
    }

    /** Adds the next proposal, unless this epoch has had its share. The deposit and a grant go to a founder, who is always registered. */
    void addTo(Draft draft) {
        Facts facts = draft.facts;
        long epoch = facts.unrecorded().epoch();
        if (own(facts.unrecorded()).filter(made -> made.proposedIn() == epoch).count() >= IN_AN_EPOCH) {
            return;
        }
        Item item = ROUND.get((int) (facts.number(ledger -> own(ledger).count()) % ROUND.size()));
        Purpose purpose = item.motion().purpose;
        ActionId enacted = purpose == null
                ? null
                : facts.value(ledger ->
                                Optional.ofNullable(ledger.government().roots().get(purpose)))
                        .orElse(null);
        // Only one action of each purpose ever passes, so that from then on a user's proposal has no rival.
        Support support = enacted != null && item.support() == Support.BACKED ? Support.NEGLECTED : item.support();
        long deposit = facts.lovelace(
                parameters -> requireNonNull(parameters.governance()).actionDeposit());
        Address account =
                Holder.rewardAddress(dice.any(population.founders).owner().credential());
        draft.deposit(deposit);
        draft.builder.item(
                PROPOSALS,
                new CborWriter()
                        .array(4)
                        .number(deposit)
                        .bytes(account)
                        .raw(action(item.motion(), enacted, account, facts).toBytes())
                        .raw(Words.anchor(dice, support.urlEnding))
                        .toBytes());
    }

    /** The numbers are those of the actions in the ledger's CDDL. */
    private CborWriter action(Motion motion, @Nullable ActionId enacted, Address account, Facts facts) {
        return switch (motion) {
            case FIRST_CHANGE -> change(enacted, enacted == null ? FIRST_CHANGE : largerBlocks());
            case LARGER_BLOCKS -> change(enacted, largerBlocks());
            case AMENDMENT -> change(facts.value(Agenda::lastOpenChange).orElse(enacted), largerBlocks());
            case HARD_FORK ->
                following(3, 1, enacted)
                        .array(2)
                        .number(facts.number(
                                        ledger -> ledger.parameters().version().major())
                                + 1)
                        .number(0);
            case GRANT ->
                new CborWriter()
                        .array(3)
                        .number(2)
                        .map(1)
                        .bytes(account)
                        .number(dice.magnitude(100, 10_000) * Payout.ADA)
                        .nil();
            case NO_CONFIDENCE -> following(2, 3, enacted);
            case RENEWAL ->
                following(5, 4, enacted)
                        .array(0)
                        .map(1)
                        .raw(population.lastOfCommittee().credential().cbor())
                        .number(facts.number(LedgerState::epoch) + RENEWED_TERM)
                        .tag(RATIONAL_TAG)
                        .array(2)
                        .number(TestNetwork.COMMITTEE_THRESHOLD.numerator())
                        .number(TestNetwork.COMMITTEE_THRESHOLD.denominator());
            case CONSTITUTION ->
                following(3, 5, enacted).array(2).raw(Words.anchor(dice, "")).nil();
            case INFO -> new CborWriter().array(1).number(6);
        };
    }

    private boolean isHarmless(GovernanceAction action) {
        if (action instanceof GovernanceAction.ParameterChange change) {
            return Arrays.equals(change.parameters().copy(), FIRST_CHANGE)
                    || FREE_TO_CHANGE.containsAll(
                            ParameterUpdate.read(change.parameters().reader())
                                    .values()
                                    .keySet());
        }
        if (action instanceof GovernanceAction.UpdateCommittee update) {
            return update.removed().isEmpty()
                    && update.added()
                            .keySet()
                            .equals(Set.of(population.lastOfCommittee().credential()))
                    && update.threshold().equals(TestNetwork.COMMITTEE_THRESHOLD);
        }
        if (action instanceof GovernanceAction.NewConstitution constitution) {
            return constitution.guardrails() == null;
        }
        return Purpose.of(action) == null;
    }

    private Stream<TrackedProposal> own(LedgerState ledger) {
        return ledger.book(Book.PROPOSALS).values().stream()
                .filter(proposal -> population.founders.stream()
                        .anyMatch(founder -> founder.owner().credential().equals(proposal.returnAccount())));
    }

    private byte[] largerBlocks() {
        return new CborWriter()
                .map(1)
                .number(Parameter.MAX_BLOCK_BODY_SIZE.key())
                .number(1024 * dice.between(96, 128))
                .toBytes();
    }

    private static Optional<ActionId> lastOpenChange(LedgerState ledger) {
        return open(ledger).stream()
                .filter(action ->
                        requireNonNull(ledger.get(Book.PROPOSALS, action)).action()
                                instanceof GovernanceAction.ParameterChange)
                .reduce((earlier, later) -> later);
    }

    private static CborWriter change(@Nullable ActionId previous, byte[] parameters) {
        return following(4, 0, previous).raw(parameters).nil();
    }

    private static CborWriter following(int fields, int kind, @Nullable ActionId previous) {
        CborWriter out = new CborWriter().array(fields).number(kind);
        return previous == null ? out.nil() : out.array(2).bytes(previous.tx()).number(previous.index());
    }
}
