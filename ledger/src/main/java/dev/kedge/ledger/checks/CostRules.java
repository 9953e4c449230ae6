package dev.kedge.ledger.checks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.rejection.ConwayRule;
import dev.kedge.cardano.tx.LedgerValue;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Ratio;
import dev.kedge.cardano.tx.Redeemer;
import dev.kedge.cardano.tx.Transaction;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** The rules on a transaction's size, its scripts' budget, its fee, and what each output must and may hold. */
record CostRules(Candidate candidate, Failures failures) {
    /** What the ledger counts for an output's place in the UTxO set, beyond its bytes. */
    private static final int OUTPUT_OVERHEAD = 160;

    private static final int MOST_REFERENCE_SCRIPT_BYTES = 200 * 1024;

    /** Each further this many bytes of reference scripts cost 1.2 times as much as those before. */
    private static final int REFERENCE_SCRIPT_TIER = 25_600;

    private static final BigDecimal TIER_GROWTH = new BigDecimal("1.2");

    void check() {
        ProtocolParameters parameters = candidate.parameters();
        int size = candidate.submitted().size();
        if (size > parameters.maxTxSize()) {
            failures.add(ConwayRule.TOO_LARGE, size, parameters.maxTxSize());
        }
        long scriptBytes = candidate.referenceScripts().stream()
                .mapToLong(script -> script.content().length())
                .sum();
        if (candidate.tx().valid() && scriptBytes > MOST_REFERENCE_SCRIPT_BYTES) {
            failures.add(ConwayRule.REFERENCE_SCRIPTS_TOO_LARGE, scriptBytes, MOST_REFERENCE_SCRIPT_BYTES);
        }
        ProtocolParameters.Units used = unitsOf(candidate.tx());
        ProtocolParameters.Units most = parameters.maxTxUnits();
        if (used.memory().compareTo(most.memory()) > 0 || used.steps().compareTo(most.steps()) > 0) {
            failures.add(
                    ConwayRule.TOO_MANY_UNITS,
                    List.of(most.memory(), most.steps()),
                    List.of(used.memory(), used.steps()));
        }
        BigInteger fee = requireNonNull(candidate.tx().declaredFee());
        BigInteger least = parameters
                .feePerByte()
                .multiply(BigInteger.valueOf(size))
                .add(parameters.fixedFee())
                .add(parameters.prices().of(used))
                .add(referenceScriptFee(scriptBytes, requireNonNull(parameters.referenceScriptFeePerByte())));
        if (fee.compareTo(least) < 0) {
            failures.add(ConwayRule.FEE_TOO_SMALL, least, fee);
        }
        checkOutputs(parameters);
    }

    private void checkOutputs(ProtocolParameters parameters) {
        List<List<Object>> tooLarge = new ArrayList<>();
        List<List<Object>> tooSmall = new ArrayList<>();
        for (Output output : candidate.allOutputs()) {
            int valueSize = LedgerValue.of(output).write(new CborWriter()).size();
            if (valueSize > parameters.maxValueSize()) {
                tooLarge.add(List.of(valueSize, parameters.maxValueSize(), output.cbor()));
            }
            BigInteger rent = parameters
                    .lovelacePerUtxoByte()
                    .multiply(BigInteger.valueOf(OUTPUT_OVERHEAD + output.cbor().length()));
            if (output.lovelace().compareTo(rent) < 0) {
                tooSmall.add(List.of(output.cbor(), rent));
            }
        }
        failures.addUnlessEmpty(ConwayRule.VALUE_TOO_LARGE, tooLarge);
        failures.addUnlessEmpty(ConwayRule.OUTPUT_TOO_SMALL, tooSmall);
    }

    /** Of two redeemers for one run, the ledger keeps the later. */
    private static ProtocolParameters.Units unitsOf(Transaction tx) {
        Collection<Redeemer> redeemers = tx.redeemers().stream()
                .collect(Collectors.toMap(
                        redeemer -> List.of(redeemer.purpose(), redeemer.index()),
                        redeemer -> redeemer,
                        (earlier, later) -> later))
                .values();
        return new ProtocolParameters.Units(
                redeemers.stream().map(Redeemer::memory).reduce(BigInteger.ZERO, BigInteger::add),
                redeemers.stream().map(Redeemer::steps).reduce(BigInteger.ZERO, BigInteger::add));
    }

    private static BigInteger referenceScriptFee(long bytes, Ratio perByte) {
        BigDecimal weightedBytes = BigDecimal.ZERO;
        BigDecimal weight = BigDecimal.ONE;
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
