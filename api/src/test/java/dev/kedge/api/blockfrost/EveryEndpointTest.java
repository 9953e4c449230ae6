package dev.kedge.api.blockfrost;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.BlockfrostContract;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.Owner;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The routes that the blocks alone answer. */
class EveryEndpointTest extends EndpointChecks {

    private final ChainGenerator generator =
            new ChainGenerator(ChainShape.small(3).withSecurityParameter(3));
    /** The keys that those requests are about. */
    private final List<Bytes> subjects = new ArrayList<>();

    @BeforeAll
    void load() {
        BlockfrostContract.document();
        Stream.generate(generator::next).limit(90).forEach(blocks::add);
        index.writer().startAtGenesis(generator.genesis(), false);
        index.append(blocks);
        JsonNode holding = index
                .http()
                .walk("/v1/holdings?policy=" + generator.cast().policies().get(0))
                .stream()
                .filter(row -> ownerOf(row).stake() != null)
                .findFirst()
                .orElseThrow();
        Credential staker = ownerOf(holding).stake();
        Address account = Address.reward(staker, 0);
        subjects.addAll(List.of(staker, generator.cast().policies().get(0)));
        ForgedTx rarities = new TxBuilder()
                .withdraw(account, 1)
                .item(14, TestChain.hex("581c" + staker.hashHex()))
                .certificate(TestChain.hex("82068200a1" + staker + "05"))
                .certificate(TestChain.hex("8200" + staker))
                .certificate(TestChain.hex("8302" + staker + "581c" + staker.hashHex()))
                .certificate(TestChain.hex("8304581c" + staker.hashHex() + "09"))
                .certificate(TestChain.hex("8a03581c" + staker.hashHex() + "5820" + "00".repeat(32)
                        + "0102d81e820103581d" + account.hex() + "8080f6"))
                .item(1, TestChain.hex("a400581d60" + staker.hashHex() + "0105028201d818410703d8184482034101"))
                .metadata(BigInteger.TEN, TestChain.hex("6161"))
                .build();
        blocks.add(BlockForge.forge(generator.tip(), generator.tip().slot() + 1, List.of(rarities), 0, 10));
        index.append(blocks.get(90));
        JsonNode output =
                index.http().get("/v1/outputs/" + rarities.hash() + "/0").ok();
        long slot = blocks.get(1).header().slot();
        String asset = holding.get("policy").asText() + holding.get("name").asText();
        Map<String, List<Object>> arguments = new LinkedHashMap<>();
        arguments.put("/blocks/slot/", List.of(slot));
        arguments.put("/blocks/epoch/", List.of(0, slot));
        arguments.put("/blocks/", List.of(holdingsBlock(asset)));
        arguments.put("/epochs/", List.of(1));
        arguments.put("/txs/", List.of(rarities.hash()));
        arguments.put("/addresses/", List.of(holding.get("address").asText(), asset));
        arguments.put("/accounts/", List.of(account));
        arguments.put("/assets/policy/", List.of(holding.get("policy").asText()));
        arguments.put("/assets/", List.of(asset));
        arguments.put("/scripts/datum/", List.of(output.get("datumHash").asText()));
        arguments.put("/scripts/", List.of(output.get("scriptHash").asText()));
        arguments.put("/metadata/", List.of(10));
        askEach(path -> !path.matches(OF_THE_LEDGER + "|" + OF_GOVERNANCE), arguments);
    }

    @Override
    Genesis genesis() {
        return generator.genesis();
    }

    @Override
    int forkPoint() {
        return 80;
    }

    @Test
    void aHiddenPolicyIsInNoAnswerOutsideCbor() {
        String policy = generator.cast().policies().get(0).hex();
        Predicate<Http.Answer> namesIt = answer -> answer.raw().body().contains("\"" + policy);
        assertThat(requests.values().stream().map(index.http()::get).filter(namesIt))
                .hasSizeGreaterThan(8);
        Http http = index.under("{hide: {policies: [" + policy + "]}}");
        assertThat(requests.values()).noneMatch(path -> namesIt.test(http.get(path)));
    }

    @Test
    void anIndexThatStartsMidChainGivesTheWholeAnswerOrA501() {
        try (TestIndex partial = new TestIndex()) {
            Header start = blocks.get(20).header();
            partial.writer().startAfter(generator.genesis().network(), start.hash(), start.slot(), false);
            partial.append(blocks.subList(21, blocks.size()));
            List<String> answered = requests.values().stream()
                    .filter(path -> partial.http().get(path).status() != 501)
                    .toList();
            assertThat(answered)
                    .hasSizeBetween(10, 30)
                    .allSatisfy(path -> assertThat(partial.http().get(path).ok())
                            .as(path)
                            .isEqualTo(index.http().get(path).ok()));
        }
    }

    @Test
    void aMatchedIndexAnswersOfBlocksAloneUnlessItHasTheKeys() {
        assertThat(refusedWhenMatching(List.of(TestChain.key(1))))
                .containsExactlyElementsOf(requests.keySet().stream()
                        .map(Endpoint::path)
                        .filter(path -> !path.matches(WITHOUT_ROWS + "|" + OF_BLOCKS))
                        .toList());
        assertThat(refusedWhenMatching(subjects))
                .containsExactlyInAnyOrder(
                        "/blocks/{}/txs",
                        "/blocks/{}/txs/cbor",
                        "/blocks/{}/addresses",
                        "/addresses/{}/extended",
                        "/assets",
                        "/scripts",
                        "/scripts/{}/utxos",
                        "/scripts/{}/redeemers",
                        "/metadata/txs/labels",
                        "/metadata/txs/labels/{}",
                        "/metadata/txs/labels/{}/cbor");
    }

    /** The others must answer as the full index does. */
    private List<String> refusedWhenMatching(List<Bytes> keys) {
        List<String> refused = new ArrayList<>();
        try (TestIndex matched = TestIndex.matching(generator.genesis(), keys).append(blocks)) {
            requests.forEach((endpoint, path) -> {
                Http.Answer answer = matched.http().get(path);
                if (answer.status() == 422) {
                    assertThat(answer.body().get("message").asText()).contains("is not indexed");
                    // This chain's epochs have failed transactions, whose fees follow from strangers' collateral.
                    if (!endpoint.path().matches("/epochs/\\{}(/next|/previous)?")) {
                        refused.add(endpoint.path());
                    }
                } else if (endpoint.path().matches(OF_BLOCKS)) {
                    assertThat(Http.withoutFees(answer.body()))
                            .as(path)
                            .isEqualTo(Http.withoutFees(index.http().get(path).body()));
                } else {
                    assertThat(answer.body())
                            .as(path)
                            .isEqualTo(index.http().get(path).body());
                }
            });
        }
        return refused;
    }

    private long holdingsBlock(String asset) {
        return index.http()
                .get("/v1/transactions?sort=-chain&limit=9&asset=" + asset)
                .ok()
                .at("/items/8/block/height")
                .asLong();
    }

    private static Address ownerOf(JsonNode holding) {
        return Owner.parse(holding.get("address").asText()).orElseThrow().exactAddress();
    }
}
