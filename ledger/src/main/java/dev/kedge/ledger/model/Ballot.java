package dev.kedge.ledger.model;

import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Voter;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One voter's say on one proposal. Those of a proposal are next to each other, in memory and when written. */
public record Ballot(ActionId action, Voter voter) {
    public static final Comparator<ActionId> ACTION_ORDER =
            Comparator.comparing(ActionId::tx).thenComparingInt(ActionId::index);
    public static final Comparator<Ballot> ORDER = Comparator.comparing(Ballot::action, ACTION_ORDER)
            .thenComparingInt(ballot -> ballot.voter.kind())
            .thenComparing(ballot -> ballot.voter.credential());

    /** How a voter can vote, in the order of the ledger's numbers. */
    public enum Choice {
        NO,
        YES,
        ABSTAIN;

        public static Choice ofNumber(int number) {
            return values()[number];
        }

        public int number() {
            return List.of(values()).indexOf(this);
        }
    }

    /** A proposal with no votes is left out. */
    public static Map<ActionId, Map<Voter, Choice>> byAction(Map<Ballot, Choice> ballots) {
        Map<ActionId, Map<Voter, Choice>> votes = new HashMap<>();
        ballots.forEach((ballot, choice) ->
                votes.computeIfAbsent(ballot.action, first -> new HashMap<>()).put(ballot.voter, choice));
        return votes;
    }

    public static Ballot read(CborReader in) {
        return new Ballot(ActionId.read(in), new Voter(in.smallNumber(), Fields.credential(in)));
    }

    public void write(CborWriter out) {
        Fields.write(action, out);
        out.number(voter.kind()).bytes(voter.credential());
    }
}
