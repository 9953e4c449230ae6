package dev.kedge.api.node;

import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.reward;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.parameters.NumberedParameters;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BlockfrostAccountTest extends WithANode {
    @Test
    void itKeepsARetiredPoolUntilTheStakerDeregistersWhereV1FollowsTheLedger() {
        String pool = "581c" + key(2).hashHex();
        add(
                Map.of(),
                chain.tx()
                        .certificate(hex("8a03" + pool + "400000d81e820102581d"
                                + reward(9).hex() + "8080f6"))
                        .certificate(hex("8200" + key(1)))
                        .certificate(hex("8302" + key(1) + pool))
                        .certificate(hex("8304" + pool + "01"))
                        .build());
        ForgedBlock retired = addAfter(chain.tip());

        assertThat(poolAndActive())
                .containsExactly(CredentialSpelling.spell(key(2), CredentialSpelling.Role.POOL), "true");
        assertThat(http.get("/v1/accounts/" + reward(1)).ok().get("pool").isNull())
                .isTrue();
        addAfter(retired, chain.tx().certificate(hex("8201" + key(1))).build());
        assertThat(poolAndActive()).containsExactly("null", "false");
    }

    /** The block is an epoch later than its parent. */
    private ForgedBlock addAfter(ForgedBlock parent, ForgedTx... transactions) {
        ForgedBlock block =
                BlockForge.forge(parent.header(), parent.header().slot() + 1_000, List.of(transactions), 0, 11);
        index.append(node.add(block, NumberedParameters.conway(), Map.of()));
        return block;
    }

    private Stream<String> poolAndActive() {
        JsonNode account = http.get("/api/v0/accounts/" + reward(1)).ok();
        return Stream.of("pool_id", "active").map(name -> account.get(name).asText());
    }
}
