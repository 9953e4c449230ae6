package dev.kedge.api.work;

import static dev.kedge.api.work.BusyChain.COLLECTOR;
import static dev.kedge.api.work.BusyChain.DATUM;
import static dev.kedge.api.work.BusyChain.HANDLE;
import static dev.kedge.api.work.BusyChain.LIBRARY;
import static dev.kedge.api.work.BusyChain.MARKET;
import static dev.kedge.api.work.BusyChain.MARKET_ADDRESS;
import static dev.kedge.api.work.BusyChain.ORACLE;
import static dev.kedge.api.work.BusyChain.ORACLE_ADDRESS;
import static dev.kedge.api.work.BusyChain.RARE_TOKEN;
import static dev.kedge.api.work.BusyChain.STAKER;
import static dev.kedge.api.work.BusyChain.TOKEN;
import static dev.kedge.api.work.BusyChain.WALLET;

import java.util.stream.Stream;

/** The requests to Kupo's API. It has no pages, so each asks for something that is as long on either chain. */
final class KupoCases {
    private KupoCases() {}

    static Stream<Case> on(BusyChain chain) {
        long lately = chain.below(2).slot();
        String token = "policy_id=" + TOKEN.policy().hex();
        Stream<String> matches = Stream.of(
                        "?created_after=" + lately,
                        "?spent_after=" + lately,
                        "/" + WALLET + "?created_after=" + lately,
                        "/" + WALLET + "?unspent&created_after=" + lately,
                        "/" + WALLET + "?spent_after=" + lately,
                        "/" + WALLET + "?spent_before="
                                + chain.blocks
                                        .get((int) chain.busyEpoch + 2)
                                        .header()
                                        .slot(),
                        "/" + WALLET + "?policy_id=" + RARE_TOKEN.policy().hex(),
                        "/" + ORACLE_ADDRESS + "?unspent&resolve_hashes",
                        "/" + LIBRARY + "?",
                        "/" + MARKET_ADDRESS + "?spent",
                        "/" + MARKET_ADDRESS + "?unspent&" + token,
                        "/" + MARKET.hashHex() + "/*?unspent&" + token,
                        "/" + MARKET_ADDRESS + "?" + token,
                        "/" + MARKET_ADDRESS + "?" + token + "&asset_name=" + TOKEN.nameHex(),
                        "/" + MARKET.hashHex() + "/*?" + token,
                        "/*/" + STAKER.hashHex() + "?unspent&policy_id="
                                + RARE_TOKEN.policy().hex(),
                        "/*/" + MARKET.hashHex() + "?",
                        "/" + MARKET.hashHex() + "/" + STAKER.hashHex() + "?unspent",
                        "/" + HANDLE.policy().hex() + ".*?unspent",
                        "/" + HANDLE.policy().hex() + ".*?spent_after=" + lately,
                        "/*@" + chain.sample.hash() + "?")
                .flatMap(query -> Stream.of("/matches" + query, "/matches" + query + "&order=oldest_first"));
        Stream<String> single = Stream.of(
                "/datums/" + DATUM.hash(),
                "/scripts/" + ORACLE.hashHex(),
                "/checkpoints",
                "/checkpoints/" + chain.middle.slot(),
                "/metadata/" + chain.middle.slot(),
                "/patterns",
                "/patterns/" + WALLET,
                "/metrics");
        return Stream.concat(
                Stream.concat(matches, single).map(path -> Case.get("/kupo" + path)),
                Stream.of(
                        Case.get("/kupo/health").answering(503),
                        Case.get("/kupo/matches/" + COLLECTOR + "?" + token).orNothing(),
                        Case.get("/kupo/matches/" + COLLECTOR.payment().hashHex() + "/*?" + token)
                                .orNothing(),
                        Case.get("/kupo/matches/*/" + COLLECTOR.stake().hashHex() + "?" + token)
                                .orNothing()));
    }
}
