package dev.kedge.api.access;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.support.ForgedDex;
import dev.kedge.api.support.Http;
import dev.kedge.api.v1.ListRoutes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.tx.Vote;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.simulator.chain.Cast;
import dev.kedge.store.read.Snapshot;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;

/** For each route that holds rows, a request that finds some on a {@link RouteChain}. */
final class RouteRequests {

    private final Map<String, Function<Http, Http.Answer>> requests = new TreeMap<>();

    /** Takes what the requests name from the API of a full index of the chain. */
    RouteRequests(RouteChain chain, Http full) {
        Cast cast = chain.generator.cast();
        List<String> policies = chain.policies;
        String tip = chain.generator.tip().hash().hex();
        String key = cast.busiestKey().toString();
        // Its transaction has no Byron address, which is a stranger's to an index that matches every credential.
        JsonNode utxo = full.walk("/v1/utxos?policy=" + policies.get(0)).stream()
                .filter(item ->
                        full
                                .get("/v1/transactions/" + item.get("tx").asText())
                                .ok()
                                .findValuesAsText("address")
                                .stream()
                                .allMatch(address -> address.matches("(addr|stake)_test.*")))
                .findFirst()
                .orElseThrow();
        List<JsonNode> assets = full.walk("/v1/assets");
        Vote vote = chain.transactions()
                .flatMap(tx -> tx.casts().stream())
                .findFirst()
                .orElseThrow();
        String voter = "820" + vote.voterKind() + "581c"
                + HexFormat.of().formatHex(vote.voter().hash());

        for (ListDefinition<Snapshot, ?> list : ListRoutes.LISTS) {
            // Byron addresses have no credential to hide them by.
            String filter = Map.of(
                            "transactions",
                            "address",
                            "utxos",
                            "address",
                            "addresses",
                            "credential",
                            "movements",
                            "address",
                            "holdings",
                            "address")
                    .get(list.name());
            byGetAndPost(
                    "/v1/" + list.name(),
                    filter == null
                            ? Map.of()
                            : Map.of(filter, Bech32.encode(cast.busiestStake().hash(), "stake_vkh")));
        }
        byGetAndPost("/v1/balance", Map.of("address", utxo.get("address").asText()));
        requests.put("/v1/blocks/{block}", http -> http.get("/v1/blocks/3"));
        requests.put(
                "/v1/transactions/{hash}",
                http -> http.get("/v1/transactions/" + utxo.get("tx").asText()));
        requests.put(
                "/v1/assets/{asset}",
                http -> http.get(
                        "/v1/assets/" + assets.get(0).get("fingerprint").asText()));
        Hash datum = chain.transactions()
                .flatMap(tx -> tx.datums().keySet().stream())
                .findFirst()
                .orElseThrow();
        requests.put("/v1/datums/{hash}", http -> http.get("/v1/datums/" + datum));
        requests.put("/v1/blocks/latest", http -> http.get("/v1/blocks/latest"));
        requests.put(
                "/v1/outputs/{tx}/{index}",
                http -> http.get("/v1/outputs/" + utxo.get("tx").asText() + "/" + utxo.get("index")));
        requests.put("/v1/scripts/{hash}", http -> http.get("/v1/scripts/" + policies.get(0)));
        requests.put("/v1/epochs/latest", http -> http.get("/v1/epochs/latest"));
        requests.put("/v1/epochs/{epoch}", http -> http.get("/v1/epochs/2"));
        requests.put(
                "/v1/pools/{pool}",
                http -> http.get("/v1/pools/" + cast.pools().get(0).hashHex()));
        String drep = full.walk("/v1/dreps", "/drep").get(0);
        requests.put("/v1/dreps/{drep}", http -> http.get("/v1/dreps/" + drep));
        requests.put(
                "/v1/proposals/{action}",
                http -> http.get("/v1/proposals/" + vote.proposal().bech32()));
        // No rule governs the committee's threshold or the constitution.
        requests.put("/v1/committee", http -> {
            Http.Answer answer = http.get("/v1/committee");
            ((ObjectNode) answer.body()).remove(List.of("threshold", "action", "constitution"));
            return answer;
        });
        requests.put("/v1/handles/{name}", http -> http.get("/v1/handles/ada"));
        // An account's answer repeats what was asked, whatever is known of it.
        requests.put("/v1/accounts/{stakeAddress}", http -> {
            Http.Answer answer = http.get("/v1/accounts/" + cast.busiestStake());
            ((ObjectNode) answer.body()).remove(List.of("stakeAddress", "credential"));
            return answer;
        });
        post("/block/latest", Map.of("offset", 2));
        post("/transaction/history", Map.of("addresses", List.of(key), "untilBlock", tip));
        post(
                "/transaction/output",
                Map.of("utxoPointers", List.of(Map.of("txHash", utxo.get("tx"), "index", utxo.get("index")))));
        post(
                "/address/used",
                Map.of("addresses", List.of(key, cast.busiestAddress().toString()), "untilBlock", tip));
        post("/credential/address", Map.of("credentials", List.of(key), "untilBlock", tip));
        post(
                "/metadata/nft",
                Map.of(
                        "assets",
                        assets.stream()
                                .collect(Collectors.groupingBy(
                                        asset -> asset.get("policy").asText(),
                                        Collectors.mapping(asset -> asset.get("name"), Collectors.toList())))));
        post("/asset/utxos", Map.of("policyIds", policies, "untilBlock", tip));
        post("/asset/mint-burn-history", Map.of("untilBlock", tip));
        Map<String, Object> staker =
                Map.of("address", cast.busiestAddress().toString(), "until", Map.of("absoluteSlot", 1_000_000));
        post("/delegation/address", staker);
        post("/delegation/drep/address", staker);
        post(
                "/delegation/pool",
                Map.of(
                        "pools",
                        cast.pools().stream()
                                .map(pool -> HexFormat.of().formatHex(pool.hash()))
                                .toList(),
                        "untilBlock",
                        tip));
        Map<String, Object> pair = new HashMap<>(Map.of(
                "asset1", Map.of("policyId", ForgedDex.TOKEN.policy().hex(), "assetName", ForgedDex.TOKEN.nameHex())));
        pair.put("asset2", null);
        for (String path : List.of("/dex/mean-price", "/dex/swap", "/dex/swap-price")) {
            post(
                    path,
                    Map.of(
                            "assetPairs",
                            List.of(pair),
                            "dexes",
                            List.of("SundaeSwap"),
                            "untilBlock",
                            chain.last().hash().hex()));
        }
        post("/dex/last-price", Map.of("assetPairs", List.of(pair), "type", "mean"));
        post("/projected-nft/range", Map.of("untilBlock", chain.last().hash().hex()));
        JsonNode withMetadata =
                full.get("/v1/transactions?metadataLabel=721&limit=1").ok().at("/items/0");
        Map.of(
                        "matches/{}", "/" + utxo.get("address").asText() + "?resolve_hashes",
                        "matches", "?unspent&policy_id=" + policies.get(0),
                        "datums/{}", "/" + datum,
                        "scripts/{}", "/" + policies.get(0),
                        "checkpoints", "",
                        "checkpoints/{}", "/100",
                        "metadata/{}",
                                "/" + withMetadata.at("/block/slot") + "?transaction_id="
                                        + withMetadata.get("hash").asText())
                .forEach((name, rest) ->
                        requests.put("/kupo/" + name, http -> http.get("/kupo/" + name.replaceAll("/.*", "") + rest)));
        post("/governance/credential/votes", Map.of("credential", voter, "untilBlock", tip));
        post(
                "/governance/credential/votesByGovId",
                Map.of("credential", voter, "actionIds", List.of(vote.action().hex()), "untilBlock", tip));
    }

    Map<String, Function<Http, Http.Answer>> byRoute() {
        return requests;
    }

    private void byGetAndPost(String path, Map<String, String> parameters) {
        String query = parameters.entrySet().stream().map(Object::toString).collect(Collectors.joining("&"));
        requests.put(path, http -> http.get(path + "?" + query));
        post(path + "/query", parameters);
    }

    private void post(String path, Map<String, ?> body) {
        requests.put(path, http -> http.post(path, body));
    }
}
