package dev.kedge.ledger.checks;

import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.parameters.ParameterUpdate;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Proposal;
import dev.kedge.cardano.tx.Script;
import dev.kedge.cardano.tx.Transaction;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A transaction as it was submitted, both read and in the parts that a block keeps apart. */
public record SubmittedTx(Transaction tx, byte[] body, byte[] witnesses, byte @Nullable [] auxiliaryData) {

    /** Throws a {@link CborException} for what Conway's decoder refuses. */
    public static SubmittedTx decode(Span bytes) {
        ConwayShape.check(bytes);
        List<Span> parts = bytes.reader().list(CborReader::span);
        Transaction tx = Transaction.decode(bytes.copy());
        for (Script script : tx.scripts()) {
            if (script.language() == Script.Language.PLUTUS_V4) {
                throw new CborException("Conway has no Plutus V4");
            } else if (script.language() == Script.Language.NATIVE) {
                NativeScript.decode(script.content());
            }
        }
        for (Proposal proposal : tx.rareFields().proposals()) {
            if (proposal.action() instanceof GovernanceAction.ParameterChange change) {
                ParameterUpdate.read(change.parameters().reader());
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

    Map<Integer, Span> bodyFields() {
        Map<Integer, Span> fields = new HashMap<>();
        CborReader in = new CborReader(body);
        for (CborReader.Items entries = in.map(); entries.next(); ) {
            fields.put(in.smallNumber(), in.span());
        }
        return fields;
    }
}
