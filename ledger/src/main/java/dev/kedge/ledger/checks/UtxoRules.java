package dev.kedge.ledger.checks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.ByronAddress;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.rejection.ConwayRule;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.LedgerValue;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Withdrawal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The part of the ledger's rule UTXO on a transaction's inputs, its time, its network and its balance. */
record UtxoRules(Candidate candidate, LedgerFacts facts, Failures failures) {
    private static final int MOST_BYRON_ATTRIBUTE_BYTES = 64;

    void check(Network network, long slot) {
        checkInputs();
        checkValidity(slot);
        checkNetwork(network);
        checkConservation();
    }

    private void checkInputs() {
        Transaction tx = candidate.tx();
        if (tx.inputs().isEmpty()) {
            failures.add(ConwayRule.NO_INPUTS);
        }
        failures.addUnlessEmpty(
                ConwayRule.BAD_INPUTS,
                tx.namedOutputs()
                        .filter(ref -> Stream.of(candidate.spent(), candidate.collateral(), candidate.referenced())
                                .noneMatch(found -> found.containsKey(ref)))
                        .collect(Collectors.toCollection(() -> new TreeSet<>(OutputRef.LEDGER_ORDER))));
        if (!candidate.parameters().version().isFrom11()) {
            failures.addUnlessEmpty(
                    ConwayRule.SPENDS_ITS_REFERENCE,
                    tx.inputs().stream().filter(tx.references()::contains).toList());
        }
    }

    private void checkValidity(long slot) {
        Optional<BigInteger> from = Optional.ofNullable(candidate.tx().validFrom());
        Optional<BigInteger> until = Optional.ofNullable(candidate.tx().ttl());
        BigInteger now = BigInteger.valueOf(slot);
        if (from.filter(start -> now.compareTo(start) < 0).isPresent()
                || until.filter(end -> now.compareTo(end) >= 0).isPresent()) {
            failures.add(ConwayRule.OUTSIDE_VALIDITY, List.of(from, until), slot);
        }
    }

    private void checkNetwork(Network network) {
        Transaction tx = candidate.tx();
        checkAddresses(
                ConwayRule.OUTPUT_ON_OTHER_NETWORK,
                candidate.allOutputs().stream().map(Output::address),
                network);
        checkAddresses(
                ConwayRule.WITHDRAWAL_ON_OTHER_NETWORK,
                tx.withdrawals().stream().map(Withdrawal::account),
                network);
        Integer stated = tx.rareFields().networkId();
        if (stated != null && stated != network.addressNetworkId()) {
            failures.add(ConwayRule.BODY_OF_OTHER_NETWORK, network.addressNetworkId(), stated);
        }
        failures.addUnlessEmpty(
                ConwayRule.BYRON_ADDRESS_TOO_LARGE,
                candidate.allOutputs().stream()
                        .filter(output -> ByronAddress.of(output.address().bytes())
                                .filter(byron -> byron.attributeBytes() > MOST_BYRON_ATTRIBUTE_BYTES)
                                .isPresent())
                        .map(Output::cbor)
                        .toList());
    }

    /** The ledger takes a Byron address with any magic for one of a test network, and one with none for one of mainnet. */
    private void checkAddresses(ConwayRule rule, Stream<Address> addresses, Network network) {
        Set<Address> foreign = addresses
                .filter(address -> network.addressNetworkId()
                        != ByronAddress.of(address.bytes())
                                .map(byron -> byron.networkMagic().isPresent() ? 0 : 1)
                                .orElseGet(address::networkId))
                .collect(Collectors.toCollection(TreeSet::new));
        if (!foreign.isEmpty()) {
            failures.add(rule, network.addressNetworkId(), foreign);
        }
    }

    private void checkConservation() {
        Transaction tx = candidate.tx();
        SortedMap<AssetId, BigInteger> minted = new TreeMap<>(tx.declaredMint());
        minted.values().removeIf(quantity -> quantity.signum() < 0);
        LedgerValue consumed = new LedgerValue(BigInteger.ZERO, minted);
        LedgerValue burnt = consumed.minus(new LedgerValue(BigInteger.ZERO, tx.declaredMint()));
        LedgerValue produced = burnt.plus(LedgerValue.of(requireNonNull(tx.declaredFee())
                .add(Objects.requireNonNullElse(tx.rareFields().donation(), BigInteger.ZERO))));
        for (Output input : candidate.spent().values()) {
            consumed = consumed.plus(LedgerValue.of(input));
        }
        for (Withdrawal withdrawal : tx.withdrawals()) {
            consumed = consumed.plus(LedgerValue.of(withdrawal.lovelace()));
        }
        for (Output output : tx.outputs()) {
            produced = produced.plus(LedgerValue.of(output));
        }
        for (BigInteger deposit : deposits()) {
            consumed = consumed.plus(LedgerValue.of(deposit.negate().max(BigInteger.ZERO)));
            produced = produced.plus(LedgerValue.of(deposit.max(BigInteger.ZERO)));
        }
        if (!consumed.equals(produced)) {
            failures.add(ConwayRule.VALUE_NOT_CONSERVED, consumed, produced);
        }
    }

    /** What each certificate and proposal pays, or negative what it takes back. A failed transaction must balance in the same way. */
    private List<BigInteger> deposits() {
        ProtocolParameters parameters = candidate.parameters();
        ProtocolParameters.Governance governance = requireNonNull(parameters.governance());
        List<BigInteger> deposits = new ArrayList<>(
                Collections.nCopies(candidate.tx().rareFields().proposals().size(), governance.actionDeposit()));
        Set<Credential> newStakers = new HashSet<>();
        Set<Credential> newPools = new HashSet<>();
        for (Certificate certificate : candidate.tx().certificates()) {
            Credential subject = certificate.credentials().get(0);
            if (certificate.named(Relation.STAKE_REGISTRATION) != null) {
                newStakers.add(subject);
                deposits.add(parameters.stakeDeposit());
            }
            deposits.add(
                    switch (certificate.type()) {
                        case STAKE_DEREGISTRATION ->
                            newStakers.remove(subject)
                                    ? parameters.stakeDeposit().negate()
                                    : BigInteger.valueOf(-facts.staker(subject)
                                            .map(LedgerFacts.Staker::deposit)
                                            .orElse(0L));
                        case POOL_REGISTRATION ->
                            facts.pool(subject).isEmpty() && newPools.add(subject)
                                    ? parameters.poolDeposit()
                                    : BigInteger.ZERO;
                        case DREP_REGISTRATION -> governance.drepDeposit();
                        case DREP_RETIREMENT -> requireNonNull(certificate.deposit());
                        default -> BigInteger.ZERO;
                    });
        }
        return deposits;
    }
}
