package dev.kedge.api.work;

import static dev.kedge.api.work.BusyChain.ACTION;
import static dev.kedge.api.work.BusyChain.COLLECTION;
import static dev.kedge.api.work.BusyChain.COLLECTOR;
import static dev.kedge.api.work.BusyChain.DATUM;
import static dev.kedge.api.work.BusyChain.DESCRIBED;
import static dev.kedge.api.work.BusyChain.DREP;
import static dev.kedge.api.work.BusyChain.HANDLE;
import static dev.kedge.api.work.BusyChain.LIBRARY;
import static dev.kedge.api.work.BusyChain.MARKET_ADDRESS;
import static dev.kedge.api.work.BusyChain.ORACLE;
import static dev.kedge.api.work.BusyChain.ORACLE_ADDRESS;
import static dev.kedge.api.work.BusyChain.RARE_LABEL;
import static dev.kedge.api.work.BusyChain.RARE_TOKEN;
import static dev.kedge.api.work.BusyChain.RESTLESS;
import static dev.kedge.api.work.BusyChain.SAVER;
import static dev.kedge.api.work.BusyChain.SOME_TRANSACTION;
import static dev.kedge.api.work.BusyChain.STAKER;
import static dev.kedge.api.work.BusyChain.TOKEN;
import static dev.kedge.api.work.BusyChain.WALLET;

import dev.kedge.api.support.Http;
import dev.kedge.api.v1.ListRoutes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.CredentialSpelling;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The requests to v1, and to the status routes. */
final class V1Cases {
    private V1Cases() {}

    static Stream<Case> on(BusyChain chain) {
        String stake = Address.reward(STAKER, 0).toString();
        Stream<Case> full = Stream.of(
                        "blocks?",
                        "transactions?",
                        "transactions?include=inputs,change&address=" + WALLET,
                        "transactions?address=" + stake,
                        "transactions?asset=" + TOKEN.hex(),
                        "transactions?policy=" + COLLECTION.hex(),
                        "addresses?",
                        "addresses?credential=" + stake,
                        "credentials?",
                        "credentials?pairedWith=" + stake,
                        "assets?include=supply,token&policy=" + COLLECTION.hex(),
                        "mints?asset=" + TOKEN.hex(),
                        "mints?policy=" + COLLECTION.hex(),
                        "utxos?",
                        "utxos?address=" + WALLET,
                        "utxos?address=" + stake,
                        "utxos?confirmations=3&address=" + WALLET,
                        "utxos?until=" + chain.middle.hash() + "&address=" + WALLET,
                        "utxos?asset=" + TOKEN.hex(),
                        "utxos?policy=" + COLLECTION.hex(),
                        "utxos?asset=" + TOKEN.hex() + "&address=" + WALLET,
                        "movements?address=" + WALLET,
                        "movements?asset=" + TOKEN.hex(),
                        "holdings?address=" + COLLECTOR,
                        "holdings?asset=" + TOKEN.hex(),
                        "holdings?policy=" + COLLECTION.hex(),
                        "certificates?",
                        "certificates?credential=" + stake,
                        "certificates?type=stake_delegation",
                        "votes?",
                        "votes?voter=" + CredentialSpelling.spell(DREP, CredentialSpelling.Role.DREP),
                        "votes?action=" + ACTION.toString().replace("#", "%23"))
                .flatMap(list -> Stream.concat(inBothOrders(list), Stream.of(secondPage(list))));
        Stream<Case> rare = Stream.of(
                        "transactions?hash=" + chain.sample.hash(),
                        "transactions?block=" + chain.middle.hash(),
                        "utxos?tx=" + chain.sample.hash(),
                        "utxos?address=" + ORACLE_ADDRESS,
                        "utxos?scriptHash=" + ORACLE.hashHex(),
                        "utxos?asset=" + HANDLE.hex(),
                        "utxos?asset=" + TOKEN.hex() + "&address=" + MARKET_ADDRESS,
                        "assets?include=supply,token&policy="
                                + DESCRIBED.policy().hex(),
                        "holdings?address=" + WALLET)
                .flatMap(V1Cases::inBothOrders);
        Stream<Case> budgeted = Stream.of(
                        "transactions?valid=false",
                        "transactions?metadataLabel=" + RARE_LABEL,
                        "transactions?relation=withdrawal&address=" + Address.reward(SAVER, 0),
                        "transactions?relation=proposal&address=" + Address.reward(SAVER, 0),
                        "transactions?asset=" + RARE_TOKEN.hex() + "&address=" + WALLET,
                        "credentials?type=script&pairedWith=" + stake,
                        "utxos?minLovelace=1000&address=" + WALLET,
                        "movements?address=" + LIBRARY,
                        "certificates?type=pool_retirement&credential=" + stake)
                .flatMap(V1Cases::inBothOrders)
                .map(Case::orNothing);
        Stream<Case> single = Stream.of(
                        "/v1/holdings?sort=-quantity&limit=" + Case.PAGE + "&asset=" + TOKEN.hex(),
                        "/v1/balance?address=" + WALLET,
                        "/v1/balance?confirmations=3&address=" + stake,
                        "/v1/balance?assets=false&address=" + COLLECTOR,
                        "/v1/balance?until=" + chain.middle.hash() + "&address=" + ORACLE_ADDRESS,
                        "/v1/blocks/latest",
                        "/v1/blocks/" + chain.middle.hash(),
                        "/v1/transactions/" + chain.sample.hash(),
                        "/v1/outputs/" + chain.sample.hash() + "/1",
                        "/v1/assets/" + TOKEN.hex(),
                        "/v1/assets/" + DESCRIBED.hex(),
                        "/v1/datums/" + DATUM.hash(),
                        "/v1/scripts/" + ORACLE.hashHex(),
                        "/v1/handles/ada",
                        "/v1/accounts/" + stake,
                        "/v1/accounts/" + Address.reward(RESTLESS, 0),
                        "/v1/parameters",
                        "/v1/tip",
                        "/metrics")
                .map(Case::get);
        Stream<Case> marked = Stream.of(
                        "/v1/balance?address=" + WALLET + "&",
                        "/v1/balance?address=" + stake + "&",
                        "/v1/balance?assets=false&address=" + COLLECTOR + "&",
                        "/v1/holdings?address=" + WALLET + "&",
                        "/v1/holdings?part=payment&address=" + WALLET.payment().hashHex() + "&",
                        "/v1/accounts/" + stake + "?")
                .map(path -> asOfSeveralBlocks(path, chain));
        Stream<Case> posted = Stream.concat(
                ListRoutes.LISTS.stream()
                        .filter(list -> !V1LedgerCases.LISTS.contains(list.name()))
                        .map(list -> Case.post(
                                "/v1/" + list.name() + "/query",
                                list.name().equals("holdings")
                                        ? Map.of("limit", Case.PAGE, "asset", TOKEN.hex())
                                        : Map.of("limit", Case.PAGE))),
                Stream.of(
                        Case.post("/v1/balance/query", Map.of("address", WALLET.toString())),
                        Case.post("/v1/transactions", SOME_TRANSACTION).answering(202)));
        Stream<Case> growing = Stream.of(
                Case.get(firstPage("holdings?until=" + chain.middle.hash() + "&asset=" + TOKEN.hex()))
                        .growingUntil("holdings are stored for blocks older than k"),
                Case.get(firstPage("holdings?until=" + chain.middle.hash() + "&policy=" + COLLECTION.hex()))
                        .growingUntil("holdings are stored for blocks older than k"),
                Case.get(firstPage("holdings?until=" + chain.middle.hash() + "&address=" + COLLECTOR))
                        .growingUntil("holdings are stored for blocks older than k"));
        return Stream.of(full, rare, budgeted, single, marked, posted, growing).flatMap(cases -> cases);
    }

    static Stream<Case> inBothOrders(String list) {
        String order = ListRoutes.LISTS.stream()
                .filter(one -> list.startsWith(one.name() + "?"))
                .findFirst()
                .orElseThrow()
                .sorts()
                .get(0);
        return Stream.of(Case.get(firstPage(list)), Case.get(firstPage(list) + "&sort=-" + order));
    }

    static Case secondPage(String list) {
        return Case.after("the page after " + list, first -> {
            String cursor = first.get(firstPage(list)).ok().get("nextCursor").asText();
            return http -> http.get(Http.withCursor(firstPage(list), cursor));
        });
    }

    /** The work follows the distance from the owner's last mark, and marks fall at random. So it is added up over several blocks. */
    private static Case asOfSeveralBlocks(String path, BusyChain chain) {
        return Case.after(path + "until=", unused -> http -> {
            List<Http.Answer> answers = chain.aroundTheMiddle()
                    .map(block -> http.get(path + "until=" + block.hash()))
                    .toList();
            answers.forEach(Http.Answer::ok);
            return answers.get(answers.size() - 1);
        });
    }

    private static String firstPage(String list) {
        return "/v1/" + list + "&limit=" + Case.PAGE;
    }
}
