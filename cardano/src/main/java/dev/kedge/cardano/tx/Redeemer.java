package dev.kedge.cardano.tx;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The argument and the budget of one script's run.
 *
 * @param index its subject's place among those of its purpose, in the ledger's order
 */
public record Redeemer(Purpose purpose, int index, Span data, BigInteger memory, BigInteger steps) {
    /** The constants are in the order of the ledger's tags. */
    public enum Purpose {
        SPEND,
        MINT,
        CERTIFICATE,
        WITHDRAWAL,
        VOTE,
        PROPOSAL,
        GUARD;

        public int tag() {
            return List.of(values()).indexOf(this);
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** A list before Conway, and then a list or a map. None if they have another shape. */
    static List<Redeemer> inWitnesses(Span witnessSet) {
        return witnessSet.tryRead(in -> in.toField(5) ? readAll(in) : null).orElse(List.of());
    }

    public Optional<OutputRef> input(Transaction tx) {
        return subject(Purpose.SPEND, tx.inputs().stream().sorted(OutputRef.LEDGER_ORDER));
    }

    public Optional<PolicyId> policy(Transaction tx) {
        return subject(
                Purpose.MINT,
                tx.declaredMint().keySet().stream().map(AssetId::policy).distinct());
    }

    /** The credential that a withdrawal, a vote, a certificate or a guard needs the script for. */
    public Optional<Credential> credential(Transaction tx) {
        return subject(
                        Purpose.WITHDRAWAL,
                        tx.withdrawals().stream()
                                .flatMap(taken -> taken.account().credentials().stream())
                                .sorted(Credential.LEDGER_ORDER))
                .or(() ->
                        subject(Purpose.VOTE, tx.votersInLedgerOrder().stream()).map(Voter::credential))
                .or(() -> subject(Purpose.CERTIFICATE, tx.certificates().stream())
                        .flatMap(certificate ->
                                certificate.credentials().stream().findFirst()))
                .or(() -> subject(Purpose.GUARD, tx.requiredSigners().stream()));
    }

    public Optional<Proposal> proposal(Transaction tx) {
        return subject(Purpose.PROPOSAL, tx.rareFields().proposals().stream());
    }

    private <T> Optional<T> subject(Purpose wanted, Stream<T> inLedgerOrder) {
        return purpose == wanted ? inLedgerOrder.skip(index).findFirst() : Optional.empty();
    }

    private static List<Redeemer> readAll(CborReader in) {
        if (in.peek() != Major.MAP) {
            return in.list(Redeemer::fromArray);
        }
        List<Redeemer> redeemers = new ArrayList<>();
        for (CborReader.Items entries = in.map(); entries.next(); ) {
            redeemers.add(read(in.span().reader().array(), in.span().reader().array()));
        }
        return redeemers;
    }

    private static Redeemer fromArray(CborReader in) {
        CborReader.Items fields = in.span().reader().array();
        return read(fields, fields);
    }

    private static Redeemer read(CborReader.Items pointer, CborReader.Items value) {
        int tag = pointer.item().smallNumber();
        if (tag >= Purpose.values().length) {
            throw new CborException("an unknown redeemer tag");
        }
        int index = pointer.item().smallNumber();
        Span data = value.item().span();
        CborReader.Items budget = value.item().array();
        return new Redeemer(
                Purpose.values()[tag],
                index,
                data,
                budget.item().unsigned(),
                budget.item().unsigned());
    }
}
