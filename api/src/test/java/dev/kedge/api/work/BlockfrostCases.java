package dev.kedge.api.work;

import static dev.kedge.api.work.BusyChain.COLLECTION;
import static dev.kedge.api.work.BusyChain.COLLECTOR;
import static dev.kedge.api.work.BusyChain.COMMON_LABEL;
import static dev.kedge.api.work.BusyChain.DATUM;
import static dev.kedge.api.work.BusyChain.DESCRIBED;
import static dev.kedge.api.work.BusyChain.HANDLE;
import static dev.kedge.api.work.BusyChain.HOARDED;
import static dev.kedge.api.work.BusyChain.LIBRARY;
import static dev.kedge.api.work.BusyChain.LISTED;
import static dev.kedge.api.work.BusyChain.MARKET;
import static dev.kedge.api.work.BusyChain.MARKET_ADDRESS;
import static dev.kedge.api.work.BusyChain.ORACLE;
import static dev.kedge.api.work.BusyChain.ORACLE_ADDRESS;
import static dev.kedge.api.work.BusyChain.RARE_LABEL;
import static dev.kedge.api.work.BusyChain.RARE_TOKEN;
import static dev.kedge.api.work.BusyChain.RESTLESS;
import static dev.kedge.api.work.BusyChain.REWARDED;
import static dev.kedge.api.work.BusyChain.SAVER;
import static dev.kedge.api.work.BusyChain.SIGNER;
import static dev.kedge.api.work.BusyChain.SOME_TRANSACTION;
import static dev.kedge.api.work.BusyChain.STAKER;
import static dev.kedge.api.work.BusyChain.TOKEN;
import static dev.kedge.api.work.BusyChain.WALLET;

import com.bloxbean.cardano.client.crypto.Bech32;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import java.util.Map;
import java.util.stream.Stream;

/** The requests to Blockfrost's API. */
final class BlockfrostCases {
    static final String BASE = "/api/v0";

    private BlockfrostCases() {}

    static Stream<Case> on(BusyChain chain) {
        String block = "/blocks/" + chain.middle.hash();
        String tx = "/txs/" + chain.sample.hash();
        String token = "/assets/" + TOKEN.hex();
        String market = Bech32.encode(MARKET.hash(), "script");
        Stream<Case> full = Stream.of(
                        block + "/next",
                        block + "/previous",
                        "/epochs/1/next",
                        "/epochs/" + chain.busyEpoch + "/previous",
                        "/epochs/" + chain.busyEpoch + "/blocks",
                        "/addresses/" + WALLET + "/utxos",
                        "/addresses/" + WALLET + "/utxos/" + TOKEN.hex(),
                        "/addresses/" + WALLET + "/txs",
                        "/addresses/" + WALLET + "/transactions",
                        "/addresses/" + market + "/utxos",
                        account(STAKER) + "/utxos",
                        account(STAKER) + "/transactions",
                        account(STAKER) + "/addresses",
                        account(STAKER) + "/delegations",
                        account(STAKER) + "/withdrawals",
                        account(COLLECTOR.stake()) + "/addresses/assets",
                        account(RESTLESS) + "/registrations",
                        account(REWARDED) + "/mirs",
                        "/assets",
                        "/assets/policy/" + COLLECTION.hex(),
                        token + "/history",
                        token + "/txs",
                        token + "/transactions",
                        token + "/addresses",
                        "/assets/" + HOARDED.hex() + "/addresses",
                        token + "/utxos",
                        "/scripts",
                        "/scripts/" + ORACLE.hashHex() + "/redeemers",
                        "/metadata/txs/labels",
                        "/metadata/txs/labels/" + COMMON_LABEL,
                        "/metadata/txs/labels/" + COMMON_LABEL + "/cbor")
                .flatMap(list -> Stream.concat(inBothOrders(list), Stream.of(secondPage(list))));
        Stream<Case> rare = Stream.of(
                        block + "/txs",
                        block + "/txs/cbor",
                        block + "/addresses",
                        "/addresses/" + ORACLE_ADDRESS + "/utxos",
                        "/addresses/" + WALLET + "/utxos/lovelace",
                        "/addresses/" + Bech32.encode(WALLET.payment().hash(), "addr_vkh") + "/utxos/lovelace",
                        "/addresses/" + WALLET + "/utxos/" + RARE_TOKEN.hex(),
                        "/addresses/" + MARKET_ADDRESS + "/utxos/" + TOKEN.hex(),
                        "/addresses/" + market + "/utxos/" + TOKEN.hex(),
                        "/addresses/" + LIBRARY + "/utxos/" + TOKEN.hex(),
                        "/addresses/" + LIBRARY + "/transactions",
                        "/addresses/" + Bech32.encode(SIGNER.hash(), "addr_vkh") + "/txs",
                        account(REWARDED) + "/transactions",
                        account(MARKET) + "/addresses",
                        account(STAKER) + "/addresses/assets",
                        account(STAKER) + "/registrations",
                        account(SAVER) + "/addresses",
                        account(SAVER) + "/delegations",
                        account(SAVER) + "/registrations",
                        account(SAVER) + "/withdrawals",
                        account(SAVER) + "/mirs",
                        "/assets/" + HANDLE.hex() + "/utxos",
                        "/assets/" + HANDLE.hex() + "/addresses",
                        "/assets/" + LISTED.hex() + "/addresses",
                        "/scripts/" + MARKET.hashHex() + "/redeemers",
                        "/scripts/" + ORACLE.hashHex() + "/utxos",
                        "/metadata/txs/labels/" + RARE_LABEL)
                .flatMap(BlockfrostCases::inBothOrders);
        Stream<Case> single = Stream.of(
                        Stream.of(
                                        "",
                                        "/utxos",
                                        "/cbor",
                                        "/withdrawals",
                                        "/required_signers",
                                        "/stakes",
                                        "/delegations",
                                        "/mirs",
                                        "/pool_updates",
                                        "/pool_retires",
                                        "/redeemers",
                                        "/metadata",
                                        "/metadata/cbor")
                                .map(part -> tx + part),
                        Stream.of("", "/json", "/cbor").map(part -> "/scripts/" + ORACLE.hashHex() + part),
                        Stream.of(STAKER, SAVER, RESTLESS, REWARDED).map(BlockfrostCases::account),
                        Stream.of(
                                "/blocks/latest",
                                block,
                                "/blocks/slot/" + chain.middle.slot(),
                                "/blocks/epoch/" + chain.busyEpoch + "/slot/10",
                                "/epochs/latest",
                                "/epochs/latest/parameters",
                                "/addresses/" + WALLET,
                                "/addresses/" + WALLET + "/extended",
                                "/addresses/" + market,
                                token,
                                "/assets/" + DESCRIBED.hex(),
                                "/scripts/datum/" + DATUM.hash(),
                                "/scripts/datum/" + DATUM.hash() + "/cbor",
                                "/genesis",
                                "/network/eras"))
                .flatMap(paths -> paths)
                .map(path -> Case.get(BASE + path));
        Stream<Case> others = Stream.of(
                Case.post(BASE + "/tx/submit", SOME_TRANSACTION),
                // There is no Ogmios to ask, and they read no table with one either.
                Case.post(BASE + "/utils/txs/evaluate", SOME_TRANSACTION).answering(501),
                Case.post(BASE + "/utils/txs/evaluate/utxos", Map.of("cbor", SOME_TRANSACTION))
                        .answering(501),
                Case.get(BASE + "/addresses/" + WALLET + "/total"),
                Case.get(BASE + account(SAVER) + "/addresses/total"));
        return Stream.of(full, rare, single, others).flatMap(cases -> cases);
    }

    static String account(Credential staker) {
        return "/accounts/" + Address.reward(staker, 0);
    }

    static Stream<Case> inBothOrders(String list) {
        return Stream.of(Case.get(firstPage(list)), Case.get(firstPage(list) + "&order=desc"));
    }

    static Case secondPage(String list) {
        return Case.after("the page after " + list, first -> {
            first.get(firstPage(list)).ok();
            return http -> http.get(firstPage(list) + "&page=2");
        });
    }

    private static String firstPage(String list) {
        return BASE + list + (list.contains("?") ? "&" : "?") + "count=" + Case.PAGE;
    }
}
