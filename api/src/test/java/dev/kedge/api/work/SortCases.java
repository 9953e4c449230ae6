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
        Stream<Case> utxos = Stream.of(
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
                .flatMap(filters -> pagesBy("utxos", "lovelace", filters));
        Stream<Case> holdings = Stream.of(
                        "&address=" + COLLECTOR,
                        "&address=" + COLLECTOR + "&policy=" + COLLECTION.hex(),
                        "&fromSlot=1&address=" + COLLECTOR)
                .flatMap(filters -> pagesBy("holdings", "quantity", filters));
        Stream<Case> assets = Stream.of("name", "text", "text,-name")
                .flatMap(field -> Stream.of("", "&policy=" + COLLECTION.hex())
                        .flatMap(filters -> pagesBy("assets", field, filters)));
        Stream<Case> transactions = Stream.of("fee", "ttl", "ttl,-fee")
                .flatMap(field -> Stream.of(
                                "",
                                "&confirmations=3",
                                "&fromSlot=" + chain.below(9).slot())
                        .flatMap(filters -> pagesBy("transactions", field, filters)));
        Stream<Case> paged = Stream.of(utxos, holdings, assets, transactions).flatMap(cases -> cases);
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
                growing("holdings?sort=-quantity&address=" + stake, "a credential's holdings are stored by quantity"),
                growing("transactions?sort=-fee&address=" + WALLET, "histories are stored by fee"),
                growing("transactions?sort=fee,ttl", "transactions are stored by two fields"),
                growing("transactions?sort=ttl&address=" + WALLET, "histories are stored by ttl"));
        return Stream.of(paged, rare, growing).flatMap(cases -> cases);
    }

    /** The first two pages of a list, in both directions of a field. */
    static Stream<Case> pagesBy(String list, String field, String filters) {
        return inBothDirections(list, field, filters).flatMap(path -> Stream.of(Case.get(path), secondPage(path)));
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
