package dev.kedge.api.work;

import static dev.kedge.api.work.BusyChain.COLLECTION;
import static dev.kedge.api.work.BusyChain.COLLECTOR;
import static dev.kedge.api.work.BusyChain.MARKET;
import static dev.kedge.api.work.BusyChain.RARE_TOKEN;
import static dev.kedge.api.work.BusyChain.STAKER;
import static dev.kedge.api.work.BusyChain.TOKEN;
import static dev.kedge.api.work.BusyChain.WALLET;

import dev.kedge.api.support.Http;
import dev.kedge.cardano.address.Address;
import java.util.stream.Stream;

/** The requests to v1 in other orders than the chain's. */
final class SortCases {
    private SortCases() {}

    static Stream<Case> on(BusyChain chain) {
        String stake = Address.reward(STAKER, 0).toString();
        Stream<String> utxos = Stream.of(
                        "",
                        "&address=" + WALLET,
                        "&address=" + stake,
                        "&part=payment&address=" + MARKET.hashHex(),
                        "&address=" + WALLET + "," + stake + "," + COLLECTOR,
                        "&confirmations=3&address=" + WALLET,
                        "&confirmations=15&address=" + stake,
                        "&confirmations=15",
                        "&address=" + WALLET + "&asset=" + TOKEN.hex(),
                        "&address=" + WALLET + "&fromSlot=" + chain.below(9).slot())
                .flatMap(filters -> inBothDirections("utxos", "lovelace", filters));
        Stream<String> holdings = Stream.of(
                        "&address=" + COLLECTOR, "&address=" + COLLECTOR + "&policy=" + COLLECTION.hex())
                .flatMap(filters -> inBothDirections("holdings", "quantity", filters));
        Stream<String> assets = Stream.of("name", "text")
                .flatMap(field -> inBothDirections("assets", field, "&policy=" + COLLECTION.hex()));
        Stream<Case> paged = Stream.of(utxos, holdings, assets)
                .flatMap(paths -> paths)
                .flatMap(path -> Stream.of(Case.get(path), secondPage(path)));
        Stream<Case> rare = Stream.of(
                        "&minLovelace=1000&address=" + WALLET, "&address=" + WALLET + "&asset=" + RARE_TOKEN.hex())
                .flatMap(filters -> inBothDirections("utxos", "lovelace", filters))
                .map(Case::get);
        Stream<Case> growing = Stream.of(
                growing("utxos?sort=-lovelace&asset=" + TOKEN.hex(), "an asset's outputs are stored by lovelace"),
                growing(
                        "utxos?sort=-lovelace&until=" + chain.middle.hash() + "&address=" + WALLET,
                        "spent outputs are stored by lovelace"),
                growing(
                        "holdings?sort=-quantity&policy=" + COLLECTION.hex(),
                        "a policy's holders are stored by quantity"),
                growing(
                        "holdings?sort=-quantity&fromSlot=1&address=" + COLLECTOR,
                        "a range of holdings sifts their owner's B-tree"),
                growing("holdings?sort=-quantity&address=" + stake, "a credential's holdings are stored by quantity"),
                growing("assets?sort=name", "all assets are stored by name"),
                growing("assets?sort=text", "all assets are stored by text"),
                growing("assets?sort=text,-name&policy=" + COLLECTION.hex(), "assets are stored by two fields"),
                growing("transactions?sort=-fee", "transactions are stored by fee"),
                growing("transactions?sort=-fee&address=" + WALLET, "histories are stored by fee"),
                growing("transactions?sort=ttl&address=" + WALLET, "histories are stored by ttl"));
        return Stream.of(paged, rare, growing).flatMap(cases -> cases);
    }

    private static Stream<String> inBothDirections(String list, String field, String filters) {
        return Stream.of(field, "-" + field)
                .map(sort -> "/v1/" + list + "?limit=" + Case.PAGE + "&sort=" + sort + filters);
    }

    private static Case secondPage(String path) {
        return Case.after("the page after " + path, first -> {
            String cursor = first.get(path).ok().get("nextCursor").asText();
            return http -> http.get(Http.withCursor(path, cursor));
        });
    }

    private static Case growing(String list, String until) {
        return Case.get("/v1/" + list + "&limit=" + Case.PAGE).growingUntil(until);
    }
}
