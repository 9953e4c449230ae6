package dev.kedge.simulator.dev;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.ByronAddress;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.parameters.ParameterUpdate;
import dev.kedge.cardano.rejection.Rejection;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Proposal;
import dev.kedge.ledger.checks.FactsInMemory;
import dev.kedge.ledger.checks.Failures;
import dev.kedge.ledger.checks.SubmittedTx;
import dev.kedge.ledger.checks.TransactionChecks;
import dev.kedge.ledger.model.ChainPlace;
import dev.kedge.ledger.model.Drep;
import dev.kedge.ledger.model.HotKey;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The rules that the ledger's recorded cases do not reach: those of versions 9 and 11, of pools and of collateral, and the decoder's limits. */
class RulesByVersionTest {
    private static final long ADA = 1_000_000;
    private static final long FUND = 1_000_000 * ADA;
    private static final long FEE = 5 * ADA;
    private static final long DEPOSIT = 100_000 * ADA;
    private static final String ANCHOR = "82605820" + "00".repeat(32);
    private static final ChainPlace PLACE = new ChainPlace(0, 0);

    /** The Plutus program 1.0.0 whose term is an error. */
    private static final String PROGRAM = "4401000061";

    private final Wallet alice = new Wallet();
    private final String key = "581c" + alice.credential.hashHex();
    private final String account = "581d" + Address.reward(alice.credential, 0).hex();
    private final List<Genesis.Fund> funds = List.of(new Genesis.Fund(alice.address, BigInteger.valueOf(FUND)));
    private final ChainGenerator generator = new ChainGenerator(ChainShape.small(1), funds);
    private final LedgerState ledger = generator.ledger().state();
    private final Map<OutputRef, Output> outputs = DevMempool.outputsOf(funds);

    @Test
    void version9TakesFewProposalsAndVotesAndNeedsNoRegisteredDrepOrReturnAccount() {
        ActionId fork = open("8301f6820a00");
        ledger.put(Book.DREPS, alice.credential, new Drep(PLACE, true, 0, 9, null));
        String toNobody = "840c" + alice.credential + "8200581c" + "00".repeat(28) + "1a001e8480";

        assertThat(broken(9, proposing("8203f6"))).containsExactly("DisallowedProposalDuringBootstrap");
        assertThat(broken(9, voting(2, fork))).containsExactly("DisallowedVotesDuringBootstrap");
        assertThat(broken(10, voting(2, fork))).isEmpty();
        assertThat(broken(9, proposing("8106"))).isEmpty();
        assertThat(broken(10, proposing("8106"))).containsExactly("ProposalReturnAccountDoesNotExist");
        assertThat(broken(
                        9, paying(2 * ADA).certificate(hex(toNobody)).withdraw(Address.reward(alice.credential, 0), 0)))
                .containsExactly("WithdrawalsNotInRewardsCERTS");
        assertThat(broken(10, paying(2 * ADA).certificate(hex(toNobody))))
                .containsExactly("DelegateeDRepNotRegisteredDELEG");
    }

    @Test
    void version11RenamesSomeFailuresAndAddsOthers() {
        Credential candidate = Credential.key(new byte[28]);
        ledger.put(Book.HOT_KEYS, candidate, new HotKey(alice.credential, null));
        TxBuilder candidateVotes = voting(0, open("8106"));
        TxBuilder wrongDeposit = paying(2 * ADA).certificate(hex("8307" + alice.credential + "01"));
        TxBuilder noPools = paying(DEPOSIT + 2 * ADA)
                .certificate(hex("8200" + alice.credential))
                .item(20, proposal("8400f6a10800f6"));

        assertThat(broken(11, candidateVotes)).containsExactly("UnelectedCommitteeVoters");
        assertThat(broken(11, wrongDeposit)).containsExactly("DepositIncorrectDELEG");
        assertThat(broken(11, noPools)).containsExactly("MalformedProposal");
        assertThat(broken(11, paying(0).withdraw(Address.reward(alice.credential, 0), 0)))
                .contains("ConwayWithdrawalsMissingAccounts");
        assertThat(broken(11, paying(0).field(11, hex("5820" + "00".repeat(32)))))
                .containsExactly("ScriptIntegrityHashMismatch");
        assertThat(broken(11, paying(0).reference(alice.fund()))).isEmpty();
        assertThat(broken(10, paying(0).reference(alice.fund()))).containsExactly("BabbageNonDisjointRefInputs");
    }

    @Test
    void aPoolsTermsAndRetirementAreChecked() {
        String freshKey = "11".repeat(32);
        String takenKey =
                ledger.book(Book.POOLS).firstEntry().getValue().terms().vrfKey().hex();

        assertThat(broken(11, registering(freshKey, 340, account, "f6"))).isEmpty();
        assertThat(broken(10, registering(takenKey, 340, account, "f6"))).isEmpty();
        assertThat(broken(11, registering(takenKey, 340, account, "f6")))
                .containsExactly("VRFKeyHashAlreadyRegistered");
        assertThat(broken(10, registering(freshKey, 1, account, "f6"))).containsExactly("StakePoolCostTooLowPOOL");
        assertThat(broken(10, registering(freshKey, 340, account.replace("581de0", "581de1"), "f6")))
                .containsExactly("WrongNetworkPOOL");
        assertThat(broken(10, registering(freshKey, 340, account, "82605821" + "00".repeat(33))))
                .containsExactly("PoolMedataHashTooBig");
        Map.of("00", 1, "01", 0, "12", 0, "13", 1)
                .forEach((epoch, failures) -> assertThat(broken(
                                10, registering(freshKey, 340, account, "f6").certificate(hex("8304" + key + epoch))))
                        .as("retiring in epoch 0x%s", epoch)
                        .isEqualTo(Collections.nCopies(failures, "StakePoolRetirementWrongEpochPOOL")));
    }

    @Test
    void theStatedTreasuryAndTheSizeOfReferenceScriptsAreChecked() {
        assertThat(broken(10, paying(0).field(21, hex("00")))).isEmpty();
        assertThat(broken(10, paying(0).field(21, hex("01")))).containsExactly("ConwayTreasuryValueMismatch");

        byte[] script =
                new CborWriter().array(2).number(2).bytes(new byte[102_401]).toBytes();
        byte[] output = new CborWriter()
                .map(3)
                .number(0)
                .bytes(alice.address)
                .number(1)
                .number(ADA)
                .number(3)
                .embedded(script)
                .toBytes();
        assertThat(broken(10, paying(0).reference(given(output)))).isEmpty();
        assertThat(broken(10, paying(0).reference(given(output)).reference(given(output))))
                .contains("ConwayTxRefScriptsSizeTooBig");
    }

    @Test
    void collateralMustBeFewOutputsOfAdaThatAddUpToWhatIsStated() {
        byte[] withToken = hex("82581d" + alice.address.hex() + "821a00989680a1581c" + "00".repeat(28) + "a14001");
        byte[] plain = hex("82581d" + alice.address.hex() + "1a00989680");
        Supplier<TxBuilder> running = () -> paying(0).witness(5, hex("84000000820000"));
        List<String> always = broken(10, running.get().collateral(given(plain)));

        assertThat(always).containsExactly("ExtraRedeemers", "PPViewHashesDontMatch");
        assertThat(broken(10, running.get().collateral(given(withToken))))
                .endsWith("PPViewHashesDontMatch", "CollateralContainsNonADA");
        assertThat(broken(10, running.get().collateral(given(plain)).field(17, hex("1a00989680"))))
                .isEqualTo(always);
        assertThat(broken(10, running.get().collateral(given(plain)).field(17, hex("01"))))
                .endsWith("IncorrectTotalCollateralField");
        TxBuilder many = paying(0);
        IntStream.range(0, 4).forEach(each -> many.collateral(given(plain)));
        assertThat(broken(10, many)).containsExactly("TooManyCollateralInputs");
    }

    @Test
    void aByronAddressMayHaveOnly64BytesOfAttributes() {
        IntFunction<TxBuilder> payingTo = size -> paying(5 * ADA)
                .pay(
                        ByronAddress.wrap(new CborWriter()
                                .array(3)
                                .bytes(new byte[28])
                                .map(2)
                                .number(1)
                                .bytes(new CborWriter().bytes(new byte[size]).toBytes())
                                .number(2)
                                .bytes(hex("182a"))
                                .number(0)
                                .toBytes()),
                        5 * ADA);

        assertThat(broken(10, payingTo.apply(64))).isEmpty();
        assertThat(broken(10, payingTo.apply(65))).containsExactly("OutputBootAddrAttrsTooBig");
    }

    /** The term is a builtin, as its tag 7 and then seven bits: 51 is serialiseData, which the first language lacked. */
    @Test
    void aPlutusScriptMayUseOnlyTheBuiltinsOfItsLanguageAndVersion() {
        BiFunction<Integer, String, TxBuilder> storing = (language, program) -> paying(5 * ADA)
                .item(
                        1,
                        new CborWriter()
                                .map(3)
                                .number(0)
                                .bytes(alice.address)
                                .number(1)
                                .number(5 * ADA)
                                .number(3)
                                .embedded(new CborWriter()
                                        .array(2)
                                        .number(language)
                                        .bytes(hex(program))
                                        .toBytes())
                                .toBytes());
        String serialises = "450100007661";

        assertThat(broken(10, storing.apply(1, serialises))).containsExactly("MalformedReferenceScripts");
        assertThat(broken(10, storing.apply(2, serialises))).isEmpty();
        assertThat(broken(11, storing.apply(1, serialises))).isEmpty();
        assertThat(broken(10, storing.apply(2, PROGRAM + "00"))).isEmpty();
        assertThat(broken(10, storing.apply(3, PROGRAM + "00"))).containsExactly("MalformedReferenceScripts");
        assertThat(broken(10, storing.apply(3, "46010000222601"))).isEmpty();
        assertThat(broken(10, storing.apply(3, "4746010000222601")))
                .as("wrapped twice")
                .containsExactly("MalformedReferenceScripts");
    }

    @Test
    void theDecoderRefusesWhatANodeWouldHangUpOn() {
        AssetId longName = new AssetId(new byte[28 + 33]);
        String registration = "8200" + alice.credential;
        Map<String, TxBuilder> byCause = Map.of(
                "is empty", paying(0).field(5, hex("a0")),
                "an item twice", paying(0).certificate(hex(registration)).certificate(hex(registration)),
                "a donation is 0", paying(0).field(22, hex("00")),
                "a text has over 64",
                        paying(0)
                                .metadata(
                                        BigInteger.ONE,
                                        new CborWriter()
                                                .array(1)
                                                .text("x".repeat(65))
                                                .toBytes()),
                "a byte string has over 64",
                        paying(0)
                                .witness(
                                        4,
                                        new CborWriter()
                                                .tag(121)
                                                .array(1)
                                                .bytes(new byte[65])
                                                .toBytes()),
                "name has over 32", paying(0).pay(alice.address, ADA, Map.of(longName, BigInteger.ONE)),
                "quantity is 0", paying(0).item(1, hex("82581d" + alice.address.hex() + "8201a1" + key + "a14000")),
                "over 128 bytes",
                        paying(0)
                                .certificate(hex("8312" + alice.credential + "827881" + "61".repeat(129) + "5820"
                                        + "00".repeat(32))),
                "no protocol parameter has the key 34", proposing("8400f6a1182201f6"));

        byCause.forEach((cause, tx) -> assertThatThrownBy(() -> broken(10, tx))
                .isInstanceOf(CborException.class)
                .hasMessageContaining(cause));
    }

    private TxBuilder paying(long besidesFee) {
        return new TxBuilder()
                .spend(alice.fund())
                .pay(alice.address, FUND - FEE - besidesFee)
                .fee(FEE);
    }

    private TxBuilder proposing(String action) {
        return paying(DEPOSIT).item(20, proposal(action));
    }

    private byte[] proposal(String action) {
        return hex("841b000000174876e800" + account + action + ANCHOR);
    }

    private TxBuilder voting(int kind, ActionId action) {
        return paying(0)
                .field(19, hex("a1820" + kind + key + "a1825820" + action.tx().hex() + "008201f6"));
    }

    private TxBuilder registering(String vrfKey, long costInAda, String rewardAccount, String metadata) {
        String cost = HexFormat.of()
                .formatHex(new CborWriter().number(costInAda * ADA).toBytes());
        return paying(500 * ADA)
                .certificate(hex("8a03" + key + "5820" + vrfKey + "00" + cost + "d81e820001" + rewardAccount + "8080"
                        + metadata));
    }

    private ActionId open(String action) {
        ActionId id = new ActionId(Hash.of(hex(action)), 0);
        ledger.put(
                Book.PROPOSALS,
                id,
                TrackedProposal.opening(PLACE, Proposal.read(new CborReader(proposal(action))), 0, 6));
        return id;
    }

    private OutputRef given(byte[] output) {
        OutputRef ref = new OutputRef(Hash.of(output), outputs.size());
        outputs.put(ref, Output.decode(ref.index(), Span.of(output)));
        return ref;
    }

    private List<String> broken(int version, TxBuilder tx) {
        ledger.put(Book.PARAMETERS, 0L, ledger.parameters().with(ParameterUpdate.ofVersion(version, 0)));
        Failures failures = new TransactionChecks(generator.genesis().network(), 1, Long.MAX_VALUE)
                .check(SubmittedTx.decode(Span.of(alice.sign(tx).whole())), new FactsInMemory(ledger, outputs))
                .failures();
        List<String> rules = failures.rejection().failures().stream()
                .map(Rejection.Failure::rule)
                .toList();
        assertThat(rules).hasSameSizeAs(failures.all());
        return rules;
    }

    private static byte[] hex(String hex) {
        return HexFormat.of().parseHex(hex);
    }
}
