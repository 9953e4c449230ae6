package dev.kedge.indexer.support;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Voter;
import dev.kedge.ledger.model.Ballot;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.simulator.forge.ForgedTx;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes the transactions of governance for a {@link LedgerChain}. Stakers and committee members go by small numbers, as there. */
public record GovernanceTxs(LedgerChain chain) {
    /** Every anchor has this URL with a word after it, and a hash of zeros. */
    public static final String SITE = "https://example.invalid/";

    private static final int VOTES = 19;
    private static final int PROPOSALS = 20;

    /** A vote with no anchor has a null word. */
    public record Cast(Voter voter, ActionId action, Ballot.Choice choice, String word) {
        public Cast(Voter voter, ActionId action, Ballot.Choice choice) {
            this(voter, action, choice, null);
        }
    }

    /** The CBOR of a treasury withdrawal that pays the first account 1 ada, the second 2, and so on. */
    public static String granting(Credential... accounts) {
        CborWriter grants = new CborWriter().array(3).number(2).map(accounts.length);
        for (int i = 0; i < accounts.length; i++) {
            grants.bytes(Address.reward(accounts[i], 0)).number((i + 1) * LedgerChain.ADA);
        }
        return HexFormat.of().formatHex(grants.nil().toBytes());
    }

    public static Voter member(int hotKey) {
        return new Voter(0, TestChain.key(hotKey));
    }

    public static Voter pool(int number) {
        return new Voter(4, LedgerChain.pool(number));
    }

    /** The proposal that one of these transactions makes. */
    public static ActionId actionOf(ForgedTx tx) {
        return new ActionId(tx.hash(), 0);
    }

    /** Gives a chain's genesis files a committee with these terms, by cold key, which needs two thirds. */
    public static void elect(ObjectNode files, Map<Integer, Integer> terms) {
        ObjectNode committee =
                files.withObject("/conway").put("committeeMinSize", 1).putObject("committee");
        committee.putObject("threshold").put("numerator", 2).put("denominator", 3);
        ObjectNode members = committee.putObject("members");
        terms.forEach((cold, lastEpoch) ->
                members.put("keyHash-" + TestChain.key(cold).hashHex(), lastEpoch));
    }

    public ForgedTx registerDrep(Credential drep) {
        return registerDrep(drep, null);
    }

    public ForgedTx registerDrep(Credential drep, String word) {
        long deposit = governance().drepDeposit().longValueExact();
        return certify(deposit, naming(4, 16, drep).number(deposit).raw(anchor(word)));
    }

    public ForgedTx updateDrep(Credential drep, String word) {
        return certify(0, naming(3, 18, drep).raw(anchor(word)));
    }

    public ForgedTx retireDrep(Credential drep) {
        long deposit = governance().drepDeposit().longValueExact();
        return certify(-deposit, naming(3, 17, drep).number(deposit));
    }

    public ForgedTx delegate(int staker, DrepChoice choice) {
        CborWriter out = naming(3, 9, TestChain.key(staker));
        return certify(
                0,
                choice.credential() == null
                        ? out.array(1).number(choice.stance().number())
                        : out.raw(choice.credential().cbor()));
    }

    public ForgedTx authorize(int coldKey, int hotKey) {
        return authorize(TestChain.key(coldKey), TestChain.key(hotKey));
    }

    public ForgedTx authorize(Credential cold, Credential hot) {
        return certify(0, naming(3, 14, cold).raw(hot.cbor()));
    }

    public ForgedTx resign(int coldKey, String word) {
        return certify(0, naming(3, 15, TestChain.key(coldKey)).raw(anchor(word)));
    }

    public ForgedTx proposeInfo(int proposer) {
        return propose(proposer, new CborWriter().array(1).number(6));
    }

    public ForgedTx proposeNoConfidence(int proposer) {
        return propose(proposer, new CborWriter().array(2).number(3).nil());
    }

    public ForgedTx proposeConstitution(int proposer, String word, Credential guardrails) {
        return propose(
                proposer,
                new CborWriter()
                        .array(3)
                        .number(5)
                        .nil()
                        .array(2)
                        .raw(anchor(word))
                        .bytes(guardrails.hash()));
    }

    public ForgedTx proposeWithdrawal(int proposer, int payee, long lovelace) {
        return propose(
                proposer,
                new CborWriter()
                        .array(3)
                        .number(2)
                        .map(1)
                        .bytes(TestChain.reward(payee))
                        .number(lovelace)
                        .nil());
    }

    /** A change of the fee for each byte. */
    public ForgedTx proposeFee(int proposer, long lovelace) {
        return propose(
                proposer,
                new CborWriter()
                        .array(4)
                        .number(0)
                        .nil()
                        .map(1)
                        .number(0)
                        .number(lovelace)
                        .nil());
    }

    /** Takes each action's CBOR in hex. */
    public ForgedTx propose(int proposer, String... actions) {
        long deposit = governance().actionDeposit().longValueExact();
        return chain.tx(actions.length * deposit, tx -> {
            for (String action : actions) {
                CborWriter out = new CborWriter().array(4).number(deposit).bytes(TestChain.reward(proposer));
                tx.item(
                        PROPOSALS,
                        out.raw(TestChain.hex(action)).raw(anchor("proposal")).toBytes());
            }
        });
    }

    public ForgedTx vote(Voter voter, ActionId action, Ballot.Choice choice) {
        return vote(new Cast(voter, action, choice));
    }

    /** It writes the voters, and each one's votes, in the order given. */
    public ForgedTx vote(Cast... casts) {
        Map<Voter, List<Cast>> byVoter =
                Stream.of(casts).collect(Collectors.groupingBy(Cast::voter, LinkedHashMap::new, Collectors.toList()));
        CborWriter out = new CborWriter().map(byVoter.size());
        byVoter.forEach((voter, own) -> {
            out.array(2).number(voter.kind()).bytes(voter.credential().hash()).map(own.size());
            for (Cast cast : own) {
                out.array(2).bytes(cast.action.tx()).number(cast.action.index());
                out.array(2).number(cast.choice.number()).raw(anchor(cast.word));
            }
        });
        return chain.tx(0, tx -> tx.field(VOTES, out.toBytes()));
    }

    private ForgedTx propose(int proposer, CborWriter action) {
        return propose(proposer, HexFormat.of().formatHex(action.toBytes()));
    }

    private ForgedTx certify(long cost, CborWriter certificate) {
        return chain.tx(cost, tx -> tx.certificate(certificate.toBytes()));
    }

    private ProtocolParameters.Governance governance() {
        return chain.state().parameters().governance();
    }

    private static CborWriter naming(int fields, int kind, Credential subject) {
        return new CborWriter().array(fields).number(kind).raw(subject.cbor());
    }

    private static byte[] anchor(String word) {
        if (word == null) {
            return new CborWriter().nil().toBytes();
        }
        return new CborWriter()
                .array(2)
                .text(SITE + word)
                .bytes(new byte[Hash.SIZE])
                .toBytes();
    }
}
