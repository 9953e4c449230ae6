package dev.kedge.ledger.checks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.tx.LedgerValue;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Proposal;
import dev.kedge.cardano.tx.Script;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Withdrawal;
import dev.kedge.ledger.state.LedgerState;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The unspent outputs that transactions are checked against, beside the ledger's state, which is only read. */
public final class UtxoState {
    private final Map<OutputRef, Output> unspent;

    public UtxoState(List<Genesis.Fund> funds) {
        this(Map.of());
        funds.stream().map(Genesis.Fund::transaction).forEach(this::produce);
    }

    private UtxoState(Map<OutputRef, Output> unspent) {
        this.unspent = new HashMap<>(unspent);
    }

    public UtxoState copy() {
        return new UtxoState(unspent);
    }

    /** The outputs among these that are unspent. */
    public List<Output> resolve(Collection<OutputRef> refs) {
        return refs.stream().flatMap(ref -> Stream.ofNullable(unspent.get(ref))).toList();
    }

    /** Checks every rule, and applies the transaction unless there is a failure, its own or an earlier one. */
    public void admit(SubmittedTx submitted, Network network, long slot, LedgerState ledger, Failures failures) {
        Transaction tx = submitted.tx();
        List<Address> foreign = tx.addresses().stream()
                .filter(address -> !network.accepts(address))
                .toList();
        if (!foreign.isEmpty()) {
            failures.wrongNetwork(network.addressNetworkId(), foreign);
        }
        Integer stated = tx.rareFields().networkId();
        if (stated != null && stated != network.addressNetworkId()) {
            failures.wrongNetworkInBody(network.addressNetworkId(), stated);
        }
        List<Script> referenced =
                resolve(Stream.concat(tx.inputs().stream(), tx.references().stream())
                                .distinct()
                                .toList())
                        .stream()
                        .flatMap(output -> output.referenceScript().stream())
                        .toList();
        CostRules.check(submitted, referenced, ledger.parameters(), failures);
        WitnessRules.check(submitted, this, referenced, failures);
        apply(tx, slot, ledger, failures);
    }

    /** Checks the rules that depend on the state and the slot. It changes nothing if there is a failure, its own or an earlier one. */
    public void apply(Transaction tx, long slot, LedgerState ledger, Failures failures) {
        checkInputs(tx, failures);
        BigInteger now = BigInteger.valueOf(slot);
        if ((tx.validFrom() != null && now.compareTo(tx.validFrom()) < 0)
                || (tx.ttl() != null && now.compareTo(tx.ttl()) >= 0)) {
            failures.outsideValidity(tx.validFrom(), tx.ttl(), slot);
        }
        List<BigInteger> deposits = new ArrayList<>(AccountRules.check(tx, ledger, failures));
        BigInteger actionDeposit =
                requireNonNull(ledger.parameters().governance()).actionDeposit();
        for (Proposal proposal : tx.rareFields().proposals()) {
            deposits.add(actionDeposit);
            if (!proposal.deposit().equals(actionDeposit)) {
                failures.inWords("A proposal must state a deposit of " + actionDeposit + " lovelace.");
            }
        }
        checkConservation(tx, deposits, failures);
        if (failures.isEmpty()) {

            tx.inputs().forEach(unspent::remove);
            produce(tx);
        }
    }

    private void checkInputs(Transaction tx, Failures failures) {
        if (tx.inputs().isEmpty()) {
            failures.noInputs();
        }
        List<OutputRef> missing = tx.namedOutputs()
                .filter(ref -> !unspent.containsKey(ref))
                .distinct()
                .toList();
        if (!missing.isEmpty()) {
            failures.badInputs(missing);
        }
    }

    private void checkConservation(Transaction tx, List<BigInteger> deposits, Failures failures) {
        LedgerValue consumed = new LedgerValue(BigInteger.ZERO, tx.declaredMint());
        LedgerValue produced = LedgerValue.of(requireNonNull(tx.declaredFee()).add(tx.donated()));
        for (Output input : resolve(tx.inputs())) {
            consumed = consumed.plus(LedgerValue.of(input));
        }
        for (Withdrawal withdrawal : tx.withdrawals()) {
            consumed = consumed.plus(LedgerValue.of(withdrawal.lovelace()));
        }
        for (Output output : tx.outputs()) {
            produced = produced.plus(LedgerValue.of(output));
        }
        for (BigInteger deposit : deposits) {
            consumed = consumed.plus(LedgerValue.of(deposit.negate().max(BigInteger.ZERO)));
            produced = produced.plus(LedgerValue.of(deposit.max(BigInteger.ZERO)));
        }
        if (!consumed.equals(produced)) {
            failures.valueNotConserved(consumed, produced);
        }
    }

    private void produce(Transaction tx) {
        tx.outputs().forEach(output -> unspent.put(new OutputRef(tx.hash(), output.index()), output));
    }
}
