package dev.kedge.ledger.checks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.LedgerValue;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Ratio;
import dev.kedge.cardano.tx.Redeemer;
import dev.kedge.cardano.tx.Script;
import dev.kedge.cardano.tx.Transaction;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.List;

/** The rules on a transaction's size, its scripts' budget, its fee, and what each output must and may hold. */
final class CostRules {
    /** What the ledger counts for an output's place in the UTxO set, beyond its bytes. */
    private static final int OUTPUT_OVERHEAD = 160;

    /** Each further this many bytes of reference scripts cost 1.2 times as much as those before. */
    private static final int REFERENCE_SCRIPT_TIER = 25_600;

    private static final BigDecimal TIER_GROWTH = new BigDecimal("1.2");

    private CostRules() {}

    /** @param referenced the scripts in the outputs that it spends or refers to */
    static void check(
            SubmittedTx submitted, List<Script> referenced, ProtocolParameters parameters, Failures failures) {
        Transaction tx = submitted.tx();
        if (submitted.size() > parameters.maxTxSize()) {
            failures.tooLarge(submitted.size(), parameters.maxTxSize());
        }
        ProtocolParameters.Units used = unitsOf(tx);
        ProtocolParameters.Units most = parameters.maxTxUnits();
        if (used.memory().compareTo(most.memory()) > 0 || used.steps().compareTo(most.steps()) > 0) {
            failures.tooManyUnits(used, most);
        }
        BigInteger fee = requireNonNull(tx.declaredFee());
        BigInteger least = parameters
                .feePerByte()
                .multiply(BigInteger.valueOf(submitted.size()))
                .add(parameters.fixedFee())
                .add(parameters.prices().of(used))
                .add(referenceScriptFee(referenced, requireNonNull(parameters.referenceScriptFeePerByte())));
        if (fee.compareTo(least) < 0) {
            failures.feeTooSmall(fee, least);
        }
        for (Output output : tx.outputs()) {
            int valueSize = LedgerValue.of(output).write(new CborWriter()).size();
            if (valueSize > parameters.maxValueSize()) {
                failures.valueTooLarge(output, valueSize, parameters.maxValueSize());
            }
            BigInteger rent = parameters
                    .lovelacePerUtxoByte()
                    .multiply(BigInteger.valueOf(OUTPUT_OVERHEAD + output.cbor().length()));
            if (output.lovelace().compareTo(rent) < 0) {
                failures.outputTooSmall(output, rent);
            }
        }
    }

    private static ProtocolParameters.Units unitsOf(Transaction tx) {
        List<Redeemer> redeemers = tx.redeemers();
        return new ProtocolParameters.Units(
                redeemers.stream().map(Redeemer::memory).reduce(BigInteger.ZERO, BigInteger::add),
                redeemers.stream().map(Redeemer::steps).reduce(BigInteger.ZERO, BigInteger::add));
    }

    private static BigInteger referenceScriptFee(List<Script> scripts, Ratio perByte) {
        BigDecimal weightedBytes = BigDecimal.ZERO;
        BigDecimal weight = BigDecimal.ONE;
        long bytes =
                scripts.stream().mapToLong(script -> script.content().length()).sum();
        for (long left = bytes; left > 0; left -= REFERENCE_SCRIPT_TIER) {
            weightedBytes =
                    weightedBytes.add(weight.multiply(BigDecimal.valueOf(Math.min(left, REFERENCE_SCRIPT_TIER))));
            weight = weight.multiply(TIER_GROWTH);
        }
        return weightedBytes
                .multiply(new BigDecimal(perByte.numerator()))
                .divide(new BigDecimal(perByte.denominator()), 0, RoundingMode.FLOOR)
                .toBigInteger();
    }
}
