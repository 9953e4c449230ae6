package dev.kedge.ledger.model;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Voter;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;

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

    /** The votes on one proposal, out of those on all. */
    public static Map<Voter, Choice> on(ActionId action, SortedMap<Ballot, Choice> ballots) {
        Credential anyone = Credential.key(new byte[Credential.HASH_SIZE]);
        Map<Voter, Choice> votes = new HashMap<>();
        ballots.subMap(
                        new Ballot(action, new Voter(Integer.MIN_VALUE, anyone)),
                        new Ballot(action, new Voter(Integer.MAX_VALUE, anyone)))
                .forEach((ballot, choice) -> votes.put(ballot.voter, choice));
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
