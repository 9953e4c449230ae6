package dev.kedge.ledger.checks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.rejection.ConwayRule;
import dev.kedge.cardano.tx.LedgerValue;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** The rules on what a transaction loses if its Plutus scripts fail. */
record CollateralRules(Candidate candidate, Failures failures) {
    private static final BigDecimal PERCENT = new BigDecimal("0.01");

    void check() {
        Transaction tx = candidate.tx();
        long most = candidate.parameters().maxCollateralInputs();
        if (tx.collateral().size() > most) {
            failures.add(ConwayRule.TOO_MUCH_COLLATERAL, most, tx.collateral().size());
        }
        // The ledger looks at the rest only where there are redeemers.
        if (tx.redeemers().isEmpty()) {
            return;
        }
        Map<OutputRef, Span> locked = new LinkedHashMap<>();
        candidate.collateral().forEach((ref, output) -> {
            if (output.address().isLocked()) {
                locked.put(ref, output.cbor());
            }
        });
        failures.addUnlessEmpty(ConwayRule.COLLATERAL_OF_SCRIPTS, locked);
        checkValue(tx);
        if (candidate.collateral().isEmpty()) {
            failures.add(ConwayRule.NO_COLLATERAL);
        }
    }

    private void checkValue(Transaction tx) {
        LedgerValue nothing = LedgerValue.of(BigInteger.ZERO);
        LedgerValue given =
                candidate.collateral().values().stream().map(LedgerValue::of).reduce(nothing, LedgerValue::plus);
        LedgerValue returned =
                Optional.ofNullable(tx.collateralReturn()).map(LedgerValue::of).orElse(nothing);
        LedgerValue atStake = given.minus(returned);
        if (!atStake.assets().isEmpty()) {
            failures.add(ConwayRule.ASSETS_IN_COLLATERAL, given.assets().isEmpty() ? returned : given);
        }
        BigInteger least = new BigDecimal(requireNonNull(tx.declaredFee()))
                .multiply(BigDecimal.valueOf(candidate.parameters().collateralPercentage()))
                .multiply(PERCENT)
                .setScale(0, RoundingMode.CEILING)
                .toBigInteger();
        if (atStake.lovelace().compareTo(least) < 0) {
            failures.add(ConwayRule.COLLATERAL_TOO_SMALL, atStake.lovelace(), least);
        }
        BigInteger stated = tx.totalCollateral();
        if (stated != null && !stated.equals(atStake.lovelace())) {
            failures.add(ConwayRule.WRONG_TOTAL_COLLATERAL, atStake.lovelace(), stated);
        }
    }
}
