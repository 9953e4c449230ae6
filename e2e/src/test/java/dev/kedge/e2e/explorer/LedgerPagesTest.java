package dev.kedge.e2e.explorer;

import static dev.kedge.e2e.explorer.Browser.soon;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Payer;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.client.KedgeClient;
import dev.kedge.e2e.support.EarningChain;
import dev.kedge.e2e.support.ManualDemo;
import dev.kedge.indexer.support.GovernedChain;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The pages of the ledger, of pending transactions and of tokens with names. They are driven by the keyboard, at a phone's width. */
class LedgerPagesTest extends InBrowser {
    private static final int PHONE = 320;

    @Test
    void anAccountsRewardsLeadToTheirEpochAndPoolsToTheirTerms() {
        index = new EarningChain().index();
        http = index.http();
        JsonNode reward = http.get("/v1/rewards?sort=-chain&account=" + EarningChain.MEMBER)
                .ok()
                .at("/items/0");
        String epoch = reward.get("epoch").asText();
        JsonNode pool = http.get("/v1/pools/" + EarningChain.POOL).ok();
        browser.atWidth(PHONE, () -> {
            open("address", EarningChain.MEMBER);
            browser.press("Rewards");
            see("tbody tr:first-child", "For delegating", ada(reward.get("lovelace")));
            browser.type("tbody a", Keys.ENTER.toString());
            see(
                    "main",
                    "EPOCH\n\n" + epoch,
                    "Treasury\n" + ada(http.get("/v1/epochs/" + epoch).ok().at("/pots/treasury")));
            browser.press("Epochs");
            see(
                    "tbody tr:first-child",
                    http.get("/v1/epochs/latest").ok().get("epoch").asText());
            browser.search("epoch 1");
            see(".heading", "EPOCH\n\n1");

            browser.press("Pools");
            see("tbody", ada(pool.get("activeStake")), "retired");
            browser.search(LedgerChain.pool(1).hashHex());
            see("main", "STAKE POOL", "Live stake\n" + ada(pool.get("liveStake")), "Terms from the next epoch on");
            browser.press("Blocks");
            see("h1", "Blocks");
        });
    }

    @Test
    void aProposalShowsItsVotesAndItsTallyAgainstTheThresholds() {
        GovernedChain governed = new GovernedChain();
        index = governed.chain.writeTo(new TestIndex());
        http = index.http();
        JsonNode dreps =
                http.get("/v1/proposals/" + governed.winner.bech32()).ok().at("/tally/dreps");
        long yes = dreps.get("yes").asLong();
        long share = 1000 * yes / (yes + dreps.get("no").asLong());
        assertThat(dreps.get("threshold").asText()).isEqualTo("3/4");
        browser.atWidth(PHONE, () -> {
            browser.open(http, "?view=proposals");
            see("tbody", "enacted", "dropped", "Adopt a new constitution");
            browser.type("[name=status]", "Enacted");
            soon(() -> assertThat(rows("")).containsExactly(governed.winner.toString()));
            browser.search(governed.winner.bech32());
            see("main", "PROPOSAL", "enacted", "needs 75% reached", "Yes " + ada(dreps.get("yes")), "Pools: no say");
            assertThat(
                            browser.script(
                                    "const bar = document.querySelector('[aria-label^=DReps]'); return [bar.querySelector('.yes').getAttribute('width'), bar.querySelector('.needed').getAttribute('d')]"))
                    .isEqualTo(List.of(String.valueOf(share), "M750 0V10"));
            soon(() -> assertThat(rows(""))
                    .hasSameSizeAs(http.walk("/v1/votes?action=" + governed.winner.bech32()))
                    .isNotEmpty());

            browser.press("DReps");
            see("tbody", "inactive", "retired");
            JsonNode large =
                    http.get("/v1/dreps/" + GovernedChain.LARGE.hashHex()).ok();
            browser.search(large.get("drep").asText());
            see("main", "DREP", "Voting power\n" + ada(large.get("votingPower")), "votes yes on proposal");
        });
    }

    @Test
    void aPaymentShowsWhileItIsPendingAndATokenWithItsDecimals(@TempDir Path registry) throws Exception {
        AssetId token = TestChain.asset(1, "t");
        Files.writeString(registry.resolve("broken.json"), "{");
        Files.writeString(registry.resolve(token.hex() + ".json"), """
                {"subject": "%s", "name": {"value": "Dollar"}, "ticker": {"value": "<i>USDM"}, "decimals": {"value": 6}}""".formatted(token.hex()));
        Payer payer = new Payer(1);
        try (ManualDemo demo = new ManualDemo("--token-registry", registry)) {
            assertThat(demo.process.output()).contains("broken.json in the token registry: it is not JSON");
            http = demo.process.http();
            KedgeClient kedge = KedgeClient.at(demo.url());
            String payee = TestChain.enterprise(1).toString();
            kedge.demo().fund(payee, 2_000_000, Map.of(token.hex(), BigInteger.valueOf(1_005_000_000)));
            OutputRef funds = new OutputRef(
                    Hash.fromHex(kedge.demo()
                            .fund(payer.address.toString(), 5_300_000)
                            .tx()),
                    0);
            String named =
                    "1,005.000000 <i>USDM " + token.fingerprint().toString().substring(0, 14);
            browser.atWidth(PHONE, () -> {
                open("address", payee);
                see("tbody", "+" + named);
                String hash = kedge.submit(
                        payer.sign(new TxBuilder().spend(funds).fee(300_000).pay(TestChain.enterprise(1), 5_000_000))
                                .whole());
                see(".pending", "not in the balance yet", "+5.000000 ADA");
                browser.press("Portfolio");
                see("tbody", "1,005.000000", "<i>USDM asset1");
                browser.search(token.hex());
                see("main", "Supply\n1,005.000000", "Decimals\n6", "From the token registry", "Dollar");

                browser.press("Pending");
                see(".pending", hash.substring(0, 8));
                browser.search(hash);
                see("main", "It is pending");
                kedge.demo().blocks(1);
                see("main", "Total output\n5.000000 ADA");
                kedge.demo().fork(1, true);
                kedge.demo().blocks(1);
                see("main", "It was dropped");
            });
            browser.driver.get("about:blank");
        }
    }

    private static void see(String selector, String... parts) {
        browser.awaitText(selector, parts);
        browser.assertFitsItsWidth();
        assertThat(browser.texts("main").get(0)).doesNotContain("undefined", "null", "NaN");
    }

    private static String ada(JsonNode lovelace) {
        return String.format(Locale.US, "%,.6f ADA", new BigDecimal(lovelace.asText()).movePointLeft(6));
    }
}
