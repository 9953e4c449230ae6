package dev.kedge.api.blockfrost;

import static dev.kedge.indexer.support.GovernanceTxs.member;
import static dev.kedge.indexer.support.GovernanceTxs.pool;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.ledger.governance.Electorate.asDrep;
import static dev.kedge.ledger.model.Ballot.Choice.ABSTAIN;
import static dev.kedge.ledger.model.Ballot.Choice.NO;
import static dev.kedge.ledger.model.Ballot.Choice.YES;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Voter;
import dev.kedge.indexer.support.GovernanceTxs;
import dev.kedge.indexer.support.GovernanceTxs.Cast;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.simulator.forge.ForgedTx;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A ledger with every kind of proposal. A proposal lives for 3 more epochs, a DRep stays active for 3, and no staker earns anything.
 *
 * <pre>
 * epoch 0  four DReps register, and stakers give their votes away; of four members, two authorize a key and one resigns
 * epoch 1  six proposals; all vote; the leader changes its mind on the information
 * epoch 2  the change of parameters is ratified, and the leaver votes on it too late; it then retires; a member changes its key
 * epoch 3  that change is enacted, and its rival dropped; a new committee is proposed and voted for
 * epoch 5  the new committee is seated; the other four proposals expire; the script retires; no confidence is moved
 * epoch 6  the script registers again
 * epoch 7  the committee is dissolved
 * </pre>
 */
final class GovernanceStory {
    static final long MILLION = 1_000_000 * LedgerChain.ADA;

    /** Has the 60 million of staker 21, and the 3 of staker 22. */
    static final Credential LEADER = key(31);

    /** Has the million of staker 23 until it retires. */
    static final Credential SCRIPT = script(32);

    /** Has the million of staker 24, and never acts. */
    static final Credential IDLER = key(33);

    static final Credential LEAVER = key(34);

    /** Votes with the key 51, and from epoch 2 on with 53. */
    static final Credential ROTATOR = key(41);

    static final int PROPOSER = 28;
    static final String GUARDRAILS = "cd".repeat(28);

    /** Sets each parameter to its key plus 100, or to fractions or parts that count up from there. */
    private static final String EVERY_PARAMETER = "b81e"
            + IntStream.of(0, 1, 2, 3, 4, 5, 6, 7, 8, 16, 17, 22, 23, 24, 27, 28, 29, 30, 31, 32)
                    .mapToObj(key -> number(key) + number(100 + key))
                    .collect(Collectors.joining())
            + IntStream.of(9, 10, 11, 33)
                    .mapToObj(key -> number(key) + thousandths(100 + key, 1))
                    .collect(Collectors.joining())
            + "12a102820120" + "1382" + thousandths(191, 2) + "148218c918ca" + "158218d318d4"
            + "181985" + thousandths(251, 5) + "181a8a" + thousandths(261, 10);

    final LedgerChain chain = new LedgerChain(files -> {
        files.withObject("/shelley/protocolParams").put("rho", 0);
        files.withObject("/conway").put("govActionLifetime", 3).put("dRepActivity", 3);
        files.withObject("/conway/committee")
                .putObject("members")
                .put("keyHash-" + ROTATOR.hashHex(), 50)
                .put("scriptHash-" + script(42).hashHex(), 60)
                .put("keyHash-" + key(43).hashHex(), 70)
                .put("keyHash-" + key(44).hashHex(), 80);
    });

    final ActionId change;
    final ActionId grants;
    final ActionId info;
    final ActionId rival;
    final ActionId hardFork;
    final ActionId constitution;
    final ActionId newCommittee;
    final ActionId noConfidence;

    /** The hashes of some transactions, by a word for each. */
    final Map<String, String> named = new HashMap<>();

    private final GovernanceTxs txs = new GovernanceTxs(chain);

    GovernanceStory() {
        open();
        ForgedTx four = txs.propose(
                PROPOSER,
                "8400f6a20819025809d81e820103f6",
                GovernanceTxs.granting(key(21), key(22), script(29)),
                "8106",
                "8400f6" + EVERY_PARAMETER + "581c" + GUARDRAILS);
        ForgedTx two =
                txs.propose(PROPOSER, "8301f6820b00", "8305f68282636c61775820" + "ab".repeat(32) + "581c" + GUARDRAILS);
        enter(1, four, two);
        change = new ActionId(four.hash(), 0);
        grants = new ActionId(four.hash(), 1);
        info = new ActionId(four.hash(), 2);
        rival = new ActionId(four.hash(), 3);
        hardFork = new ActionId(two.hash(), 0);
        constitution = new ActionId(two.hash(), 1);
        voteOnTheFirstProposals();
        ForgedTx reshuffle = txs.propose(PROPOSER, "8504f681" + key(43) + "a1" + script(45) + "185a" + "d81e82060a");
        newCommittee = new ActionId(reshuffle.hash(), 0);
        enter(3, reshuffle, passing("reshuffle", newCommittee));
        enter(4);
        ForgedTx motion = txs.propose(PROPOSER, "8203825820" + newCommittee.tx() + "00");
        noConfidence = new ActionId(motion.hash(), 0);
        enter(5, motion, passing("motion", noConfidence), name("script retires", txs.retireDrep(SCRIPT)));
        enter(6, name("script returns", txs.registerDrep(SCRIPT)));
        enter(7);
    }

    static Credential script(int number) {
        return Credential.script(key(number).hash());
    }

    /** The place among the blocks of an epoch's last one. */
    int endOf(long epoch) {
        return (int) chain.blocks().stream()
                        .filter(block -> block.header().slot() / LedgerChain.EPOCH_LENGTH <= epoch)
                        .count()
                - 1;
    }

    private void open() {
        chain.add(1, chain.registerPool(1, 11, 10), chain.stake(PROPOSER, 1, 1));
        Map.of(21, 60, 22, 3, 23, 1, 24, 1, 25, 2, 26, 2).entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .forEach(staker -> chain.add(1, chain.stake(staker.getKey(), staker.getValue() * MILLION, 1)));
        chain.add(
                1,
                name("leader registers", txs.registerDrep(LEADER, "first")),
                txs.delegate(26, DrepChoice.NO_CONFIDENCE),
                name("script registers", txs.registerDrep(SCRIPT)),
                txs.delegate(25, DrepChoice.ABSTAIN),
                txs.registerDrep(IDLER),
                txs.registerDrep(LEAVER, "leaver"),
                txs.delegate(22, DrepChoice.of(LEADER)),
                txs.delegate(21, DrepChoice.of(LEADER)),
                txs.delegate(23, DrepChoice.of(SCRIPT)),
                txs.delegate(24, DrepChoice.of(IDLER)),
                txs.authorize(ROTATOR, key(51)),
                txs.authorize(script(42), script(52)),
                txs.resign(43, null));
    }

    /** The first transaction has its voters and the leader's votes in the reverse of the ledger's order. */
    private void voteOnTheFirstProposals() {
        chain.add(
                1,
                name(
                        "all",
                        txs.vote(
                                new Cast(pool(1), info, ABSTAIN),
                                new Cast(asDrep(LEADER), info, NO),
                                new Cast(asDrep(LEADER), change, YES),
                                new Cast(asDrep(LEAVER), info, YES),
                                new Cast(asDrep(SCRIPT), info, YES),
                                new Cast(member(51), change, YES, "reasons"),
                                new Cast(new Voter(1, script(52)), change, YES))),
                name("second thoughts", txs.vote(new Cast(asDrep(LEADER), info, YES))));
        enter(
                2,
                name("late", txs.vote(new Cast(asDrep(LEAVER), change, NO))),
                txs.retireDrep(LEAVER),
                name("leader updates", txs.updateDrep(LEADER, "second")),
                txs.authorize(ROTATOR, key(53)),
                name("new key", txs.vote(new Cast(member(53), info, NO))));
    }

    private ForgedTx passing(String word, ActionId action) {
        return name(word, txs.vote(new Cast(asDrep(LEADER), action, YES), new Cast(pool(1), action, YES)));
    }

    private void enter(long epoch, ForgedTx... transactions) {
        chain.addAt(epoch * LedgerChain.EPOCH_LENGTH, 1, transactions);
    }

    private ForgedTx name(String word, ForgedTx tx) {
        named.put(word, tx.hash().hex());
        return tx;
    }

    private static String number(int number) {
        return HexFormat.of().formatHex(new CborWriter().number(number).toBytes());
    }

    private static String thousandths(int first, int count) {
        return IntStream.range(first, first + count)
                .mapToObj(numerator -> "d81e82" + number(numerator) + "1903e8")
                .collect(Collectors.joining());
    }
}
