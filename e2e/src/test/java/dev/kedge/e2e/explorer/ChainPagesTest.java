package dev.kedge.e2e.explorer;

import static dev.kedge.api.support.Plutus.constr;
import static dev.kedge.e2e.explorer.Browser.soon;
import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.policy;
import static dev.kedge.indexer.support.TestChain.reward;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.Plutus;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.AssetLabel;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The explorer's pages of transactions, blocks and assets. */
class ChainPagesTest extends InBrowser {
    private static final String ANCHOR = "8269" + "3c623e783c2f623e21" + "5820" + "11".repeat(32);

    @Test
    void aTransactionShowsItsTotalsItsDataAndWhereItsOutputsWent() {
        Plutus.Data datum = constr(1, "<b>hi</b>".getBytes(UTF_8), List.of(Long.MAX_VALUE));
        ForgedTx locking = add(chain.tx()
                .item(1, Plutus.inline(base(1, 2), 3_000_000, Map.of(), datum))
                .pay(base(3, 4), 4_000_000));
        ForgedTx spending = add(new TxBuilder()
                .spend(locking.output(0))
                .pay(base(5, 6), 3_000_000)
                .witness(5, Plutus.spendRedeemer(0, constr(2, 42))));
        serve();

        open("transaction", locking.hash());
        browser.awaitText(".facts", "Total output\n7.000000 ADA", "Confirmations\n1");
        browser.awaitText(".pair", "#0 spent in", "#1 unspent");
        assertThat(browser.values(".pair a", "title")).contains(spending.hash().hex());
        browser.press("Datum");
        browser.awaitText(".tree", "Constructor 1", "<b>hi</b>", "List of 1", "9,223,372,036,854,775,807");

        open("transaction", spending.hash());
        browser.awaitText("main", "runs to spend", "Constructor 2\n42", "Confirmations\n0");
        index.append(chain.add());
        browser.awaitText(".facts", "Confirmations\n1");
        index.rollBackTo(chain.undo(2));
        index.append(List.of(chain.add(), chain.add(), chain.add()));
        browser.awaitText(".facts", "Confirmations\nrolled back");
    }

    @Test
    void certificatesVotesAndProposalsAreInWords() {
        String zero = "581c" + "00".repeat(28);
        ForgedTx tx = add(chain.tx()
                .certificate(hex("8307" + key(1) + "05"))
                .certificate(hex("840a" + key(1) + zero + "8102"))
                .certificate(hex("830e8201" + zero + "8200" + zero))
                .field(19, hex("a18204" + zero + "a1825820" + "00".repeat(32) + "018200" + ANCHOR))
                .item(20, proposal("8302a1581d" + reward(8).hex() + "1a000f4240f6"))
                .item(20, proposal("8301f6820b00"))
                .item(20, proposal("8400f6a100182cf6")));
        serve();

        browser.open(http, "");
        browser.search(http.get("/v1/transactions/" + tx.hash())
                .ok()
                .at("/proposals/1/actionId")
                .asText());
        browser.awaitText("main", "PROPOSAL", "Hard fork to protocol version 11.0");
        browser.type(".facts a", Keys.ENTER.toString());
        browser.awaitText(
                "main",
                " registers",
                "Deposit\n0.000005 ADA",
                "gives its vote to Always abstain",
                "Committee member cc_cold1",
                "authorizes cc_hot1",
                "Pool pool1",
                "votes no on proposal",
                "Withdraw from the treasury",
                "1.000000 ADA to stake_test1",
                "Hard fork to protocol version 11.0",
                "txFeePerByte",
                "<b>x</b>!");
        assertThat(browser.texts("main").get(0)).doesNotContain("581c", "undefined", "null");
    }

    @Test
    void aFailedTransactionShowsOnlyItsCollateralAsMoved() {
        ForgedTx funding = add(chain.tx().pay(base(1, 2), 5_000_000));
        ForgedTx failed = add(chain.tx()
                .collateral(funding.output(0))
                .collateralReturn(base(1, 2), 4_000_000)
                .pay(base(1, 2), 900_000_000)
                .certificate(hex("8200" + key(2)))
                .failed());
        serve();

        open("transaction", failed.hash());
        browser.awaitText("main", "Total output\n4.000000 ADA", "Certificates, to no effect", "Outputs, not made");
        open("address", base(1, 2));
        soon(() ->
                assertThat(browser.texts("tbody td:nth-child(2)")).containsExactly("-1.000000 ADA", "+5.000000 ADA"));
    }

    @Test
    void aBlockHasItsProducerAndTotalsAndLearnsOfTheNext() {
        chain.add(
                chain.tx().pay(base(1, 2), 2_000_000).fee(3).build(),
                chain.tx().pay(base(1, 2), 500_000).fee(4).build());
        serve();

        open("block", 0);
        browser.awaitText(".facts", "Total output\n2.500000 ADA", "Fees\n0.000007 ADA", "Next block\nnone yet");
        index.append(chain.add());
        soon(() -> assertThat(browser.values(".facts a", "title"))
                .contains(
                        http.get("/v1/blocks/0").ok().get("producer").asText(),
                        chain.tip().header().hash().hex()));
    }

    @Test
    void anAssetHasItsTitleAndHoldersAndItsImageWaitsToBeAskedFor() {
        AssetId coin = AssetLabel.with(333, asset(1, "Coin"));
        byte[] described = new CborWriter()
                .map(1)
                .bytes(policy(1))
                .map(1)
                .bytes(coin.name())
                .map(2)
                .text("name")
                .text("A fine coin")
                .text("image")
                .text("ipfs://QmCoin")
                .toBytes();
        add(chain.tx()
                .mint(Map.of(coin, BigInteger.TEN))
                .pay(base(1, 2), 5, Map.of(coin, BigInteger.valueOf(3)))
                .pay(base(3, 4), 5, Map.of(coin, BigInteger.valueOf(7)))
                .metadata(BigInteger.valueOf(721), described));
        serve();

        open("asset", coin.fingerprint());
        soon(() -> assertThat(rows(""))
                .containsExactly(base(3, 4).toString(), base(1, 2).toString()));
        assertThat(browser.texts("h1")).containsExactly("Coin");
        browser.awaitText(".token", "A fine coin");
        assertThat(browser.texts("main img")).isEmpty();
        browser.script("window.open = (url) => { document.title = url; }");
        browser.press("Open the image at ipfs.io");
        assertThat(browser.driver.getTitle()).isEqualTo("https://ipfs.io/ipfs/QmCoin");
    }

    @Test
    void everyViewOfTheRealChainFitsAPhone() {
        Http preview = TestIndex.preview().http();
        JsonNode pool = preview.get("/v1/certificates?type=pool_registration&sort=-chain&limit=1")
                .ok()
                .at("/items/0");
        JsonNode mint = preview.get("/v1/mints?sort=-chain&limit=1").ok().at("/items/0");
        String policy = mint.get("policy").asText();
        browser.atWidth(360, () -> {
            for (String query : List.of(
                    "",
                    "?view=blocks",
                    "?view=assets",
                    "?view=block&id=" + mint.at("/block/hash").asText(),
                    "?view=transaction&id=" + mint.get("tx").asText(),
                    "?view=transaction&id=" + pool.get("tx").asText(),
                    "?view=address&id=" + pool.get("pool").asText(),
                    "?view=address&id=" + pool.get("rewardAddress").asText(),
                    "?view=policy&id=" + policy,
                    "?view=asset&id=" + policy + mint.get("name").asText())) {
                browser.open(preview, query);
                soon(() -> {
                    assertThat(browser.texts("tbody tr, .lines")).as(query).isNotEmpty();
                    assertThat(browser.texts(".loading, .failure")).as(query).isEmpty();
                });
                assertThat(browser.values("html", "scrollWidth"))
                        .as(query)
                        .isEqualTo(browser.values("html", "clientWidth"));
            }
        });
    }

    @Test
    void blocksThatMoveBillionsFitEveryScreenThatShowsTables() {
        add(chain.tx().pay(base(1, 2), 19_000_000_000_000_000L));
        serve();

        for (int width : List.of(1_000, 1_160)) {
            browser.atWidth(width, () -> {
                browser.open(http, "?view=blocks");
                browser.awaitText("thead", "Output");
                browser.awaitText("tbody", "19,000,000,000.000000 ADA", "pool1");
                browser.assertFitsItsWidth();
            });
        }
    }

    private static byte[] proposal(String action) {
        return hex("840a581d" + reward(7).hex() + action + ANCHOR);
    }
}
