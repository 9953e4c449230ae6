package dev.kedge.api.v1;

import static dev.kedge.indexer.support.TestChain.enterprise;
import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.policy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.OnTestChain;
import dev.kedge.api.support.Plutus;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.simulator.forge.ForgedTx;
import java.math.BigInteger;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Keys of a map on the chain that have the same name in JSON. */
class MetadataKeysTest extends OnTestChain {
    @Test
    void everyEntryOfTransactionMetadataIsKept() {
        Map<String, String> readings = Map.of(
                "a2" + "0100" + "616101", "{'1':0,'a':1}",
                "a2" + "0100" + "613101", "{'1 (number)':0,'1':1}",
                "a2" + "613100" + "0101", "{'1 (text)':0,'1':1}",
                "a3" + "418000" + "8001" + "643078383002", "{'0x80 (bytes)':0,'0x80 (list)':1,'0x80':2}",
                "a3" + "616100" + "616101" + "616102", "{'a (text)':0,'a (text 2)':1,'a':2}",
                "a3" + "0100" + "613101" + "6a3120286e756d6265722902", "{'1 (number 2)':0,'1':1,'1 (number)':2}",
                "81a2" + "01a20200613201" + "613102", "[{'1 (number)':{'2 (number)':0,'2':1},'1':2}]");
        readings.forEach((cbor, json) -> {
            ForgedTx tx = add(chain.tx().metadata(BigInteger.ONE, hex(cbor)));
            assertThat(at(http.get("/v1/transactions/" + tx.hash()).ok(), "/metadata/1/json"))
                    .containsExactly(json.replace('\'', '"'));
        });
    }

    @Test
    void everyFieldOfAReferenceDatumIsKept() {
        AssetId reference = AssetId.of(policy(1), hex("000643b0" + "61"));
        // The number 1 and the bytes of "1"; the byte ff and the bytes of "0xff"; a list and the bytes of "#4".
        String fields = "a6" + "0100" + "413101" + "41ff02" + "443078666603" + "8004" + "42233405";
        add(chain.tx()
                .mint(some(reference, 1))
                .item(
                        1,
                        Plutus.inline(
                                enterprise(1), 1, some(reference, 1), new Plutus.Data(hex("d87982" + fields + "01")))));

        assertThat(at(http.get("/v1/assets/" + reference).ok(), "/token/json"))
                .containsExactly(
                        "{'1 (number)':0,'1':1,'0xff (bytes)':2,'0xff':3,'#4 (data)':4,'#4':5}".replace('\'', '"'));
    }
}
