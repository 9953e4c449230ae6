package dev.kedge.cardano.rejection;

import dev.kedge.cardano.cbor.CborReader;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Each way in which a transaction can fail Conway's rules, with the ledger's name and number for it, and its cause and remedy in words. */
public enum ConwayRule {
    NOT_DELEGATED_TO_A_DREP(
            Group.LEDGER,
            4,
            "ConwayWdrlNotDelegatedToDRep",
            "It withdraws from an account that has not delegated to a DRep."),
    WRONG_TREASURY(Group.LEDGER, 5, "ConwayTreasuryValueMismatch", FailureWords::wrongTreasury),
    REFERENCE_SCRIPTS_TOO_LARGE(
            Group.LEDGER,
            6,
            "ConwayTxRefScriptsSizeTooBig",
            "The scripts in the outputs that it names are too large together. Split it."),
    MEMPOOL(Group.LEDGER, 7, "ConwayMempoolFailure", FailureWords::ofMempool),
    WITHDRAWAL_FROM_NO_ACCOUNT(Group.LEDGER, 8, "ConwayWithdrawalsMissingAccounts", FailureWords.WRONG_WITHDRAWAL),
    PARTIAL_WITHDRAWAL(Group.LEDGER, 9, "ConwayIncompleteWithdrawals", FailureWords.WRONG_WITHDRAWAL),
    WRONG_WITHDRAWAL(Group.CERTS, 0, "WithdrawalsNotInRewardsCERTS", FailureWords.WRONG_WITHDRAWAL),

    WRONG_SIGNATURES(Group.UTXOW, 1, "InvalidWitnessesUTXOW", FailureWords::wrongSignatures),
    MISSING_SIGNATURES(Group.UTXOW, 2, "MissingVKeyWitnessesUTXOW", FailureWords::missingSignatures),
    MISSING_SCRIPTS(Group.UTXOW, 3, "MissingScriptWitnessesUTXOW", FailureWords::missingScripts),
    FAILING_SCRIPTS(Group.UTXOW, 4, "ScriptWitnessNotValidatingUTXOW", FailureWords::failingScripts),
    METADATA_WITHOUT_HASH(
            Group.UTXOW, 5, "MissingTxBodyMetadataHash", "It has metadata, and its body lacks their hash."),
    HASH_WITHOUT_METADATA(Group.UTXOW, 6, "MissingTxMetadata", "Its body has a hash of metadata that it lacks."),
    WRONG_METADATA_HASH(Group.UTXOW, 7, "ConflictingMetadataHash", "Its metadata do not match the hash in its body."),
    MALFORMED_METADATA(
            Group.UTXOW, 8, "InvalidMetadata", "A script in its auxiliary data is no Plutus program of its language."),
    EXTRANEOUS_SCRIPTS(Group.UTXOW, 9, "ExtraneousScriptWitnessesUTXOW", FailureWords::extraneousScripts),
    MISSING_REDEEMERS(Group.UTXOW, 10, "MissingRedeemers", "A Plutus script lacks its redeemer."),
    MISSING_DATUMS(Group.UTXOW, 11, "MissingRequiredDatums", "It lacks the datum of an output that it spends."),
    EXTRANEOUS_DATUMS(
            Group.UTXOW,
            12,
            "NotAllowedSupplementalDatums",
            "It holds a datum whose hash is in none of its outputs or reference inputs. Leave it out."),
    WRONG_SCRIPT_DATA_HASH_BEFORE_11(Group.UTXOW, 13, "PPViewHashesDontMatch", FailureWords.SCRIPT_DATA_HASH),
    INPUT_WITHOUT_DATUM(
            Group.UTXOW,
            14,
            "UnspendableUTxONoDatumHash",
            "It spends an output of a Plutus V1 or V2 script that has no datum. Nobody can spend that."),
    EXTRANEOUS_REDEEMERS(Group.UTXOW, 15, "ExtraRedeemers", "It has a redeemer that no script needs."),
    MALFORMED_SCRIPTS(Group.UTXOW, 16, "MalformedScriptWitnesses", FailureWords::malformedScripts),
    MALFORMED_REFERENCE_SCRIPTS(Group.UTXOW, 17, "MalformedReferenceScripts", FailureWords::malformedScripts),
    WRONG_SCRIPT_DATA_HASH(Group.UTXOW, 18, "ScriptIntegrityHashMismatch", FailureWords.SCRIPT_DATA_HASH),

    BAD_INPUTS(Group.UTXO, 1, "BadInputsUTxO", FailureWords::badInputs),
    OUTSIDE_VALIDITY(Group.UTXO, 2, "OutsideValidityIntervalUTxO", FailureWords::outsideValidity),
    TOO_LARGE(Group.UTXO, 3, "MaxTxSizeUTxO", FailureWords::tooLarge),
    NO_INPUTS(Group.UTXO, 4, "InputSetEmptyUTxO", "It has no input. Add one."),
    FEE_TOO_SMALL(Group.UTXO, 5, "FeeTooSmallUTxO", FailureWords::leastAndFee),
    VALUE_NOT_CONSERVED(Group.UTXO, 6, "ValueNotConservedUTxO", FailureWords::valueNotConserved),
    OUTPUT_ON_OTHER_NETWORK(Group.UTXO, 7, "WrongNetwork", "It pays to an address of another network."),
    WITHDRAWAL_ON_OTHER_NETWORK(
            Group.UTXO, 8, "WrongNetworkWithdrawal", "It withdraws from an account of another network."),
    BYRON_ADDRESS_TOO_LARGE(
            Group.UTXO,
            10,
            "OutputBootAddrAttrsTooBig",
            "It pays to a Byron address with over 64 bytes of attributes."),
    VALUE_TOO_LARGE(Group.UTXO, 11, "OutputTooBigUTxO", "An output holds too many assets. Split it."),
    COLLATERAL_TOO_SMALL(Group.UTXO, 12, "InsufficientCollateral", "Its collateral is too small for its fee."),
    COLLATERAL_OF_SCRIPTS(
            Group.UTXO, 13, "ScriptsNotPaidUTxO", "Its collateral is locked by a script. Use an output of a key."),
    TOO_MANY_UNITS(Group.UTXO, 14, "ExUnitsTooBigUTxO", "Its scripts' budgets are over the limit for one transaction."),
    ASSETS_IN_COLLATERAL(
            Group.UTXO,
            15,
            "CollateralContainsNonADA",
            "Its collateral holds assets that its collateral return does not."),
    BODY_OF_OTHER_NETWORK(Group.UTXO, 16, "WrongNetworkInTxBody", "It names another network."),
    TOO_MUCH_COLLATERAL(
            Group.UTXO, 18, "TooManyCollateralInputs", "It has too many collateral inputs. Use fewer and larger ones."),
    NO_COLLATERAL(Group.UTXO, 19, "NoCollateralInputs", "It runs a Plutus script, and has no collateral."),
    WRONG_TOTAL_COLLATERAL(
            Group.UTXO,
            20,
            "IncorrectTotalCollateralField",
            "The total collateral that it states is not its collateral less its collateral return."),
    OUTPUT_TOO_SMALL(Group.UTXO, 21, "BabbageOutputTooSmallUTxO", FailureWords::outputTooSmall),
    SPENDS_ITS_REFERENCE(
            Group.UTXO,
            22,
            "BabbageNonDisjointRefInputs",
            "It both spends an output and refers to it. Leave the reference out."),
    WRONG_VALIDITY_FLAG(Group.UTXOS, 0, "ValidationTagMismatch", FailureWords::wrongValidityFlag),
    SCRIPTS_CANNOT_RUN(Group.UTXOS, 1, "CollectErrors", FailureWords::scriptsCannotRun),

    WRONG_DEPOSIT_BEFORE_11(Group.DELEG, 1, "IncorrectDepositDELEG", FailureWords.WRONG_DEPOSIT),
    STAKER_REGISTERED(
            Group.DELEG, 2, "StakeKeyRegisteredDELEG", "It registers a stake address that is registered already."),
    NO_SUCH_STAKER(
            Group.DELEG,
            3,
            "StakeKeyNotRegisteredDELEG",
            "Its certificate is for a stake address that is not registered."),
    REWARDS_LEFT(
            Group.DELEG,
            4,
            "StakeKeyHasNonZeroRewardAccountBalanceDELEG",
            "It deregisters an account that has rewards. Withdraw them with it."),
    DELEGATES_TO_NO_DREP(
            Group.DELEG, 5, "DelegateeDRepNotRegisteredDELEG", "It delegates to a DRep that is not registered."),
    DELEGATES_TO_NO_POOL(
            Group.DELEG, 6, "DelegateeStakePoolNotRegisteredDELEG", "It delegates to a pool that is not registered."),
    WRONG_DEPOSIT(Group.DELEG, 7, "DepositIncorrectDELEG", FailureWords.WRONG_DEPOSIT),
    WRONG_REFUND(Group.DELEG, 8, "RefundIncorrectDELEG", FailureWords.WRONG_DEPOSIT),

    NO_SUCH_POOL(Group.POOL, 0, "StakePoolNotRegisteredOnKeyPOOL", "It retires a pool that is not registered."),
    WRONG_RETIREMENT_EPOCH(Group.POOL, 1, "StakePoolRetirementWrongEpochPOOL", FailureWords::wrongRetirementEpoch),
    POOL_COST_TOO_LOW(Group.POOL, 3, "StakePoolCostTooLowPOOL", "Its pool's cost is below minPoolCost."),
    POOL_ON_OTHER_NETWORK(Group.POOL, 4, "WrongNetworkPOOL", "Its pool's reward account is of another network."),
    POOL_METADATA_HASH_TOO_LARGE(
            Group.POOL, 5, "PoolMedataHashTooBig", "The hash of its pool's metadata has over 32 bytes."),
    VRF_KEY_TAKEN(
            Group.POOL,
            6,
            "VRFKeyHashAlreadyRegistered",
            "Another registration has its pool's VRF key. Make a new one."),

    DREP_REGISTERED(Group.GOVCERT, 0, "ConwayDRepAlreadyRegistered", "It registers a DRep that is registered already."),
    NO_SUCH_DREP(Group.GOVCERT, 1, "ConwayDRepNotRegistered", "Its certificate is for a DRep that is not registered."),
    WRONG_DREP_DEPOSIT(Group.GOVCERT, 2, "ConwayDRepIncorrectDeposit", FailureWords.WRONG_DEPOSIT),
    MEMBER_HAS_RESIGNED(
            Group.GOVCERT,
            3,
            "ConwayCommitteeHasPreviouslyResigned",
            "Its certificate is for a committee member that has resigned."),
    WRONG_DREP_REFUND(Group.GOVCERT, 4, "ConwayDRepIncorrectRefund", FailureWords.WRONG_DEPOSIT),
    NO_SUCH_MEMBER(
            Group.GOVCERT,
            5,
            "ConwayCommitteeIsUnknown",
            "Its certificate is for a cold key that is neither on the committee nor proposed for it."),

    NO_SUCH_ACTION(Group.GOV, 0, "GovActionsDoNotExist", "It votes on a proposal that was never made, or has ended."),
    MALFORMED_PROPOSAL(
            Group.GOV, 1, "MalformedProposal", "It proposes no change of parameters, or 0 for one that cannot be 0."),
    RETURN_ACCOUNT_ON_OTHER_NETWORK(
            Group.GOV, 2, "ProposalProcedureNetworkIdMismatch", "A proposal's return account is of another network."),
    GRANT_ON_OTHER_NETWORK(
            Group.GOV, 3, "TreasuryWithdrawalsNetworkIdMismatch", "It proposes to pay an account of another network."),
    WRONG_PROPOSAL_DEPOSIT(Group.GOV, 4, "ProposalDepositIncorrect", FailureWords::wrongProposalDeposit),
    VOTER_HAS_NO_SAY(Group.GOV, 5, "DisallowedVoters", "A voter's body has no say on that kind of proposal."),
    MEMBER_ADDED_AND_REMOVED(
            Group.GOV, 6, "ConflictingCommitteeUpdate", "It proposes both to add a committee member and to remove it."),
    TERM_HAS_ENDED(
            Group.GOV,
            7,
            "ExpirationEpochTooSmall",
            "It proposes a committee member whose term does not reach beyond this epoch."),
    WRONG_PREVIOUS_ACTION(
            Group.GOV,
            8,
            "InvalidPrevGovActionId",
            "A proposal must name the last enacted action of its purpose, or an open one, and one does not."),
    ACTION_HAS_EXPIRED(Group.GOV, 9, "VotingOnExpiredGovAction", "It votes on a proposal that has expired."),
    VERSION_CANNOT_FOLLOW(
            Group.GOV,
            10,
            "ProposalCantFollow",
            "It proposes a protocol version that is not the next major or minor one."),
    WRONG_GUARDRAILS(
            Group.GOV,
            11,
            "InvalidGuardrailsScriptHash",
            "A proposal must name the constitution's script, and one does not."),
    PROPOSAL_DURING_BOOTSTRAP(
            Group.GOV,
            12,
            "DisallowedProposalDuringBootstrap",
            "Protocol version 9 takes only proposals of parameters, hard forks and information."),
    VOTE_DURING_BOOTSTRAP(
            Group.GOV,
            13,
            "DisallowedVotesDuringBootstrap",
            "Under protocol version 9, a DRep can vote only on information."),
    NO_SUCH_VOTER(
            Group.GOV,
            14,
            "VotersDoNotExist",
            "A voter is no registered DRep or pool, and no committee member's hot key."),
    GRANTS_NOTHING(Group.GOV, 15, "ZeroTreasuryWithdrawals", "It proposes to pay nothing from the treasury."),
    NO_SUCH_RETURN_ACCOUNT(
            Group.GOV,
            16,
            "ProposalReturnAccountDoesNotExist",
            "A proposal's return account is not registered. Register it first."),
    GRANT_TO_NO_ACCOUNT(
            Group.GOV,
            17,
            "TreasuryWithdrawalReturnAccountsDoNotExist",
            "It proposes to pay an account that is not registered."),
    UNELECTED_VOTER(
            Group.GOV,
            18,
            "UnelectedCommitteeVoters",
            "It votes with the hot key of a candidate that is not on the committee.");

    /** A rule of the ledger's. Its failure is {@code [number, field, …]}, within {@code [number, …]} for each rule above it. */
    enum Group {
        LEDGER(""),
        UTXOW("1"),
        UTXO("1 0"),
        UTXOS("1 0 0"),
        CERTS("2"),
        DELEG("2 1 1"),
        POOL("2 1 2"),
        GOVCERT("2 1 3"),
        GOV("3");

        private final String path;

        Group(String path) {
            this.path = path;
        }
    }

    private final Group group;
    private final int number;
    private final String ledgerName;

    @SuppressWarnings("ImmutableEnumChecker") // None of the functions has any state.
    private final Function<CborReader.Items, String> words;

    ConwayRule(Group group, int number, String ledgerName, String words) {
        this(group, number, ledgerName, fields -> words);
    }

    ConwayRule(Group group, int number, String ledgerName, Function<CborReader.Items, String> words) {
        this.group = group;
        this.number = number;
        this.ledgerName = ledgerName;
        this.words = words;
    }

    /** The numbers that lead to it from the top rule, its own last. */
    public List<Integer> path() {
        return Stream.concat(Stream.of(StringUtils.split(group.path)).map(Integer::valueOf), Stream.of(number))
                .toList();
    }

    Rejection.Failure failure(CborReader.Items fields) {
        return new Rejection.Failure(ledgerName, words.apply(fields));
    }
}
