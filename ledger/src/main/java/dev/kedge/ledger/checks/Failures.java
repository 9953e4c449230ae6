package dev.kedge.ledger.checks;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.LedgerValue;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Withdrawal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Collects the rules that a transaction breaks, each as Conway's ledger writes it. */
public final class Failures {
    private final List<byte[]> all = new ArrayList<>();

    public List<byte[]> all() {
        return List.copyOf(all);
    }

    public boolean isEmpty() {
        return all.isEmpty();
    }

    void noInputs() {
        add(ofUtxo(4, 0));
    }

    void badInputs(Collection<OutputRef> missing) {
        CborWriter out = ofUtxo(1, 1).tag(258).array(missing.size());
        missing.forEach(ref -> out.array(2).bytes(ref.tx()).number(ref.index()));
        add(out);
    }

    void outsideValidity(@Nullable BigInteger from, @Nullable BigInteger until, long slot) {
        add(maybe(maybe(ofUtxo(2, 2).array(2), from), until).number(slot));
    }

    void tooLarge(long size, long most) {
        add(ofUtxo(3, 2).number(size).number(most));
    }

    void feeTooSmall(BigInteger fee, BigInteger least) {
        add(ofUtxo(5, 2).number(least).number(fee));
    }

    void valueNotConserved(LedgerValue consumed, LedgerValue produced) {
        add(produced.write(consumed.write(ofUtxo(6, 2))));
    }

    void wrongNetwork(int networkId, List<Address> addresses) {
        CborWriter out = ofUtxo(7, 2).number(networkId).tag(258).array(addresses.size());
        addresses.forEach(out::bytes);
        add(out);
    }

    void outputTooSmall(Output output, BigInteger least) {
        add(ofUtxo(21, 1).array(1).array(2).raw(output.cbor()).number(least));
    }

    void valueTooLarge(Output output, long size, long most) {
        add(ofUtxo(11, 1).array(1).array(3).number(size).number(most).raw(output.cbor()));
    }

    void tooManyUnits(ProtocolParameters.Units used, ProtocolParameters.Units most) {
        add(ofUtxo(14, 2)
                .array(2)
                .number(most.memory())
                .number(most.steps())
                .array(2)
                .number(used.memory())
                .number(used.steps()));
    }

    void wrongNetworkInBody(int networkId, int stated) {
        add(ofUtxo(16, 2).number(networkId).number(stated));
    }

    void wrongSignatures(List<byte[]> keys) {
        CborWriter out = ofWitnesses(1, 1).array(keys.size());
        keys.forEach(out::bytes);
        add(out);
    }

    void missingSignatures(Collection<Credential> keys) {
        add(hashes(ofWitnesses(2, 1), keys));
    }

    void missingScripts(Collection<Credential> scripts) {
        add(hashes(ofWitnesses(3, 1), scripts));
    }

    void failingScripts(Collection<Credential> scripts) {
        add(hashes(ofWitnesses(4, 1), scripts));
    }

    void extraneousScripts(Collection<Credential> scripts) {
        add(hashes(ofWitnesses(9, 1), scripts));
    }

    void collateralOfScripts(Map<OutputRef, Output> collateral) {
        CborWriter out = ofUtxo(13, 1).map(collateral.size());
        collateral.forEach((ref, output) ->
                out.array(2).bytes(ref.tx()).number(ref.index()).raw(output.cbor()));
        add(out);
    }

    void wrongMetadataHash(Span stated, Hash actual) {
        add(ofWitnesses(7, 2).bytes(stated.copy()).bytes(actual));
    }

    void metadataWithoutHash(Hash actual) {
        add(ofWitnesses(5, 1).bytes(actual));
    }

    void hashWithoutMetadata(Span stated) {
        add(ofWitnesses(6, 1).bytes(stated.copy()));
    }

    void wrongDeposit(BigInteger stated) {
        add(ofDelegation(1).number(stated));
    }

    void registeredAlready(Credential staker) {
        add(ofDelegation(2).raw(staker.cbor()));
    }

    void notRegistered(Credential staker) {
        add(ofDelegation(3).raw(staker.cbor()));
    }

    void rewardsLeft(long lovelace) {
        add(ofDelegation(4).number(lovelace));
    }

    void noSuchDrep(Credential drep) {
        add(ofDelegation(5).raw(drep.cbor()));
    }

    void noSuchPool(Credential pool) {
        add(ofDelegation(6).bytes(pool.hash()));
    }

    void wrongWithdrawal(Withdrawal withdrawal) {
        add(new CborWriter()
                .array(2)
                .number(2)
                .array(2)
                .number(0)
                .map(1)
                .bytes(withdrawal.account())
                .number(withdrawal.lovelace()));
    }

    /** A node's mempool may refuse in words of its own. */
    public void inWords(String reason) {
        add(new CborWriter().array(2).number(7).text(reason));
    }

    private void add(CborWriter failure) {
        all.add(failure.toBytes());
    }

    private static CborWriter ofWitnesses(int number, int fields) {
        return new CborWriter().array(2).number(1).array(1 + fields).number(number);
    }

    private static CborWriter ofUtxo(int number, int fields) {
        return ofWitnesses(0, 1).array(1 + fields).number(number);
    }

    private static CborWriter ofDelegation(int number) {
        return new CborWriter()
                .array(2)
                .number(2)
                .array(2)
                .number(1)
                .array(2)
                .number(1)
                .array(2)
                .number(number);
    }

    private static CborWriter maybe(CborWriter out, @Nullable BigInteger number) {
        return number == null ? out.array(0) : out.array(1).number(number);
    }

    private static CborWriter hashes(CborWriter out, Collection<Credential> credentials) {
        out.tag(258).array(credentials.size());
        credentials.forEach(credential -> out.bytes(credential.hash()));
        return out;
    }
}
