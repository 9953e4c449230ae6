package dev.kedge.cardano.rejection;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.LogText;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.tx.LedgerValue;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.Collectors;

/** The sentences for those failures that have fields worth telling, or that several rules share. */
final class FailureWords {
    static final String ALL_SPENT =
            "Its inputs are all spent or missing. It may be on the chain or in the mempool already; if not, build it again from the present UTxOs.";
    static final String SCRIPT_DATA_HASH =
            "Its script data hash is wrong. Build it again with the present cost models.";
    static final String WRONG_DEPOSIT = "A certificate states the wrong deposit.";
    static final String WRONG_WITHDRAWAL =
            "A withdrawal must take all the rewards of a registered account, and one does not.";

    private static final int MOST_NAMED = 5;

    private FailureWords() {}

    static String badInputs(CborReader.Items fields) {
        return "It names outputs that are spent or missing: "
                + some(fields.item().list(OutputRef::read)) + ". Build it again from the present UTxOs.";
    }

    static String outsideValidity(CborReader.Items fields) {
        CborReader.Items interval = fields.item().span().reader().array();
        List<BigInteger> from = interval.item().list(CborReader::unsigned);
        List<BigInteger> until = interval.item().list(CborReader::unsigned);
        BigInteger now = fields.item().unsigned();
        if (!until.isEmpty() && until.get(0).compareTo(now) <= 0) {
            return "It expired at slot " + until.get(0) + ", and the node is at slot " + now
                    + ". Build it again with a later end.";
        }
        if (from.isEmpty()) {
            throw new CborException("an interval that holds the slot");
        }
        return "It is not valid before slot " + from.get(0) + ", and the node is at slot " + now + ". Send it later.";
    }

    static String tooLarge(BigInteger size, BigInteger most) {
        return "It has " + size + " bytes, and the most is " + most + ". Split it.";
    }

    static String feeTooSmall(BigInteger fee, BigInteger least) {
        return "Its fee is too small: it pays " + fee + " lovelace, and must pay at least " + least + ".";
    }

    static String valueNotConserved(CborReader.Items fields) {
        LedgerValue consumed = LedgerValue.read(fields.item());
        LedgerValue produced = LedgerValue.read(fields.item());
        List<String> assets = consumed.minus(produced).assets().keySet().stream()
                .map(AssetId::hex)
                .toList();
        return "Value is not conserved: it takes in " + consumed.lovelace() + " lovelace, and gives out "
                + produced.lovelace() + " with its fee and deposits"
                + (assets.isEmpty() ? "." : "; these assets do not add up: " + some(assets) + ".");
    }

    static String outputTooSmall(CborReader.Items fields) {
        CborReader.Items outputAndLeast = fields.item().array().item().array();
        Output output = Output.decode(0, outputAndLeast.item().span());
        return "An output holds " + output.lovelace() + " lovelace, and for its size must hold at least "
                + outputAndLeast.item().unsigned() + ".";
    }

    static String missingSignatures(CborReader.Items fields) {
        return "A signature is missing. Sign it with the keys of these hashes: " + hashes(fields) + ".";
    }

    static String wrongSignatures(CborReader.Items fields) {
        return "The signatures of these keys are not for this transaction: " + hashes(fields)
                + ". Sign it again, and change nothing afterwards.";
    }

    static String missingScripts(CborReader.Items fields) {
        return "It lacks the scripts of these hashes: " + hashes(fields)
                + ". Attach them, or refer to outputs that hold them.";
    }

    static String failingScripts(CborReader.Items fields) {
        return "The native scripts of these hashes are not satisfied: " + hashes(fields)
                + ". Check its signatures and its validity interval.";
    }

    static String extraneousScripts(CborReader.Items fields) {
        return "It holds scripts that it does not need, or has by reference too: " + hashes(fields)
                + ". Leave them out.";
    }

    static String ofMempool(CborReader.Items fields) {
        String text = printable(fields.item());
        return text.startsWith("All inputs are spent") ? ALL_SPENT : text + (text.endsWith(".") ? "" : ".");
    }

    static String printable(CborReader in) {
        return LogText.of(new String(in.textBytes(), UTF_8));
    }

    private static String hashes(CborReader.Items fields) {
        return some(fields.item().list(in -> in.byteContent().hex()));
    }

    private static String some(List<?> items) {
        return items.stream().limit(MOST_NAMED).map(String::valueOf).collect(Collectors.joining(", "))
                + (items.size() > MOST_NAMED ? " and " + (items.size() - MOST_NAMED) + " more" : "");
    }
}
