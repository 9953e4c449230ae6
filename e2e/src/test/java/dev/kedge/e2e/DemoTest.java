package dev.kedge.e2e;

import static dev.kedge.indexer.support.Following.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.bloxbean.cardano.client.account.Account;
import com.bloxbean.cardano.client.api.model.Amount;
import com.bloxbean.cardano.client.api.model.Result;
import com.bloxbean.cardano.client.api.util.PolicyUtil;
import com.bloxbean.cardano.client.backend.blockfrost.service.BFBackendService;
import com.bloxbean.cardano.client.common.model.Networks;
import com.bloxbean.cardano.client.crypto.SecretKey;
import com.bloxbean.cardano.client.function.helper.SignerProviders;
import com.bloxbean.cardano.client.quicktx.QuickTxBuilder;
import com.bloxbean.cardano.client.quicktx.Tx;
import com.bloxbean.cardano.client.transaction.spec.Asset;
import com.bloxbean.cardano.client.transaction.spec.Policy;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.NodeProgram;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.client.KedgeClient;
import dev.kedge.client.RejectedException;
import dev.kedge.indexer.support.TestWriter;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Other people's SDKs build, sign and submit against the demo as a process, knowing nothing but its URL. */
class DemoTest {
    private static final long ADA = 1_000_000;

    /** More than any of the demo's forks undoes. */
    private static final int SETTLED = 2;

    private final List<Account> wallets =
            Stream.generate(() -> new Account(Networks.preview())).limit(4).toList();
    private final String shop = new Account(Networks.preview()).baseAddress();

    @Test
    void paymentsAndMintsAreConfirmedAcrossAForkAndADoubleSpendIsRejectedInWords() throws Exception {
        String funded = wallets.stream().map(Account::baseAddress).collect(Collectors.joining(","));
        try (TestWriter database = new TestWriter();
                KedgeProcess demo = new KedgeProcess(
                        "demo",
                        "--port",
                        0,
                        "--fork-every-tx",
                        "--fund",
                        funded,
                        "--db-url",
                        database.url.withPassword());
                NodeProgram lucid = new NodeProgram("lucid-wallet.mjs", demo.http())) {
            assertThat(demo.awaitOutput("Ctrl-C").output()).contains("all first-phase checks", "runs no Plutus");
            BFBackendService clientLib = new BFBackendService(demo.http().base() + "/api/v0/", "");
            KedgeClient kedge = KedgeClient.at(demo.http().base());
            assertThat(kedge.balance(wallets.get(0).baseAddress()).lovelace()).isEqualTo(10_000 * ADA);
            assertThat(kedge.parameters().txFeeFixed()).isEqualTo(155_381);
            assertThat(kedge.parameters().dRepVotingThresholds().ppGovGroup()).isEqualTo("3/4");

            assertThat(Http.texts(demo.http().get("/api/v0/network/eras").ok(), "/start/slot"))
                    .as("Conway from the start, however late the first block is")
                    .containsOnly("0");

            assertThat(demo.http().walk("/v1/rewards?limit=1000", "/type"))
                    .as("from its history")
                    .contains("member", "leader");

            String payment = call(lucid, "payment", wallets.get(0).mnemonic(), shop, 5 * ADA);
            String doubleSpend = call(lucid, "payment", wallets.get(0).mnemonic(), shop, 6 * ADA);
            String mint = call(lucid, "mint", wallets.get(1).mnemonic(), "ByLucid", 7);
            List<String> byLucid = List.of(call(lucid, "submit", payment), call(lucid, "submit", mint));
            List<String> byClientLib = List.of(payWith(clientLib, wallets.get(2)), mintWith(clientLib, wallets.get(3)));

            assertThat(lucid.outcome(Map.of("call", "submit", "args", List.of(doubleSpend)))
                            .get("error")
                            .asText())
                    .contains("Its inputs are all spent or missing");

            for (String hash :
                    Stream.concat(byLucid.stream(), byClientLib.stream()).toList()) {
                Matcher fork = Pattern.compile("A fork took transaction " + hash + " out of block (\\w+)")
                        .matcher(demo.awaitOutput("A fork took transaction " + hash)
                                .output());
                assertThat(fork.find()).isTrue();
                eventually(() -> kedge.block(fork.group(1)).isEmpty()
                        && kedge.confirmations(SETTLED).transactionDetail(hash).isPresent());
                String block = kedge.transaction(hash).orElseThrow().block().hash();
                assertThat(block).isNotEqualTo(fork.group(1));
                if (byLucid.contains(hash)) {
                    assertThat(call(lucid, "awaitTx", hash)).isEqualTo("true");
                } else {
                    assertThat(clientLib
                                    .getTransactionService()
                                    .getTransaction(hash)
                                    .getValue()
                                    .getBlock())
                            .isEqualTo(block);
                }
            }
            assertThat(kedge.balance(shop).lovelace()).isEqualTo(13 * ADA);
            assertThat(kedge.balance(wallets.get(1).baseAddress()).assets().values())
                    .containsExactly(BigInteger.valueOf(7));
            assertThat(kedge.balance(wallets.get(3).baseAddress()).assets().values())
                    .containsExactly(BigInteger.valueOf(9));
            assertThat(kedge.account(wallets.get(0).stakeAddress()).rewards()).isZero();
            assertThat(demo.http().get("/v1/tip").ok().at("/ledger/state").asText())
                    .isEqualTo("following");
            assertThatThrownBy(() -> kedge.submit(HexFormat.of().parseHex(doubleSpend)))
                    .isInstanceOfSatisfying(
                            RejectedException.class,
                            rejected -> assertThat(rejected.reason()).startsWith("818206"))
                    .hasMessageContaining("spent or missing");
        }
    }

    private String payWith(BFBackendService backend, Account wallet) {
        return submitted(new QuickTxBuilder(backend)
                .compose(new Tx().payToAddress(shop, Amount.ada(8)).from(wallet.baseAddress()))
                .withSigner(SignerProviders.signerFrom(wallet))
                .complete());
    }

    /** Under a policy that wants two of its three keys, which is first tried with one. */
    private static String mintWith(BFBackendService backend, Account wallet) throws Exception {
        Policy policy = PolicyUtil.createMultiSigScriptAtLeastPolicy("test", 3, 2);
        assertThat(mintWith(backend, wallet, policy, 1).getResponse())
                .contains("ScriptWitnessNotValidatingUTXOW", policy.getPolicyId());
        return submitted(mintWith(backend, wallet, policy, 2));
    }

    private static Result<String> mintWith(BFBackendService backend, Account wallet, Policy policy, int signers) {
        return new QuickTxBuilder(backend)
                .compose(new Tx()
                        .mintAssets(
                                policy.getPolicyScript(),
                                new Asset("ByClientLib", BigInteger.valueOf(9)),
                                wallet.baseAddress())
                        .from(wallet.baseAddress()))
                .withSigner(SignerProviders.signerFrom(wallet))
                .withSigner(SignerProviders.signerFrom(
                        policy.getPolicyKeys().subList(0, signers).toArray(SecretKey[]::new)))
                .additionalSignersCount(signers)
                .complete();
    }

    private static String submitted(Result<String> result) {
        assertThat(result.isSuccessful()).as(result.getResponse()).isTrue();
        return result.getValue();
    }

    private static String call(NodeProgram lucid, String call, Object... args) {
        return lucid.result(Map.of("call", call, "args", args)).asText();
    }
}
