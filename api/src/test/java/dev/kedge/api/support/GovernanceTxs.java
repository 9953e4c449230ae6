package dev.kedge.api.support;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Voter;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.ledger.model.Ballot.Choice;
import dev.kedge.simulator.forge.ForgedTx;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes the transactions of governance on a chain with preview's deposits. Their parts are CBOR in hex. */
public record GovernanceTxs(LedgerChain chain) {
    public static final long DREP_DEPOSIT = 500 * LedgerChain.ADA;
    public static final long ACTION_DEPOSIT = 100_000 * LedgerChain.ADA;
    public static final String ANCHOR_HASH = "ab".repeat(32);
    public static final String NULL = "f6";
    public static final String INFO = "8106";
    public static final String ALWAYS_ABSTAIN = "8102";
    public static final String ALWAYS_NO_CONFIDENCE = "8103";

    /** A vote with no anchor has a null URL. */
    public record Cast(Voter voter, ActionId action, Choice choice, String url) {
        public Cast(Voter voter, ActionId action, Choice choice) {
            this(voter, action, choice, null);
        }
    }

    public static Credential script(int number) {
        return Credential.script(TestChain.key(number).hash());
    }

    public static Voter drep(Credential drep) {
        return Voter.of(CredentialSpelling.Role.DREP, drep).orElseThrow();
    }

    public static Voter member(Credential hot) {
        return Voter.of(CredentialSpelling.Role.COMMITTEE_HOT, hot).orElseThrow();
    }

    public static Voter pool(int pool) {
        return Voter.of(CredentialSpelling.Role.POOL, LedgerChain.pool(pool)).orElseThrow();
    }

    public static String anchor(String url) {
        return url == null ? NULL : hex(new CborWriter().array(2).text(url).bytes(TestChain.hex(ANCHOR_HASH)));
    }

    public static String id(ActionId action) {
        return hex(new CborWriter().array(2).bytes(action.tx()).number(action.index()));
    }

    public static String number(long number) {
        return hex(new CborWriter().number(number));
    }

    /** A treasury withdrawal that pays the first account 1 ada, the second 2, and so on. */
    public static String granting(List<Credential> accounts) {
        CborWriter grants = new CborWriter().array(3).number(2).map(accounts.size());
        for (int i = 0; i < accounts.size(); i++) {
            grants.bytes(Address.reward(accounts.get(i), 0)).number((i + 1) * LedgerChain.ADA);
        }
        return hex(grants.nil());
    }

    public ForgedTx register(Credential drep, String url) {
        return certify(DREP_DEPOSIT, "8410" + drep + number(DREP_DEPOSIT) + anchor(url));
    }

    public ForgedTx update(Credential drep, String url) {
        return certify(0, "8312" + drep + anchor(url));
    }

    public ForgedTx retire(Credential drep) {
        return certify(-DREP_DEPOSIT, "8311" + drep + number(DREP_DEPOSIT));
    }

    /** Takes a DRep's credential, or one of the two constants. */
    public ForgedTx giveVote(int staker, Object drep) {
        return certify(0, "8309" + TestChain.key(staker) + drep);
    }

    public ForgedTx authorize(Credential cold, Credential hot) {
        return certify(0, "830e" + cold + hot);
    }

    public ForgedTx resign(Credential cold) {
        return certify(0, "830f" + cold + NULL);
    }

    /** Each anchor's URL ends with its proposal's index. */
    public ForgedTx propose(int returnTo, String... actions) {
        return chain.tx(actions.length * ACTION_DEPOSIT, tx -> {
            for (int i = 0; i < actions.length; i++) {
                tx.item(
                        20,
                        TestChain.hex("84" + number(ACTION_DEPOSIT) + "581d"
                                + TestChain.reward(returnTo).hex() + actions[i]
                                + anchor("https://proposal.invalid/" + i)));
            }
        });
    }

    /** It writes the voters, and each one's votes, in the order given. */
    public ForgedTx vote(Cast... casts) {
        Map<Voter, List<Cast>> byVoter =
                Stream.of(casts).collect(Collectors.groupingBy(Cast::voter, LinkedHashMap::new, Collectors.toList()));
        CborWriter votes = new CborWriter().map(byVoter.size());
        byVoter.forEach((voter, own) -> {
            votes.array(2).number(voter.kind()).bytes(voter.credential().hash()).map(own.size());
            own.forEach(cast ->
                    votes.raw(TestChain.hex(id(cast.action) + "82" + number(cast.choice.number()) + anchor(cast.url))));
        });
        return chain.tx(0, tx -> tx.field(19, votes.toBytes()));
    }

    private ForgedTx certify(long deposit, String certificate) {
        return chain.tx(deposit, tx -> tx.certificate(TestChain.hex(certificate)));
    }

    private static String hex(CborWriter cbor) {
        return HexFormat.of().formatHex(cbor.toBytes());
    }
}
