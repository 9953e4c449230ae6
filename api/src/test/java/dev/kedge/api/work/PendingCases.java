package dev.kedge.api.work;

import static dev.kedge.api.work.BusyChain.WALLET;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.simulator.forge.TxBuilder;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Stream;

/** The requests about pending transactions, while one of the busy wallet waits. */
final class PendingCases {
    private PendingCases() {}

    static Stream<Case> on() {
        return Stream.concat(
                Stream.of(
                                "/v1/pending?address=" + WALLET,
                                "/v1/pending/HASH",
                                "/v1/balance?pending=true&address=" + WALLET,
                                "/v1/utxos?pending=true&limit=" + Case.PAGE + "&address=" + WALLET,
                                "/v1/utxos?pending=true&sort=-chain&limit=" + Case.PAGE + "&address=" + WALLET,
                                "/api/v0/mempool",
                                "/api/v0/mempool/HASH",
                                "/api/v0/mempool/addresses/" + WALLET)
                        .map(path -> Case.after(path, first -> {
                            String hash = pay(first);
                            return http -> http.get(path.replace("HASH", hash));
                        })),
                Stream.of(Case.post("/v1/pending/query", Map.of("address", WALLET.toString()))));
    }

    /** Each call sends the same transaction. */
    private static String pay(Http http) {
        JsonNode input = http.get("/v1/utxos?limit=1&address=" + WALLET).ok().at("/items/0");
        byte[] tx = new TxBuilder()
                .spend(new OutputRef(
                        Hash.fromHex(input.get("tx").asText()),
                        input.get("index").asInt()))
                .pay(WALLET, input.get("lovelace").asLong())
                .build()
                .whole();
        return http.post("/v1/transactions", HexFormat.of().formatHex(tx))
                .body()
                .get("hash")
                .asText();
    }
}
