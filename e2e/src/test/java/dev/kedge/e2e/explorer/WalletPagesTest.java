package dev.kedge.e2e.explorer;

import static dev.kedge.e2e.explorer.Browser.soon;
import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.policy;
import static dev.kedge.indexer.support.TestChain.reward;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.crypto.Bech32;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The explorer's pages of addresses, keys, pools and DReps. */
class WalletPagesTest extends InBrowser {
    private static final AssetId GOLD = asset(1, "Gold");
    private static final String POOL = Bech32.encode(key(7).hash(), "pool");
    private static final String DREP = CredentialSpelling.spell(key(8), CredentialSpelling.Role.DREP);

    @TempDir
    Path downloads;

    @Test
    void aStakeKeyShowsWhatWasSentAndReceivedAndWhatIsLeft() {
        ForgedTx income = add(
                chain.tx().mint(gold(30)).pay(base(1, 2), 9_000_000, gold(10)).pay(base(3, 2), 1_000_000, gold(20)));
        add(new TxBuilder()
                .spend(income.output(0))
                .pay(enterprise(4), 2_500_000, gold(4))
                .pay(base(1, 2), 6_300_000, gold(6))
                .fee(200_000));
        // The same hash as a payment part is not this stake key's money.
        add(chain.tx().pay(enterprise(2), 77).certificate(hex(delegation())));
        serve();

        open("address", reward(2));
        soon(() -> assertThat(browser.texts("tbody td:nth-child(2)"))
                .containsExactly("nothing", "-2.700000 ADA\n-4 Gold", "+10.000000 ADA\n+30 Gold"));
        browser.awaitText(".facts", "7.300000 ADA", "DRep");
        assertThat(browser.values(".facts .id a", "title")).containsExactly(POOL, DREP);

        browser.awaitText(".chart", "7.300000 ADA at 2024-01-01 00:00:20", "Highest: 10.000000 ADA");
        browser.type(".chart svg", Keys.ARROW_LEFT.toString() + Keys.ARROW_LEFT);
        browser.awaitText(".chart figcaption", "10.000000 ADA at 2024-01-01 00:00:00");

        browser.press("Portfolio");
        soon(() -> assertThat(browser.texts("tbody td:is(:first-child, :last-child)"))
                .containsExactly("Gold", "26"));
        browser.press("Staking");
        browser.awaitText("tbody", "registers, delegates to pool pool1", "gives its vote to drep1");
    }

    @Test
    void aLongHistoryIsChartedInPartAndSavedWhole() throws IOException {
        OutputRef coin = chain.fund();
        List<String> hashes = new ArrayList<>();
        for (int block = 0; block < 48; block++) {
            ForgedTx[] payments = new ForgedTx[25];
            for (int i = 0; i < payments.length; i++) {
                payments[i] = new TxBuilder()
                        .spend(coin)
                        .pay(enterprise(9), 1)
                        .pay(base(1, 2), 20_000)
                        .build();
                coin = payments[i].output(0);
                hashes.add(payments[i].hash().hex());
            }
            chain.add(payments);
        }
        serve();

        open("address", base(1, 2));
        browser.awaitText(".chart", "Highest shown: 24.000000 ADA");
        browser.type(
                ".chart svg",
                Keys.ARROW_LEFT.toString().repeat(50)
                        + Keys.ARROW_RIGHT.toString().repeat(3));
        browser.awaitText(".chart figcaption", "2.000000 ADA at 2024-01-01 00:00:30");
        assertThat(browser.texts(".chart").get(0)).contains("Where the line is dashed");
        assertThat(download().stream().skip(1).map(line -> line.split(",", -1)[2]))
                .containsExactlyElementsOf(hashes);
    }

    @Test
    void noNameBecomesAFormulaInTheDownloadAndNoQuantityIsRounded() throws IOException {
        Map<AssetId, BigInteger> tokens = Stream.of("=1+1", " @A1", "a;-2", "\"b\",+c", "ADA", "Zürich")
                .collect(Collectors.toMap(name -> asset(1, name), name -> BigInteger.ONE));
        tokens.put(GOLD, new BigInteger("1234567890123456"));
        ForgedTx income = add(chain.tx().mint(tokens).pay(base(1, 2), 1_500_000, tokens));
        ForgedTx payment = add(new TxBuilder()
                .spend(income.output(0))
                .pay(base(1, 2), 1_499_993, tokens)
                .fee(7));
        serve();

        open("address", base(1, 2));
        browser.press("Portfolio");
        browser.awaitText("tbody", "ADA (a token, not ada)");
        browser.press("History");
        List<String> lines = download();
        String policy = " (" + policy(1).hex().substring(0, 8) + ")\",";
        assertThat(lines)
                .hasSize(10)
                .startsWith(
                        "\ufefftime_utc,block,transaction,outcome,asset,asset_id,change,transaction_fee_ada",
                        "2024-01-01 00:00:00,0," + income.hash() + ",valid,ADA,lovelace,1.500000,0.000000")
                .endsWith("2024-01-01 00:00:10,1," + payment.hash() + ",valid,ADA,lovelace,-0.000007,0.000007");
        assertThat(lines.subList(2, 9).stream()
                        .map(line -> line.substring(line.indexOf('"') + 1, line.indexOf(policy))))
                .containsExactlyInAnyOrder("'=1+1", "' @A1", "a;'-2", "\"\"b\"\",+c", "ADA", "Zürich", "Gold");
        assertThat(lines).anyMatch(line -> line.endsWith(policy + policy(1).hex() + ".476f6c64,'1234567890123456,"));
    }

    @Test
    void aPoolAndADrepHaveTheirTermsAndNoBalanceHoweverTheyAreSpelt() {
        String pool = "581c" + key(7).hashHex();
        add(chain.tx()
                .certificate(hex("8a03" + pool + "5820" + "22".repeat(32) + "0102d81e82031864581d"
                        + reward(2).hex() + "81581c" + key(2).hashHex() + "818301190bb96161f6"))
                .certificate(hex("8410" + key(8) + "06f6")));
        add(chain.tx()
                .certificate(hex(delegation()))
                .certificate(hex("8304" + pool + "09"))
                .field(19, hex("a18202581c" + key(8).hashHex() + "a1825820" + "00".repeat(32) + "018201f6")));
        serve();

        for (Object spelling : List.of(POOL, key(7), key(7).hashHex())) {
            open("address", spelling);
            browser.awaitText("main", "STAKE POOL", POOL, "retires in epoch 9", "3%", "a:3001", "registers its terms");
            assertThat(browser.texts("main").get(0)).doesNotContain("Balance", "581c");
        }
        for (Object spelling : List.of(DREP, "22" + key(8).hashHex(), key(8))) {
            open("address", spelling);
            browser.awaitText("main", "DREP", DREP, "registered", "votes yes on proposal");
            assertThat(browser.texts("main").get(0)).doesNotContain("Balance", "581c");
        }
    }

    @Test
    void aCommitteeMembersReplacedKeySaysSo() {
        add(chain.tx().certificate(hex("830e" + key(1) + key(2))));
        add(chain.tx().certificate(hex("830e" + key(1) + key(3))));
        serve();

        open("address", key(2));
        browser.awaitText("main", "COMMITTEE MEMBER", "replaced");
        open("address", key(3));
        browser.awaitText(".facts", "authorized");
    }

    @Test
    void anAddressLinksItsPartsAndAHashInTwoRolesNamesBoth() {
        add(chain.tx().pay(base(1, 2), 5).pay(enterprise(2), 7));
        serve();

        open("address", base(1, 2).hex());
        browser.awaitText("main", base(1, 2).toString(), "Balance\n", "not registered");
        assertThat(browser.values(".facts .id a", "title"))
                .containsExactly(
                        Bech32.encode(key(1).hash(), "addr_vkh"), reward(2).toString());
        open("address", key(2));
        browser.awaitText("main", "PAYMENT KEY", "0.000007 ADA", "with this payment part");
        assertThat(browser.values(".facts .id a", "title"))
                .containsExactlyInAnyOrder(
                        Bech32.encode(key(2).hash(), "addr_vkh"), reward(2).toString());
    }

    @Test
    void aHandleLeadsToItsHolder() {
        AssetId handle =
                new AssetId(hex("f0ff48bbb7bbe9d59a40f1ce90e9e9d0ff5002ec48f232b49ca0fb9a" + "000de140616461"));
        Map<AssetId, BigInteger> one = Map.of(handle, BigInteger.ONE);
        add(chain.tx().mint(one).pay(base(1, 2), 5, one));
        serve();

        browser.open(http, "");
        browser.search("$Ada");
        browser.awaitText("main", base(1, 2).toString(), "+1 ada");
        browser.search("$other");
        browser.awaitText("main", "No address in this index holds that handle.");
    }

    private List<String> download() throws IOException {
        browser.saveDownloadsIn(downloads);
        browser.press("Download CSV");
        Path file = downloads.resolve(base(1, 2).toString().substring(0, 24) + "-block-"
                + chain.tip().header().height() + ".csv");
        soon(() -> assertThat(file).isNotEmptyFile());
        return List.of(Files.readString(file, UTF_8).split("\r\n"));
    }

    /** Registers stake key 2, with its pool and its DRep. */
    private static String delegation() {
        return "850d" + key(2) + "581c" + key(7).hashHex() + key(8) + "05";
    }

    private static Map<AssetId, BigInteger> gold(int quantity) {
        return Map.of(GOLD, BigInteger.valueOf(quantity));
    }
}
