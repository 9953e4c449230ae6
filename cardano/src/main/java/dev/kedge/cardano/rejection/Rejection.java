package dev.kedge.cardano.rejection;

import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Why a node refused a transaction.
 *
 * @param failures those that could be read, which may be none
 * @param cbor all that the node said
 */
public record Rejection(List<Failure> failures, Span cbor) {
    /**
     * One rule that the transaction breaks.
     *
     * @param rule the ledger's own name for it, such as BadInputsUTxO
     * @param words the cause and the remedy, in sentences
     */
    public record Failure(String rule, String words) {}

    /** Never fails: what has an unknown shape is left to the bytes. */
    public static Rejection of(Span reason) {
        List<Failure> failures = new ArrayList<>();
        try {
            List<Span> parts = reason.reader().list(CborReader::span);
            if (parts.size() == 2) {
                failures.add(wrongEra(parts.get(0), parts.get(1)));
            } else if (parts.size() == 1) {
                CborReader.Items eraAndFailures = parts.get(0).reader().array();
                int era = eraAndFailures.item().smallNumber();
                eraAndFailures
                        .item()
                        .list(CborReader::span)
                        .forEach(failure -> LedgerRules.read(era, failure).ifPresent(failures::add));
            }
        } catch (CborException unknownShape) {
            return new Rejection(List.of(), reason);
        }
        return new Rejection(List.copyOf(failures), reason);
    }

    /** Describes each failure and adds its rule's name, since programs search Blockfrost's messages for those names. */
    public String words() {
        return failures.isEmpty()
                ? "Its reason has a form that Kedge cannot put into words; the node's log may have more."
                : failures.stream()
                        .map(failure -> failure.words() + " [" + failure.rule() + "]")
                        .collect(Collectors.joining(" "));
    }

    private static Failure wrongEra(Span ofTransaction, Span ofNode) {
        return new Failure(
                "EraMismatch",
                "It was sent for era " + eraName(ofTransaction) + ", and the node is in " + eraName(ofNode)
                        + ". Send it again.");
    }

    private static String eraName(Span numberAndName) {
        return FailureWords.printable(numberAndName.reader().array().skip(1).item());
    }
}
