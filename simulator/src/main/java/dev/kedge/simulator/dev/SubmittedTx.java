package dev.kedge.simulator.dev;

import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.CertificateType;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.simulator.forge.ForgedTx;
import java.util.List;

/** A user's transaction, both read and in the pieces that a block takes. */
record SubmittedTx(Transaction tx, ForgedTx pieces) {
    private static final int LAST_CERTIFICATE_KIND = 18;

    /** Throws a {@link CborException} for what Conway's decoder refuses, as far as that could spoil the chain. */
    static SubmittedTx decode(Span bytes) {
        List<Span> parts = bytes.reader().list(CborReader::span);
        if (parts.size() != 4 || parts.get(0).reader().peek() != Major.MAP) {
            throw new CborException("not a transaction of Conway");
        }
        Transaction tx = Transaction.decode(bytes.copy());
        if (tx.declaredFee() == null
                || !tx.outputs().stream().allMatch(SubmittedTx::isWellFormed)
                || !tx.declaredMint().values().stream().allMatch(quantity -> quantity.bitLength() < Long.SIZE)
                || !tx.withdrawals().stream()
                        .allMatch(taken ->
                                taken.account().isReward() && taken.account().stake() != null)
                || !tx.certificates().stream().allMatch(SubmittedTx::isOfConway)) {
            throw new CborException("not a transaction of Conway");
        }
        Span auxiliary = parts.get(3);
        return new SubmittedTx(
                tx,
                new ForgedTx(
                        tx.hash(),
                        parts.get(0).copy(),
                        parts.get(1).copy(),
                        tx.valid(),
                        auxiliary.reader().takeNull() ? null : auxiliary.copy()));
    }

    /** The ledger leaves out the flag of validity. */
    int size() {
        return tx.cbor().length - 1;
    }

    private static boolean isWellFormed(Output output) {
        return (output.address().isByron() || output.address().payment() != null)
                && output.assets().values().stream()
                        .allMatch(quantity -> quantity.signum() > 0 && quantity.bitLength() <= Long.SIZE);
    }

    private static boolean isOfConway(Certificate certificate) {
        return certificate.kind() <= LAST_CERTIFICATE_KIND
                && certificate.type() != CertificateType.GENESIS_DELEGATION
                && certificate.type() != CertificateType.INSTANT_REWARDS;
    }
}
