package dev.kedge.api.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.api.http.RequestText;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Major;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.query.Problem;
import java.util.List;

/** A transaction as a caller sent it. Only its outline is checked here: the node is the judge of the rest. */
record PostedTransaction(byte[] cbor, Hash hash) {
    private static final String REMEDY = " Send the whole signed transaction's CBOR, as bytes or in hex.";

    /** Reads CBOR, its hex, or the JSON file that cardano-cli writes. */
    static PostedTransaction of(byte[] body) {
        byte[] cbor = isText(body) ? fromText(body) : body;
        try {
            CborReader in = new CborReader(cbor);
            if (in.peek() != Major.ARRAY) {
                throw invalid(
                        in.peek() == Major.MAP
                                ? "The body is a transaction's body alone, or some other map."
                                : "The body is not a CBOR array.");
            }
            List<Span> parts = in.list(CborReader::span);
            if (!in.atEnd()) {
                throw invalid("Something follows the transaction.");
            }
            if (parts.size() < 3 || parts.size() > 4 || parts.get(0).reader().peek() != Major.MAP) {
                throw invalid("The body is CBOR, but not a transaction.");
            }
            return new PostedTransaction(cbor, Hash.of(parts.get(0)));
        } catch (CborException e) {
            throw invalid("The body is not CBOR: " + e.getMessage() + ".");
        }
    }

    /** Throws a {@link CborException} if they have another shape. */
    List<OutputRef> inputs() {
        CborReader body = new CborReader(cbor).array().item();
        return body.toField(0) ? body.list(OutputRef::read) : List.of();
    }

    /** A CBOR array starts above ASCII. */
    private static boolean isText(byte[] body) {
        return body.length == 0
                || body[0] >= 0
                || new String(body, 0, Math.min(3, body.length), UTF_8).equals("\uFEFF");
    }

    private static byte[] fromText(byte[] body) {
        String text = new String(body, UTF_8).replace("\uFEFF", "").strip();
        if (text.isEmpty()) {
            throw invalid("The body is empty.");
        }
        String hex = text.startsWith("{")
                ? RequestText.json(body).path("cborHex").asText()
                : text.replaceAll("^\"|\"$|\\s", "");
        return Typed.hex(hex)
                .filter(bytes -> bytes.length > 0)
                .orElseThrow(() -> invalid(
                        text.startsWith("{")
                                ? "The body is JSON with no `cborHex` in hex; a search of transactions goes to /v1/transactions/query."
                                : "The body is text, but not hex."));
    }

    private static Problem invalid(String cause) {
        return new Problem(Problem.Code.INVALID_BODY, cause + REMEDY);
    }
}
