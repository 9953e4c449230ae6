package dev.kedge.api.model;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Withdrawal;
import java.math.BigInteger;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a transaction did, worked out from what it declares. */
final class ModelTx {
    static final List<String> RELATIONS =
            List.of("input", "output", "reference", "unused", "witness", "signer", "certificate", "withdrawal", "vote");

    final ModelBlock block;
    final int index;
    final Transaction declared;
    final Map<OutputRef, Output> consumed = new LinkedHashMap<>();
    final Map<OutputRef, Output> created = new LinkedHashMap<>();
    final SortedMap<AssetId, BigInteger> minted = new TreeMap<>();
    final SortedSet<AssetId> moved = new TreeSet<>();
    final SortedSet<Address> named = new TreeSet<>();
    /** The outputs that it names as inputs, collateral or references. */
    final List<Output> earlier;

    /** The addresses and credentials whose history lists it. */
    final Set<Bytes> keys = new LinkedHashSet<>();

    /** @param part of an address, where the key is a credential that stood in one; else null */
    private record Touch(Bytes key, String relation, String part) {}

    private final Set<Touch> touches = new HashSet<>();

    /** @param known every earlier output; this transaction's are added */
    ModelTx(ModelBlock block, int index, Transaction tx, Map<OutputRef, Output> known) {
        this.block = block;
        this.index = index;
        declared = tx;
        earlier = Stream.of(tx.inputs(), tx.collateral(), tx.references())
                .flatMap(List::stream)
                .map(known::get)
                .toList();
        tx.inputs().forEach(ref -> spend(ref, known.get(ref), tx.valid()));
        tx.collateral().forEach(ref -> spend(ref, known.get(ref), !tx.valid()));
        tx.references().forEach(ref -> relateParts(known.get(ref).address(), "reference"));
        for (int i = 0; i < tx.outputs().size(); i++) {
            pay(i, tx.outputs().get(i), tx.valid());
        }
        if (tx.collateralReturn() != null) {
            pay(tx.outputs().size(), tx.collateralReturn(), !tx.valid());
        }
        known.putAll(created);
        if (tx.valid()) {
            minted.putAll(tx.declaredMint());
            moved.addAll(minted.keySet());
        }
        tx.witnesses().forEach(witness -> relate(witness.credential(), "witness"));
        tx.requiredSigners().forEach(signer -> relate(signer, "signer"));
        tx.votes().forEach(vote -> relate(vote.voter(), "vote"));
        for (Certificate certificate : tx.certificates()) {
            certificate.mentions().forEach(mention -> relate(mention.credential(), "certificate"));
            if (certificate.rewardAccount() != null) {
                named.add(certificate.rewardAccount());
            }
        }
        for (Withdrawal withdrawal : tx.withdrawals()) {
            named.add(withdrawal.account());
            relate(withdrawal.account().stake(), "withdrawal");
        }
    }

    static List<Credential> parts(Address address) {
        return Stream.of(address.payment(), address.stake())
                .filter(Objects::nonNull)
                .toList();
    }

    /** What a filter can call an output's owner. */
    static List<Bytes> owners(Address address) {
        return Stream.<Bytes>concat(Stream.of(address), parts(address).stream()).toList();
    }

    /** Those of {@link #owners} that count with this {@code part}, which may be null. */
    static List<Bytes> owners(Address address, String part) {
        if (part == null) {
            return owners(address);
        }
        return Stream.<Bytes>of(address, part.equals("payment") ? address.payment() : address.stake())
                .filter(Objects::nonNull)
                .toList();
    }

    /** The outputs that it consumed, and then those that it created. */
    List<Output> movedOutputs() {
        return Stream.concat(consumed.values().stream(), created.values().stream())
                .toList();
    }

    List<Certificate> certificates() {
        return declared.valid() ? declared.certificates() : List.of();
    }

    List<ModelVote> votes() {
        return declared.valid() ? declared.votes().stream().map(ModelVote::of).toList() : List.of();
    }

    /** Those whom its proposals would pay. They have the relation {@code proposal}, which matches only when it is named. */
    List<Credential> payees() {
        return declared.rareFields().proposals().stream()
                .flatMap(proposal -> proposal.payees().stream())
                .toList();
    }

    BigInteger fee() {
        if (block.isGenesis()) {
            return BigInteger.ZERO;
        }
        return declared.valid() ? declared.declaredFee() : lovelace(consumed).subtract(lovelace(created));
    }

    /** Keys before scripts, and then by hash. */
    SortedSet<Credential> credentials() {
        return keys.stream()
                .filter(Credential.class::isInstance)
                .map(Credential.class::cast)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** @param part null for either */
    List<String> relationsTo(Collection<?> keys, String part) {
        Set<String> found = touches.stream()
                .filter(touch -> keys.contains(touch.key()))
                .filter(touch ->
                        part == null || touch.part() == null || touch.part().equals(part))
                .map(Touch::relation)
                .collect(Collectors.toSet());
        return RELATIONS.stream().filter(found::contains).toList();
    }

    private void spend(OutputRef ref, Output output, boolean tookEffect) {
        relateParts(output.address(), tookEffect ? "input" : "unused");
        if (tookEffect) {
            consumed.put(ref, output);
        }
    }

    private void pay(int outputIndex, Output output, boolean tookEffect) {
        named.add(output.address());
        relateParts(output.address(), tookEffect ? "output" : "unused");
        if (tookEffect) {
            created.put(new OutputRef(declared.hash(), outputIndex), output);
            moved.addAll(output.assets().keySet());
        }
    }

    private void relateParts(Address address, String relation) {
        relate(address, relation);
        if (address.payment() != null) {
            relate(address.payment(), relation, "payment");
        }
        if (address.stake() != null) {
            relate(address.stake(), relation, "stake");
        }
    }

    private void relate(Bytes key, String relation) {
        relate(key, relation, null);
    }

    private void relate(Bytes key, String relation, String part) {
        touches.add(new Touch(key, relation, part));
        keys.add(key);
    }

    static BigInteger lovelace(Map<OutputRef, Output> outputs) {
        return outputs.values().stream().map(Output::lovelace).reduce(BigInteger.ZERO, BigInteger::add);
    }
}
