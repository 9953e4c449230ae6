package dev.kedge.api.v1;

import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.reward;
import static java.math.BigInteger.ONE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.OnSharedTestChain;
import dev.kedge.api.support.Plutus;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Hex;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A virtual subhandle's token lies at a contract, and its datum says whose it is. */
class VirtualSubhandlesTest extends OnSharedTestChain {
    private static final String POLICY = "f0ff48bbb7bbe9d59a40f1ce90e9e9d0ff5002ec48f232b49ca0fb9a";

    @Test
    void itResolvesToTheAddressInItsLatestDatumUntilItIsBurnt() {
        AssetId token = token("pier@harbour");
        ForgedTx minted = mint(token, base(1, 2).bytes());
        Plutus.Data moved = resolvingTo(base(3, 4).bytes());
        ForgedTx updated = add(new TxBuilder()
                .spend(minted.output(0))
                .item(1, Plutus.hashed(enterprise(9), 1, Map.of(token, ONE), moved))
                .witness(4, moved.cbor()));
        String path = "/v1/handles/Pier@harbour";

        assertThat(Stream.of("address", "asset").map(http.get(path).ok()::get).map(value -> value.asText()))
                .containsExactly(base(3, 4).toString(), token.hex());
        assertThat(http.get(path + "?confirmations=1").ok().get("address").asText())
                .isEqualTo(base(1, 2).toString());
        assertThat(index.under("{hide: {credentials: [" + reward(4) + "]}}")
                        .get(path)
                        .status())
                .isEqualTo(404);
        add(new TxBuilder().spend(updated.output(0)).mint(Map.of(token, ONE.negate())));
        assertThat(http.get(path).status()).isEqualTo(404);
    }

    @Test
    void aDatumWithNoAddressToPayResolvesToNobody() {
        mint(token("short@x"), hex("0001"));
        mint(token("stake@x"), reward(1).bytes());
        mint(token("mainnet@x"), hex("61" + "00".repeat(28)));
        add(chain.tx().mint(Map.of(token("bare@x"), ONE)).pay(enterprise(9), 1, Map.of(token("bare@x"), ONE)));

        assertThat(Stream.of("short", "stake", "mainnet", "bare")
                        .map(name -> http.get("/v1/handles/" + name + "@x").status()))
                .containsOnly(404);
    }

    private static AssetId token(String name) {
        return new AssetId(hex(POLICY + "00000000" + Hex.of(name.getBytes(UTF_8))));
    }

    private ForgedTx mint(AssetId token, byte[] address) {
        return add(chain.tx()
                .mint(Map.of(token, ONE))
                .item(1, Plutus.inline(enterprise(9), 1, Map.of(token, ONE), resolvingTo(address))));
    }

    private static Plutus.Data resolvingTo(byte[] address) {
        CborWriter settings = new CborWriter()
                .map(1)
                .bytes("resolved_addresses".getBytes(UTF_8))
                .map(1)
                .bytes("ada".getBytes(UTF_8))
                .bytes(address);
        return Plutus.constr(0, new Plutus.Data(hex("a0")), 1, new Plutus.Data(settings.toBytes()));
    }
}
