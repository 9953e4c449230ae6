package dev.kedge.ledger.checks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Shape;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.dijkstra.TransactionShape;
import dev.kedge.cardano.tx.Script;
import dev.kedge.cardano.tx.Transaction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A transaction as it was submitted, both read and in the parts that a block keeps apart. */
public record SubmittedTx(Transaction tx, byte[] body, byte[] witnesses, byte @Nullable [] auxiliaryData) {
    private static final int CERTIFICATES = 4;
    private static final int REQUIRED_SIGNERS = 14;
    private static final int LAST_FIELD = 22;
    private static final Shape BODY = bodyOfConway();

    /** Throws a {@link CborException} for what Conway's decoder refuses, as far as that could spoil the chain. */
    public static SubmittedTx decode(Span bytes) {
        Shape.tuple(BODY, Shape.ANY, Shape.BOOLEAN, Shape.ANY).check(bytes.reader());
        List<Span> parts = bytes.reader().list(CborReader::span);
        Transaction tx = Transaction.decode(bytes.copy());
        if (!tx.declaredMint().values().stream().allMatch(quantity -> quantity.bitLength() < Long.SIZE)) {
            throw new CborException("a mint beyond 64 bits");
        }
        for (Script script : tx.scripts()) {
            if (script.language() == Script.Language.NATIVE) {
                NativeScript.decode(script.content());
            }
        }
        Span auxiliary = parts.get(3);
        return new SubmittedTx(
                tx, parts.get(0).copy(), parts.get(1).copy(), auxiliary.reader().takeNull() ? null : auxiliary.copy());
    }

    /** The ledger leaves out the flag of validity. */
    public int size() {
        return tx.cbor().length - 1;
    }

    private static Shape bodyOfConway() {
        Map<Integer, Shape> fields = new HashMap<>(TransactionShape.BODY_FIELDS);
        fields.keySet().removeIf(key -> key > LAST_FIELD);
        fields.put(REQUIRED_SIGNERS, Shape.setOf(Shape.bytes(Credential.HASH_SIZE)));
        fields.put(CERTIFICATES, Shape.setOf(in -> checkCertificate(in.span())));
        return Shape.fields(fields, 0, 1, 2);
    }

    /** Kinds 0 and 1 are Shelley's registration and deregistration, which Conway is the last to have. */
    private static void checkCertificate(Span certificate) {
        if (certificate.reader().array().item().number() <= 1) {
            Shape.tuple(Shape.UNSIGNED, Shape.tuple(Shape.upTo(1), Shape.bytes(Credential.HASH_SIZE)))
                    .check(certificate.reader());
        } else {
            requireNonNull(TransactionShape.BODY_FIELDS.get(CERTIFICATES))
                    .check(new CborReader(
                            new CborWriter().array(1).raw(certificate).toBytes()));
        }
    }
}
