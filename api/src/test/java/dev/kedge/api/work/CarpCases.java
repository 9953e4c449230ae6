package dev.kedge.api.work;

import static dev.kedge.api.work.BusyChain.ACTION;
import static dev.kedge.api.work.BusyChain.BUSY_POOL;
import static dev.kedge.api.work.BusyChain.COMMITTEE_MEMBER;
import static dev.kedge.api.work.BusyChain.DREP;
import static dev.kedge.api.work.BusyChain.PLAYER;
import static dev.kedge.api.work.BusyChain.POOL;
import static dev.kedge.api.work.BusyChain.RARE_TOKEN;
import static dev.kedge.api.work.BusyChain.RESTLESS;
import static dev.kedge.api.work.BusyChain.ROUNDS_TO_A_SCALE;
import static dev.kedge.api.work.BusyChain.SAVER;
import static dev.kedge.api.work.BusyChain.SELDOM_TRADED;
import static dev.kedge.api.work.BusyChain.STAKER;
import static dev.kedge.api.work.BusyChain.TOKEN;
import static dev.kedge.api.work.BusyChain.TRADED;
import static dev.kedge.api.work.BusyChain.WALLET;
import static dev.kedge.api.work.BusyChain.drepAsVoter;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.Relation;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The requests to Carp's API. */
final class CarpCases {
    private final BusyChain chain;

    private CarpCases(BusyChain chain) {
        this.chain = chain;
    }

    static Stream<Case> on(BusyChain chain) {
        CarpCases cases = new CarpCases(chain);
        return Stream.of(cases.ofOwners(), cases.ofAssets(), cases.ofStakersAndVoters(), cases.ofContracts())
                .flatMap(some -> some);
    }

    private Stream<Case> ofOwners() {
        return Stream.of(
                        pages(
                                "/transaction/history",
                                Map.of(
                                        "addresses",
                                        List.of(WALLET.toString(), STAKER.toString()),
                                        "withInputContext",
                                        true)),
                        Stream.of(
                                page(
                                        "/transaction/history",
                                        Map.of(
                                                "addresses",
                                                List.of(SAVER.toString()),
                                                "relationFilter",
                                                Relation.WITHDRAWAL.bit())),
                                page("/transaction/history", Map.of("addresses", List.of(COMMITTEE_MEMBER.toString()))),
                                untilTip(
                                        "/address/used",
                                        Map.of("addresses", List.of(WALLET.toString(), COMMITTEE_MEMBER.toString()))),
                                untilTip("/credential/address", Map.of("credentials", List.of(STAKER.toString()))),
                                Case.post("/block/latest", Map.of("offset", ROUNDS_TO_A_SCALE)),
                                Case.post(
                                        "/transaction/output",
                                        Map.of(
                                                "utxoPointers",
                                                List.of(Map.of(
                                                        "txHash",
                                                        chain.sample.hash().hex(),
                                                        "index",
                                                        1))))))
                .flatMap(some -> some);
    }

    private Stream<Case> ofAssets() {
        return Stream.of(
                        pages(
                                "/asset/utxos",
                                Map.of("policyIds", List.of(TOKEN.policy().hex()))),
                        pages(
                                "/asset/mint-burn-history",
                                Map.of("policyIds", List.of(TOKEN.policy().hex()))),
                        Stream.of(
                                page(
                                        "/asset/utxos",
                                        Map.of(
                                                "fingerprints",
                                                List.of(RARE_TOKEN.fingerprint().toString()))),
                                Case.post(
                                        "/metadata/nft",
                                        Map.of("assets", Map.of(TOKEN.policy().hex(), List.of(TOKEN.nameHex()))))))
                .flatMap(some -> some);
    }

    private Stream<Case> ofStakersAndVoters() {
        return Stream.of(
                        Stream.of("/delegation/address", "/delegation/drep/address")
                                .flatMap(path -> Stream.of(STAKER, RESTLESS)
                                        .map(staker -> Case.post(
                                                path,
                                                Map.of(
                                                        "address",
                                                        Address.reward(staker, 0)
                                                                .toString(),
                                                        "until",
                                                        Map.of(
                                                                "absoluteSlot",
                                                                chain.below(1).slot()))))),
                        pages("/delegation/pool", Map.of("pools", List.of(BUSY_POOL.hashHex()))),
                        pages("/governance/credential/votes", Map.of("credential", drepAsVoter(DREP))),
                        Stream.of(
                                page("/delegation/pool", Map.of("pools", List.of(POOL.hashHex()))),
                                untilTip(
                                        "/governance/credential/votesByGovId",
                                        Map.of(
                                                "credential",
                                                drepAsVoter(DREP),
                                                "actionIds",
                                                List.of(ACTION.toString())))))
                .flatMap(some -> some);
    }

    private Stream<Case> ofContracts() {
        return Stream.of(
                        Stream.of("/dex/mean-price", "/dex/swap", "/dex/swap-price")
                                .flatMap(path -> Stream.concat(
                                        pages(path, onSundaeSwap(TRADED)),
                                        Stream.of(page(path, onSundaeSwap(SELDOM_TRADED))))),
                        pages("/projected-nft/range", Map.of()),
                        Stream.of(
                                page("/projected-nft/range", Map.of("address", PLAYER.hashHex())),
                                page("/dex/swap", onSundaeSwap(TOKEN)).orNothing(),
                                Case.post(
                                                "/dex/last-price",
                                                Map.of("assetPairs", List.of(withAda(TRADED)), "type", "buy"))
                                        .orNothing()))
                .flatMap(some -> some);
    }

    /** The first page, and one that goes on from the middle of the chain. */
    private Stream<Case> pages(String path, Map<String, ?> body) {
        return Stream.of(
                page(path, body),
                page(
                        path,
                        with(
                                body,
                                "after",
                                Map.of(
                                        "block",
                                        chain.middle.hash().hex(),
                                        "tx",
                                        chain.sample.hash().hex()))));
    }

    private Case page(String path, Map<String, ?> body) {
        return untilTip(path, with(body, "limit", Case.PAGE));
    }

    private Case untilTip(String path, Map<String, ?> body) {
        return Case.post(path, with(body, "untilBlock", chain.tip().hash().hex()));
    }

    private static Map<String, ?> onSundaeSwap(AssetId token) {
        return Map.of("dexes", List.of("SundaeSwap"), "assetPairs", List.of(withAda(token)));
    }

    private static Map<String, ?> withAda(AssetId token) {
        return with(
                Map.of("asset2", Map.of("policyId", token.policy().hex(), "assetName", token.nameHex())),
                "asset1",
                null);
    }

    private static Map<String, ?> with(Map<String, ?> body, String name, Object value) {
        Map<String, Object> more = new TreeMap<>(body);
        more.put(name, value);
        return more;
    }
}
