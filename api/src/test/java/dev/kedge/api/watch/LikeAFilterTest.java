package dev.kedge.api.watch;

import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.Keys;
import dev.kedge.api.support.TestIndex;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.simulator.chain.Cast;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.store.upgrade.Upgrade;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** A watchlist gives what the filter `address` does for the same subjects, though it finds its rows in another way. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LikeAFilterTest {
    private final ChainGenerator generator =
            new ChainGenerator(ChainShape.small(3).withSecurityParameter(10));
    private final List<ForgedBlock> blocks =
            Stream.generate(generator::next).limit(90).toList();
    private final TestIndex index = new TestIndex();
    private final Http owner = Keys.ownerOf(index);
    private final Map<String, List<String>> lists = new HashMap<>();
    private String after;

    @BeforeAll
    void load() {
        index.writer().startAtGenesis(generator.genesis(), false);
        index.append(blocks);
        List<String> addresses = owner.walk("/v1/addresses?limit=1000", "/address");
        List<JsonNode> credentials = owner.walk("/v1/credentials?limit=1000");
        index.rollBackTo(blocks.get(19).header().hash());
        after = "&after=" + blocks.get(19).header().hash();
        Random random = new Random(1);
        for (String name : List.of("short", "long")) {
            List<String> subjects = new ArrayList<>(
                    addresses.stream().filter(any -> random.nextInt(5) == 0).toList());
            credentials.stream()
                    .filter(any -> random.nextInt(5) == 0)
                    .forEach(credential -> subjects.add(Bech32.encode(
                            HexFormat.of().parseHex(credential.get("hash").asText()),
                            credential.get("type").asText().equals("script")
                                    ? "script"
                                    : random.nextBoolean() ? "addr_vkh" : "stake_vkh")));
            lists.put(name, subjects);
            Keys.change(owner, name, "add", subjects);
        }
        Keys.change(owner, "long", "add", Keys.strangers(2_500));
        index.append(blocks.subList(20, blocks.size()));
    }

    @AfterAll
    void close() {
        index.close();
    }

    @Test
    void everyListAndOptionAgrees() {
        assertAgrees(owner);
    }

    @Test
    void soTheyDoUnderAccessRulesAndASmallScanBudget() {
        Cast cast = generator.cast();
        String hiding = Keys.RULES.replace(
                "submit: true",
                "hide: {credentials: [" + cast.busiestStake().hashHex() + "], policies: ["
                        + cast.policies().get(0) + "]}");
        assertAgrees(index.http(40, hiding).withKey(Keys.OWNER));
    }

    @Test
    void theListsAndTheirCursorsOutlastAReplay() throws InterruptedException {
        String list = "/v1/movements?watchlist=long&limit=50";
        String second =
                Http.withCursor(list, owner.get(list).ok().get("nextCursor").asText());
        JsonNode before = owner.get(second).ok();
        index.closeWriter();

        new Upgrade(index.url, OptionalLong.empty(), TestWriter.A_FEW_BLOCKS).rebuild(null);

        assertThat(owner.get(second).ok()).isEqualTo(before);
    }

    private void assertAgrees(Http server) {
        String policy = "policy=" + generator.cast().policies().get(1);
        lists.forEach((name, subjects) -> {
            String byAddress = "&address=" + String.join(",", subjects);
            for (String list : List.of(
                    "transactions?include=change" + after,
                    "transactions?sort=-fee" + after,
                    "transactions?relation=input,witness,proposal&sort=-chain" + after,
                    "transactions?" + policy + after,
                    "movements?limit=1000" + after,
                    "movements?sort=-chain&" + policy + after,
                    "utxos?limit=1000",
                    "utxos?confirmations=30&" + policy)) {
                assertThat(server.walk("/v1/" + list + "&watchlist=" + name))
                        .as("%s of %s", list, name)
                        .isNotEmpty()
                        .isEqualTo(server.walk("/v1/" + list + byAddress));
            }
            for (String balance : List.of("assets=true", "confirmations=5", "confirmations=30", "assets=false")) {
                assertThat(server.get("/v1/balance?" + balance + "&watchlist=" + name)
                                .ok())
                        .isEqualTo(
                                server.get("/v1/balance?" + balance + byAddress).ok());
            }
        });
    }
}
