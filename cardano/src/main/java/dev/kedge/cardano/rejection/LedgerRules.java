package dev.kedge.cardano.rejection;

import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import java.math.BigInteger;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Where each failure stands in an era's tree of rules. A failure is {@code [number, field, …]}, and a field may be a sub-rule's. */
final class LedgerRules {
    private static final int CONWAY = Era.CONWAY.number();
    private static final int DIJKSTRA = Era.DIJKSTRA.number();

    private interface Rule {
        Optional<Rejection.Failure> read(CborReader.Items fields);
    }

    /** Conway and Dijkstra give these failures the same numbers and fields. */
    private static final Map<Integer, Rule> UTXO_OF_BOTH = Map.of(
            0,
                    oneOf(
                            Map.of(
                                    0,
                                            fixed(
                                                    "ValidationTagMismatch",
                                                    "A Plutus script failed. Evaluate the transaction to see which, and why."),
                                    1,
                                            fixed(
                                                    "CollectErrors",
                                                    "A Plutus script cannot be run: its redeemer, its cost model or its context is lacking."))),
            1, failure("BadInputsUTxO", FailureWords::badInputs),
            2, failure("OutsideValidityIntervalUTxO", FailureWords::outsideValidity),
            4, fixed("InputSetEmptyUTxO", "It has no input. Add one."),
            7, fixed("WrongNetwork", "It pays to an address of another network."));

    private static final Map<Integer, Rule> WITNESSES_OF_BOTH = Map.ofEntries(
            Map.entry(1, failure("InvalidWitnessesUTXOW", FailureWords::wrongSignatures)),
            Map.entry(2, failure("MissingVKeyWitnessesUTXOW", FailureWords::missingSignatures)),
            Map.entry(3, failure("MissingScriptWitnessesUTXOW", FailureWords::missingScripts)),
            Map.entry(4, failure("ScriptWitnessNotValidatingUTXOW", FailureWords::failingScripts)),
            Map.entry(5, fixed("MissingTxBodyMetadataHash", "It has metadata, and its body lacks their hash.")),
            Map.entry(6, fixed("MissingTxMetadata", "Its body has a hash of metadata that it lacks.")),
            Map.entry(7, fixed("ConflictingMetadataHash", "Its metadata do not match the hash in its body.")),
            Map.entry(9, failure("ExtraneousScriptWitnessesUTXOW", FailureWords::extraneousScripts)),
            Map.entry(10, fixed("MissingRedeemers", "A Plutus script lacks its redeemer.")),
            Map.entry(11, fixed("MissingRequiredDatums", "It lacks the datum of an output that it spends.")),
            Map.entry(13, fixed("PPViewHashesDontMatch", FailureWords.SCRIPT_DATA_HASH)),
            Map.entry(15, fixed("ExtraRedeemers", "It has a redeemer that no script needs.")),
            Map.entry(18, fixed("ScriptIntegrityHashMismatch", FailureWords.SCRIPT_DATA_HASH)));

    private static final Rule CONWAY_UTXO = oneOf(
            UTXO_OF_BOTH,
            Map.ofEntries(
                    Map.entry(
                            3,
                            failure(
                                    "MaxTxSizeUTxO",
                                    fields -> FailureWords.tooLarge(
                                            fields.item().unsigned(),
                                            fields.item().unsigned()))),
                    Map.entry(5, failure("FeeTooSmallUTxO", fields -> {
                        BigInteger least = fields.item().unsigned();
                        return FailureWords.feeTooSmall(fields.item().unsigned(), least);
                    })),
                    Map.entry(6, failure("ValueNotConservedUTxO", FailureWords::valueNotConserved)),
                    Map.entry(8, fixed("WrongNetworkWithdrawal", "It withdraws from an account of another network.")),
                    Map.entry(11, fixed("OutputTooBigUTxO", "An output holds too many assets. Split it.")),
                    Map.entry(12, fixed("InsufficientCollateral", "Its collateral is too small for its fee.")),
                    Map.entry(
                            13,
                            fixed(
                                    "ScriptsNotPaidUTxO",
                                    "Its collateral is locked by a script. Use an output of a key.")),
                    Map.entry(
                            14,
                            fixed("ExUnitsTooBigUTxO", "Its scripts' budgets are over the limit for one transaction.")),
                    Map.entry(
                            15,
                            fixed(
                                    "CollateralContainsNonADA",
                                    "Its collateral holds assets that its collateral return does not.")),
                    Map.entry(16, fixed("WrongNetworkInTxBody", "It names another network.")),
                    Map.entry(19, fixed("NoCollateralInputs", "It runs a Plutus script, and has no collateral.")),
                    Map.entry(21, failure("BabbageOutputTooSmallUTxO", FailureWords::outputTooSmall))));

    private static final Rule DIJKSTRA_UTXO = oneOf(
            UTXO_OF_BOTH,
            Map.of(
                    3,
                            mismatch(
                                    "MaxTxSizeUTxO",
                                    pair -> FailureWords.tooLarge(
                                            pair.item().unsigned(), pair.item().unsigned())),
                    5,
                            mismatch(
                                    "FeeTooSmallUTxO",
                                    pair -> FailureWords.feeTooSmall(
                                            pair.item().unsigned(), pair.item().unsigned())),
                    6, mismatch("ValueNotConservedUTxO", FailureWords::valueNotConserved),
                    20, failure("BabbageOutputTooSmallUTxO", FailureWords::outputTooSmall)));

    private static final Rule CONWAY_DELEGATION = oneOf(Map.of(
            1, fixed("IncorrectDepositDELEG", FailureWords.WRONG_DEPOSIT),
            2, fixed("StakeKeyRegisteredDELEG", "It registers a stake address that is registered already."),
            3, fixed("StakeKeyNotRegisteredDELEG", "Its certificate is for a stake address that is not registered."),
            4,
                    fixed(
                            "StakeKeyHasNonZeroRewardAccountBalanceDELEG",
                            "It deregisters an account that has rewards. Withdraw them with it."),
            5, fixed("DelegateeDRepNotRegisteredDELEG", "It delegates to a DRep that is not registered."),
            6, fixed("DelegateeStakePoolNotRegisteredDELEG", "It delegates to a pool that is not registered."),
            7, fixed("DepositIncorrectDELEG", FailureWords.WRONG_DEPOSIT),
            8, fixed("RefundIncorrectDELEG", FailureWords.WRONG_DEPOSIT)));

    private static final Rule CONWAY_LEDGER = oneOf(Map.of(
            1, oneOf(WITNESSES_OF_BOTH, Map.of(0, CONWAY_UTXO)),
            2,
                    oneOf(Map.of(
                            0, fixed("WithdrawalsNotInRewardsCERTS", FailureWords.WRONG_WITHDRAWAL),
                            1, oneOf(Map.of(1, CONWAY_DELEGATION)))),
            3, fixed("ConwayGovFailure", "A vote or a proposal breaks a rule of governance."),
            4, fixed("ConwayWdrlNotDelegatedToDRep", "It withdraws from an account that has not delegated to a DRep."),
            7, failure("ConwayMempoolFailure", FailureWords::ofMempool),
            8, fixed("ConwayWithdrawalsMissingAccounts", FailureWords.WRONG_WITHDRAWAL),
            9, fixed("ConwayIncompleteWithdrawals", FailureWords.WRONG_WITHDRAWAL)));

    private static final Rule DIJKSTRA_MEMPOOL = oneOf(Map.of(
            1, oneOf(Map.of(1, oneOf(WITNESSES_OF_BOTH, Map.of(0, DIJKSTRA_UTXO)))),
            2, failure("MempoolFailure", FailureWords::ofMempool),
            3, fixed("AllInputsAreSpent", FailureWords.ALL_SPENT)));

    private LedgerRules() {}

    /** Empty for a failure of an unknown number or shape. */
    static Optional<Rejection.Failure> read(int era, Span failure) {
        Rule top = era == CONWAY ? CONWAY_LEDGER : era == DIJKSTRA ? DIJKSTRA_MEMPOOL : oneOf(Map.of());
        try {
            // A rule reads its failure from its parent's fields, so the top failure is wrapped in an array.
            return top.read(
                    new CborReader(new CborWriter().array(1).raw(failure).toBytes()).array());
        } catch (CborException unknownShape) {
            return Optional.empty();
        }
    }

    private static Rule oneOf(Map<Integer, Rule> rules) {
        return oneOf(rules, Map.of());
    }

    /** A sub-rule, whose failure is the next field. */
    private static Rule oneOf(Map<Integer, Rule> rules, Map<Integer, Rule> more) {
        return outer -> {
            CborReader.Items fields = outer.item().array();
            int number = fields.item().smallNumber();
            return Optional.ofNullable(rules.getOrDefault(number, more.get(number)))
                    .flatMap(rule -> rule.read(fields));
        };
    }

    private static Rule failure(String name, Function<CborReader.Items, String> words) {
        return fields -> Optional.of(new Rejection.Failure(name, words.apply(fields)));
    }

    /** A failure whose one field is {@code [supplied, expected]}. */
    private static Rule mismatch(String name, Function<CborReader.Items, String> words) {
        return failure(name, fields -> words.apply(fields.item().array()));
    }

    private static Rule fixed(String name, String words) {
        return failure(name, fields -> words);
    }
}
