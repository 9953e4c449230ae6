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
    private static final int BAD_TRANSLATION = 3;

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

    static String tooLarge(CborReader.Items fields) {
        return "It has " + fields.item().unsigned() + " bytes, and the most is "
                + fields.item().unsigned() + ". Split it.";
    }

    static String leastAndFee(CborReader.Items fields) {
        BigInteger least = fields.item().unsigned();
        return feeTooSmall(fields.item().unsigned(), least);
    }

    static String wrongTreasury(CborReader.Items fields) {
        return "The treasury holds " + fields.item().unsigned() + " lovelace, and it states "
                + fields.item().unsigned() + ".";
    }

    static String wrongProposalDeposit(CborReader.Items fields) {
        return "A proposal must state a deposit of " + fields.skip(1).item().unsigned() + " lovelace.";
    }

    static String wrongRetirementEpoch(CborReader.Items fields) {
        return "A pool's retirement must name an epoch after " + fields.item().unsigned() + ", and "
                + fields.skip(1).item().unsigned() + " at the latest.";
    }

    static String wrongValidityFlag(CborReader.Items fields) {
        return fields.item().bool()
                ? "A Plutus script failed. Evaluate the transaction to see which, and why."
                : "It is marked as failing its Plutus scripts, and none fails. Mark it as valid.";
    }

    /** The first error says why. One of translation has its own kinds, and within the eighth of those are Babbage's. */
    static String scriptsCannotRun(CborReader.Items fields) {
        CborReader.Items error = fields.item().array().item().array();
        int kind = error.item().smallNumber();
        if (kind != BAD_TRANSLATION) {
            return "A Plutus script cannot be run: its redeemer, its cost model or the script itself is lacking.";
        }
        CborReader.Items translation = error.item().array();
        return "A Plutus script cannot be run: "
                + switch (translation.item().smallNumber()) {
                    case 8 ->
                        switch (translation.item().array().item().smallNumber()) {
                            case 0 -> "no script can be shown a Byron address.";
                            case 4 -> "Plutus V1 cannot be shown an inline datum.";
                            case 7 ->
                                "the validity interval ends too far ahead for its time to be known. End it within a few hours.";
                            default -> "its language cannot describe the transaction's inputs or redeemers.";
                        };
                    case 15 -> "Plutus V3 cannot be shown an output that is both spent and referred to.";
                    default ->
                        "Plutus V1 and V2 cannot be shown Conway's certificates, votes, proposals or treasury fields.";
                };
    }

    static String malformedScripts(CborReader.Items fields) {
        return "The scripts of these hashes are no Plutus programs of their languages: " + hashes(fields)
                + ". Check the language, and that each is wrapped in CBOR just once.";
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
