package dev.kedge.simulator.dev;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.rejection.Rejection;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DevChainTest {
    private static final long ADA = 1_000_000;
    private static final long FUND = 10_000 * ADA;
    private static final long FEE = 300_000;

    private final Wallet alice = new Wallet();
    private final Wallet bob = new Wallet();
    private final Map<Hash, Header> onChain = new HashMap<>();
    private final List<Integer> heldBack = new ArrayList<>();
    private final List<Hash> dropped = new ArrayList<>();
    private long slot = 100;
    private final DevChain chain = new DevChain(
            ChainShape.small(1).withMeanSlots(10).withEpochLength(200),
            "dev",
            Stream.of(alice, bob)
                    .map(wallet -> new Genesis.Fund(wallet.address, BigInteger.valueOf(FUND)))
                    .toList(),
            () -> slot,
            new DevChain.Listener() {
                @Override
                public void included(Hash tx, Header block) {
                    assertThat(onChain.put(tx, block)).isNull();
                }

                @Override
                public void undone(Hash tx, Header block, int heldBackBlocks) {
                    assertThat(onChain.remove(tx)).isEqualTo(block);
                    heldBack.add(heldBackBlocks);
                }

                @Override
                public void dropped(Hash tx) {
                    dropped.add(tx);
                }
            });

    @Test
    void aPaymentAndOneThatBuildsOnItGoIntoTheNextBlockAndNeitherCanBeSpentTwice() {
        ForgedTx first = alice.sign(payment());
        ForgedTx second = bob.sign(new TxBuilder()
                .spend(first.output(0))
                .pay(alice.address, FUND - 2 * FEE)
                .fee(FEE));
        ForgedTx rival = alice.sign(new TxBuilder()
                .spend(alice.fund())
                .pay(alice.address, FUND - FEE)
                .fee(FEE));
        assertThat(List.of(broken(first), broken(second))).containsOnly(List.of());
        assertThat(words(rival)).contains("all spent");
        advance(0);
        assertThat(onChain).containsOnlyKeys(first.hash(), second.hash());
        assertThat(words(rival)).contains("all spent");
        assertThat(words(bob.sign(payment().spend(bob.fund())))).contains("spent or missing: " + alice.fund());
    }

    @Test
    void theLeastFeeIsMainnetsToTheLovelace() {
        // The array's head and the null for no metadata count, and the flag of validity does not.
        ForgedTx sample = alice.sign(payment());
        long least = 155_381 + 44L * (2 + sample.body().length + sample.witnesses().length);
        assertThat(words(alice.sign(paying(least - 1))))
                .contains("pays " + (least - 1) + " lovelace, and must pay at least " + least);
        assertThat(broken(alice.sign(paying(least)))).isEmpty();
    }

    @Test
    void eachRuleRefusesByItselfAndARefusalChangesNothing() {
        AssetId token = AssetId.of(new PolicyId(new byte[28]), new byte[] {1});
        Address onMainnet = new Address(HexFormat.of().parseHex("61" + bob.credential.hashHex()));
        Map<String, ForgedTx> byRule = new LinkedHashMap<>();
        byRule.put("ValueNotConservedUTxO", alice.sign(payment().pay(bob.address, 2 * ADA)));
        byRule.put("MissingVKeyWitnessesUTXOW", bob.sign(payment()));
        byRule.put("InvalidWitnessesUTXOW", alice.sign(payment(), Hash.of(new byte[0])));
        byRule.put("OutsideValidityIntervalUTxO", alice.sign(payment().ttl(BigInteger.valueOf(slot))));
        byRule.put("BadInputsUTxO", alice.sign(payment().reference(new OutputRef(Hash.of(new byte[0]), 0))));
        byRule.put("BabbageOutputTooSmallUTxO", alice.sign(payment().pay(bob.address, 0)));
        byRule.put(
                "WrongNetwork",
                alice.sign(new TxBuilder()
                        .spend(alice.fund())
                        .pay(onMainnet, FUND - FEE)
                        .fee(FEE)));
        byRule.put(
                "MissingScriptWitnessesUTXOW",
                alice.sign(new TxBuilder()
                        .spend(alice.fund())
                        .mint(Map.of(token, BigInteger.ONE))
                        .pay(bob.address, FUND - FEE, Map.of(token, BigInteger.ONE))
                        .fee(FEE)));
        byRule.put(
                "MaxTxSizeUTxO",
                alice.sign(paying(2 * ADA)
                        .metadata(BigInteger.ONE, hex("990104" + ("5840" + "00".repeat(64)).repeat(260)))));
        byRule.put(
                "MissingTxMetadata",
                alice.sign(
                        payment().field(7, new CborWriter().bytes(new byte[32]).toBytes())));

        byRule.put(
                "StakeKeyNotRegisteredDELEG",
                alice.sign(payment()
                        .certificate(hex("8302" + alice.credential + "581c"
                                + chain.cast().pools().get(0).hashHex()))));
        byRule.put("WrongNetworkInTxBody", alice.sign(payment().field(15, hex("01"))));

        byRule.put("ValidationTagMismatch", alice.sign(payment().failed()));
        byRule.forEach((rule, tx) -> assertThat(broken(tx)).containsExactly(rule));
        assertThat(broken(alice.sign(payment().withdraw(Address.reward(alice.credential, 0), 0))))
                .containsExactly("ConwayWdrlNotDelegatedToDRep", "WithdrawalsNotInRewardsCERTS");
        assertThat(broken(alice.sign(paying(9 * ADA).witness(5, hex("84000007821a00fbc52100")))))
                .containsExactly(
                        "ExtraRedeemers",
                        "PPViewHashesDontMatch",
                        "ExUnitsTooBigUTxO",
                        "InsufficientCollateral",
                        "NoCollateralInputs");
        assertThat(broken(alice.sign(payment().item(14, hex("581c" + bob.credential.hashHex())))))
                .containsExactly("MissingVKeyWitnessesUTXOW");
        assertThat(broken(alice.sign(payment()))).isEmpty();
    }

    @Test
    void assetsCannotComeFromNothing() {
        AssetId token = AssetId.of(new PolicyId(new byte[28]), new byte[] {1});
        assertThat(words(alice.sign(new TxBuilder()
                        .spend(alice.fund())
                        .pay(bob.address, FUND - FEE, Map.of(token, BigInteger.ONE))
                        .fee(FEE))))
                .contains("do not add up: " + token.hex());
        ForgedTx negative = alice.sign(new TxBuilder()
                .spend(alice.fund())
                .pay(bob.address, 5 * ADA, Map.of(token, BigInteger.ONE))
                .pay(bob.address, FUND - FEE - 5 * ADA, Map.of(token, BigInteger.ONE.negate()))
                .fee(FEE));
        assertThatThrownBy(() -> broken(negative)).isInstanceOf(CborException.class);
    }

    @Test
    void whatTheLedgerCannotDecodeNeverReachesABlock() {
        String voter = "a18202581c" + alice.credential.hashHex();
        String action = "825820" + "00".repeat(32) + "00";
        String output = "a300581d" + bob.address.hex() + "011a001e8480";
        for (TxBuilder odd : List.of(
                payment().field(19, hex(voter + "a1008201f6")),
                payment().field(19, hex(voter + "a1" + action + "8207f6")),
                payment().item(1, hex(output + "028201d81841ff")),
                payment().item(1, hex(output + "03d81843820001")),
                payment().certificate(hex("82068200a0")),
                payment().field(25, hex("a0")))) {
            assertThatThrownBy(() -> broken(alice.sign(odd))).isInstanceOf(CborException.class);
        }
        assertThat(broken(alice.sign(payment().field(19, hex(voter + "a1" + action + "8201f6")))))
                .containsExactly("VotersDoNotExist");
    }

    @Test
    void aProposalMustStateItsDepositAndAValueMustFit() {
        byte[] proposal =
                hex("8401581d" + Address.reward(alice.credential, 0).hex() + "8106" + "82605820" + "00".repeat(32));
        assertThat(words(alice.sign(payment().item(20, proposal)))).contains("must state a deposit of 100000000000");
        Map<AssetId, BigInteger> bundle = IntStream.range(0, 200)
                .boxed()
                .collect(Collectors.toMap(
                        each -> AssetId.of(
                                new PolicyId(new byte[28]),
                                Hash.of(new byte[each]).bytes()),
                        each -> BigInteger.ONE));
        assertThat(broken(alice.sign(payment().pay(bob.address, 99 * ADA, bundle))))
                .contains("OutputTooBigUTxO");
    }

    @Test
    void aRegistrationCostsItsDepositAndShowsFromItsBlockOn() {
        byte[] registration = hex("8200" + alice.credential);
        assertThat(broken(alice.sign(payment().certificate(registration)))).containsExactly("ValueNotConservedUTxO");
        ForgedTx registers = alice.sign(new TxBuilder()
                .spend(alice.fund())
                .pay(alice.address, FUND - FEE - 2 * ADA)
                .fee(FEE)
                .certificate(registration));
        advance(0);
        Point before = chain.tip().block();
        assertThat(broken(registers)).isEmpty();
        advance(0);
        assertThat(chain.tip().accounts()).containsKey(alice.credential).doesNotContainKey(bob.credential);
        assertThat(chain.at(before).orElseThrow().accounts()).doesNotContainKey(alice.credential);
        assertThat(broken(alice.sign(new TxBuilder()
                        .spend(registers.output(0))
                        .pay(alice.address, FUND - 2 * FEE)
                        .fee(FEE)
                        .certificate(hex("8201" + alice.credential)))))
                .isEmpty();
    }

    @Test
    void aDelegatorEarnsRewardsAndCanOnlyWithdrawThemAllAndLeaveWithNone() {
        Credential pool = chain.cast().pools().get(0);
        Address account = Address.reward(alice.credential, 0);
        long left = FUND - FEE - 2 * ADA;
        ForgedTx stakes = alice.sign(new TxBuilder()
                .spend(alice.fund())
                .pay(Address.base(alice.credential, alice.credential, 0), left)
                .fee(FEE)
                .certificate(hex("8200" + alice.credential))
                .certificate(hex("840a" + alice.credential + "581c" + pool.hashHex() + "8102")));
        assertThat(broken(stakes)).isEmpty();
        while (slot < 900) {
            advance(0);
        }
        long earned = chain.tip().accounts().get(alice.credential).rewards().longValueExact();
        assertThat(earned).isPositive();
        assertThat(chain.tip().accounts().get(alice.credential).pool()).isEqualTo(pool);

        LongFunction<TxBuilder> gaining = lovelace -> new TxBuilder()
                .spend(stakes.output(0))
                .pay(alice.address, left - FEE + lovelace)
                .fee(FEE);
        byte[] leaves = hex("8201" + alice.credential);
        for (long wrong : List.of(0L, earned - 1, earned + 1)) {
            assertThat(broken(alice.sign(gaining.apply(wrong).withdraw(account, wrong))))
                    .containsExactly("WithdrawalsNotInRewardsCERTS");
        }
        assertThat(broken(alice.sign(gaining.apply(2 * ADA).certificate(leaves))))
                .containsExactly("StakeKeyHasNonZeroRewardAccountBalanceDELEG");
        ForgedTx withdraws = alice.sign(gaining.apply(earned).withdraw(account, earned));
        assertThat(broken(withdraws)).isEmpty();
        assertThat(broken(alice.sign(new TxBuilder()
                        .spend(withdraws.output(0))
                        .pay(alice.address, left - 2 * FEE + earned + 2 * ADA)
                        .fee(FEE)
                        .certificate(leaves))))
                .as("after the withdrawal that waits")
                .isEmpty();
        assertThat(chain.tip().accounts().get(alice.credential).rewards()).isEqualTo(earned);
        advance(0);
        assertThat(chain.tip().accounts()).doesNotContainKey(alice.credential);
    }

    @Test
    void aCertificateNeedsItsPoolOrDrep() {
        String nobody = "581c" + "00".repeat(28);
        Function<String, ForgedTx> registering = certificate -> alice.sign(new TxBuilder()
                .spend(alice.fund())
                .pay(alice.address, FUND - FEE - 2 * ADA)
                .fee(FEE)
                .certificate(hex("8200" + alice.credential))
                .certificate(hex(certificate)));
        assertThat(broken(registering.apply("8302" + alice.credential + nobody)))
                .containsExactly("DelegateeStakePoolNotRegisteredDELEG");
        assertThat(broken(registering.apply("8309" + alice.credential + "8200" + nobody)))
                .containsExactly("DelegateeDRepNotRegisteredDELEG");
        assertThat(words(registering.apply("8304581c" + alice.credential.hashHex() + "1b" + "ff".repeat(8))))
                .contains("retires a pool that is not registered", "must name an epoch after 0");
        assertThat(broken(registering.apply("8309" + alice.credential + "8102")))
                .isEmpty();
    }

    @Test
    void forksHoldSomeBackAndLoseNoneNorTheirOrder() {
        Random random = new Random(7);
        List<Hash> submitted = new ArrayList<>();
        OutputRef coin = alice.fund();
        IntStream.range(0, 3).forEach(each -> advance(0));
        for (int step = 1; step <= 60; step++) {
            ForgedTx tx = alice.sign(new TxBuilder()
                    .spend(coin)
                    .pay(alice.address, FUND - step * FEE)
                    .fee(FEE));
            assertThat(broken(tx)).isEmpty();
            submitted.add(tx.hash());
            coin = tx.output(0);
            advance(random.nextInt(DevChain.DEEPEST_FORK + 1));
            List<Long> heights = submitted.stream()
                    .map(hash -> onChain.containsKey(hash) ? onChain.get(hash).height() : Long.MAX_VALUE)
                    .toList();
            assertThat(heights)
                    .as("none is on the chain before the one that it spends")
                    .isSorted();
        }
        IntStream.range(0, 4).forEach(each -> advance(0));
        assertThat(onChain).containsOnlyKeys(submitted);
        assertThat(heldBack).contains(0, 1, 3);
        assertThat(dropped).isEmpty();
    }

    @Test
    void oneThatExpiresWhileAForkHasItOutIsDroppedAndFreesItsInput() {
        advance(0);
        ForgedTx brief = alice.sign(payment().ttl(BigInteger.valueOf(slot + 11)));
        assertThat(broken(brief)).isEmpty();
        advance(0);
        assertThat(chain.isLastChanceToUndo()).isFalse();
        advance(0);
        assertThat(chain.isLastChanceToUndo()).isTrue();
        advance(2);
        assertThat(onChain).isEmpty();
        assertThat(dropped).containsExactly(brief.hash());
        assertThat(broken(alice.sign(payment()))).isEmpty();
    }

    private void advance(int depth) {
        slot += 10;
        chain.advance(slot, depth);
    }

    private TxBuilder payment() {
        return paying(FEE);
    }

    private TxBuilder paying(long fee) {
        return new TxBuilder().spend(alice.fund()).pay(bob.address, FUND - fee).fee(fee);
    }

    private List<String> broken(ForgedTx tx) {
        List<byte[]> failures = chain.submit(Span.of(tx.whole()));
        List<String> rules = reading(failures).failures().stream()
                .map(Rejection.Failure::rule)
                .toList();
        assertThat(rules).hasSameSizeAs(failures);
        return rules;
    }

    private String words(ForgedTx tx) {
        return reading(chain.submit(Span.of(tx.whole()))).words();
    }

    private static Rejection reading(List<byte[]> failures) {
        CborWriter reason = new CborWriter().array(1).array(2).number(6).array(failures.size());
        failures.forEach(reason::raw);
        return Rejection.of(Span.of(reason.toBytes()));
    }

    private static byte[] hex(String hex) {
        return HexFormat.of().parseHex(hex);
    }
}
