package dev.kedge.ledger.checks;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.rejection.ConwayRule;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.Transaction;
import java.math.BigInteger;
import java.util.List;

/**
 * The first phase of Conway's validation, as a node's mempool makes it: the ledger's rules MEMPOOL and LEDGER. No Plutus script is run,
 * so each is taken to do what the transaction's flag of validity says.
 *
 * @param slot in which the transaction would be applied
 * @param horizon the first slot whose time a node cannot tell a Plutus script
 */
public record TransactionChecks(Network network, long slot, long horizon) {

    /** What the checks found. The facts are those after the transaction, and of no use if it has failures. */
    public record Verdict(Failures failures, LedgerFacts after) {}

    /** A node knows the length of a slot up to the end of the epoch that lies one stability window after its tip. */
    public static long horizonAfter(long tipSlot, long stabilityWindow, Timeline timeline) {
        return timeline.firstSlotOf(timeline.epochOf(tipSlot + stabilityWindow) + 1);
    }

    public Verdict check(SubmittedTx submitted, LedgerFacts facts) {
        return check(submitted, facts, true);
    }

    /** For a transaction that has passed once: it leaves out the costly checks that no state can change. */
    public Verdict checkAgain(SubmittedTx submitted, LedgerFacts facts) {
        return check(submitted, facts, false);
    }

    /** Applies the withdrawals, certificates and proposals of transactions that have passed. The facts must have their outputs applied already. */
    public LedgerFacts afterAllButOutputsOf(List<Transaction> transactions, LedgerFacts facts) {
        Draft draft = new Draft(facts);
        transactions.stream().filter(Transaction::valid).forEach(tx -> changeAllButOutputs(tx, draft, new Failures()));
        return draft;
    }

    private void changeAllButOutputs(Transaction tx, Draft draft, Failures failures) {
        new AccountRules(network, draft, failures).withdraw(tx);
        tx.certificates().forEach(certificate -> certify(certificate, draft, failures));
        new ProposalRules(network, draft, failures).check(tx);
    }

    private Verdict check(SubmittedTx submitted, LedgerFacts facts, boolean isNew) {
        Transaction tx = submitted.tx();
        Failures failures = new Failures();
        Draft draft = new Draft(facts);
        Candidate candidate = Candidate.of(submitted, facts);
        if (!tx.inputs().isEmpty() && candidate.spent().isEmpty()) {
            // A node's own words, which it gives instead of all else.
            failures.inWords("All inputs are spent. Transaction has probably already been included");
            return new Verdict(failures, draft);
        }
        if (tx.valid()) {
            checkTreasury(tx, facts, failures);
            changeAllButOutputs(tx, draft, failures);
            new VoteRules(draft, failures).check(tx, facts);
        }
        WitnessRules witnesses = new WitnessRules(candidate, failures);
        witnesses.checkPresence();
        if (isNew) {
            witnesses.checkContents();
        }
        new PlutusRules(candidate, failures).check();
        new UtxoRules(candidate, facts, failures).check(network, slot);
        new CostRules(candidate, failures).check();
        new CollateralRules(candidate, failures).check();
        // A node starts on the scripts only when all else holds.
        if (failures.isEmpty()) {
            new ScriptContextRules(candidate, horizon, failures).check();
        }
        draft.moveOutputs(tx);
        return new Verdict(failures, draft);
    }

    private void certify(Certificate certificate, Draft draft, Failures failures) {
        Credential subject = certificate.mentions().get(0).credential();
        switch (certificate.type()) {
            case POOL_REGISTRATION -> new PoolRules(network, draft, failures).register(subject, certificate);
            case POOL_RETIREMENT -> new PoolRules(network, draft, failures).retire(subject, certificate);
            case DREP_REGISTRATION, DREP_UPDATE, DREP_RETIREMENT ->
                new VoterRules(draft, failures).ofDrep(subject, certificate);
            case COMMITTEE_HOT_AUTHORIZATION, COMMITTEE_RESIGNATION ->
                new VoterRules(draft, failures).ofMember(subject, certificate);
            case STAKE_DEREGISTRATION -> new AccountRules(network, draft, failures).deregister(subject, certificate);
            default -> new AccountRules(network, draft, failures).registerOrDelegate(subject, certificate);
        }
    }

    private static void checkTreasury(Transaction tx, LedgerFacts facts, Failures failures) {
        BigInteger stated = tx.rareFields().treasuryValue();
        if (stated != null && !stated.equals(BigInteger.valueOf(facts.treasury()))) {
            failures.add(ConwayRule.WRONG_TREASURY, facts.treasury(), stated);
        }
    }
}
