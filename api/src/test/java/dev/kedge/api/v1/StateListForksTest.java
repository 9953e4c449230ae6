package dev.kedge.api.v1;

import static dev.kedge.indexer.support.TestChain.*;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.http.RequestArguments;
import dev.kedge.api.http.RequestText;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.OnTestChain;
import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.query.cursor.Cursor;
import dev.kedge.query.cursor.CursorCodec;
import dev.kedge.query.cursor.ShortPoint;
import dev.kedge.query.paging.PageRequest;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A state list goes on through a fork that did not touch it, and starts again after one that did. */
class StateListForksTest extends OnTestChain {
    private static final String SCRIPT =
            HexFormat.of().formatHex(Blake2b.of(28).add(hex("0301")).finish());

    private ForgedTx paid;

    @BeforeEach
    void payTwoOutputs() {
        TxBuilder tx = chain.tx().mint(Map.of(asset(1, "a"), BigInteger.ONE, asset(1, "b"), BigInteger.ONE));
        for (String name : List.of("a", "b")) {
            tx.item(
                    1,
                    new CborWriter()
                            .map(3)
                            .number(0)
                            .bytes(enterprise(1))
                            .number(1)
                            .array(2)
                            .number(1)
                            .raw(TxBuilder.assets(some(asset(1, name), 1)))
                            .number(3)
                            .embedded(hex("82034101"))
                            .toBytes());
        }
        paid = add(tx);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "utxos?part=any&address=KEY",
                "utxos?policy=POLICY",
                "utxos?tx=TX",
                "utxos?scriptHash=SCRIPT",
                "holdings?part=any&address=KEY",
                "holdings?policy=POLICY&sort=-quantity",
                "assets?include=supply",
                "assets?include=token&policy=POLICY"
            })
    void onlyAForkThatTouchedTheListRestartsIt(String template) {
        String list = "/v1/"
                + template.replace("KEY", key(1).toString())
                        .replace("POLICY", policy(1).hex())
                        .replace("TX", paid.hash().hex())
                        .replace("SCRIPT", SCRIPT)
                + "&limit=1";
        List<JsonNode> whole = http.walk(list);

        add(chain.tx().pay(enterprise(2), 1).item(14, hex("581c" + hash(1))));
        String next =
                Http.withCursor(list, http.get(list).ok().get("nextCursor").asText());
        undo(1);
        add(new TxBuilder().spend(paid.output(1)).mint(some(asset(1, "b"), -1)));
        JsonNode page = http.get(next).ok();
        assertThat(page.get("items")).containsExactly(whole.get(1));
        assertThat(page.at("/until/height").asInt()).isZero();

        undo(1);
        add(chain.tx().mint(some(asset(1, "a"), 1)).pay(enterprise(1), 1, some(asset(1, "a"), 1)));
        index.append(chain.add(new TxBuilder()
                .spend(paid.output(0))
                .mint(some(asset(1, "a"), -1))
                .build()));
        String doomed = Http.withCursor(
                list, http.get(list + "&confirmations=1").ok().get("nextCursor").asText());
        undo(2);
        boolean touched = !template.contains("tx=") && !template.contains("scriptHash=");
        assertThat(http.get(doomed).status()).isEqualTo(touched ? 409 : 200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"tx=TX", "scriptHash=SCRIPT"})
    void undoingASpendingRestartsAListThatItHadLeft(String template) {
        ForgedTx more = add(chain.tx().item(1, hex("a300581d" + enterprise(1).hex() + "010103d8184482034101")));
        add(new TxBuilder().spend(paid.output(0)));
        String list = "/v1/utxos?limit=1&"
                + template.replace("TX", paid.hash() + "," + more.hash()).replace("SCRIPT", SCRIPT);
        String next =
                Http.withCursor(list, http.get(list).ok().get("nextCursor").asText());
        undo(1);
        assertThat(at(http.get(next).body(), "/code", "/forkPoint")).containsExactly("rolled_back", "null");
    }

    /** It names the block of its last row, which tells nothing of what was spent since. */
    @Test
    void aWalkThatBeganWithACursorOfVersion1AlwaysRestarts() {
        add(chain.tx().pay(enterprise(1), 1).pay(enterprise(1), 2));
        add(new TxBuilder().spend(paid.output(0)));
        String query = "limit=1&part=any&address=" + key(1);
        String list = "/v1/utxos?" + query;
        String released =
                inVersion1(query, http.get(list).ok().get("nextCursor").asText());
        String next =
                http.get(Http.withCursor(list, released)).ok().get("nextCursor").asText();
        undo(1);
        assertThat(Stream.of(released, next)
                        .map(cursor -> http.get(Http.withCursor(list, cursor)).code()))
                .containsOnly("rolled_back");
    }

    private String inVersion1(String query, String text) {
        UtxoList list = new UtxoList();
        Header first = chain.blocks().get(0).header();
        CursorCodec codec = PageRequest.of(
                        list,
                        RequestArguments.of(list.parameters(), RequestText.form(query))
                                .on(NETWORK, address -> true),
                        index.writer().origin().orElseThrow())
                .codec();
        Cursor cursor = codec.decode(text, 0);
        ShortPoint ofLastRow = ShortPoint.of(new BlockRef(first.hash(), first.slot(), first.height()));
        return codec.encode(
                new Cursor(cursor.kind(), cursor.mode(), cursor.until(), null, ofLastRow, cursor.edge(), 0, 0));
    }
}
