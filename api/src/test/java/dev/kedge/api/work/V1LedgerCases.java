package dev.kedge.api.work;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The requests to v1 that need a ledger, or blocks by several pools. */
final class V1LedgerCases {
    static final List<String> LISTS = List.of("epochs", "pools", "stakes", "rewards", "dreps", "proposals");

    private V1LedgerCases() {}

    static Stream<Case> on(BusyLedger ledger) {
        String busyPool = BusyLedger.id(BusyLedger.BUSY_POOL);
        String rarePool = BusyLedger.id(BusyLedger.RARE_POOL);
        String saver = BusyLedger.stakeAddress(BusyLedger.SAVER);
        String owner = BusyLedger.stakeAddress(BusyLedger.POOL_OWNER);
        String visitor = BusyLedger.stakeAddress(BusyLedger.VISITOR);
        String busyDrep = BusyLedger.drepId(BusyLedger.BUSY_DREP);
        String ended = ledger.rareProposals.get(0).bech32();
        String open = ledger.notices.get((int) ledger.lastEpoch).bech32();
        String epoch = "epoch=" + ledger.middleEpoch;
        String earlier = "until=" + ledger.middle.hash();
        Stream<Case> full = Stream.of(
                        "blocks?producer=" + busyPool,
                        "blocks?" + epoch,
                        "blocks?" + epoch + "&producer=" + busyPool,
                        "epochs?",
                        "epochs?" + earlier,
                        "pools?",
                        "pools?status=retired",
                        "stakes?",
                        "stakes?" + earlier,
                        "stakes?" + epoch,
                        "stakes?account=" + saver,
                        "stakes?pool=" + busyPool,
                        "stakes?" + epoch + "&pool=" + busyPool,
                        "rewards?",
                        "rewards?" + epoch,
                        "rewards?account=" + saver,
                        "rewards?account=" + owner,
                        "rewards?pool=" + busyPool,
                        "rewards?" + epoch + "&pool=" + busyPool,
                        "rewards?type=member",
                        "rewards?type=leader",
                        "rewards?type=refund",
                        "dreps?",
                        "dreps?status=retired",
                        "proposals?status=expired")
                .flatMap(list -> Stream.concat(V1Cases.inBothOrders(list), Stream.of(V1Cases.secondPage(list))));
        Stream<Case> rare = Stream.of(
                        "blocks?producer=" + rarePool,
                        "pools?pool=" + busyPool + "," + rarePool,
                        "stakes?" + epoch + "&account=" + saver,
                        "stakes?" + epoch + "&pool=" + rarePool,
                        "rewards?" + epoch + "&account=" + owner,
                        "rewards?type=leader&pool=" + rarePool,
                        "dreps?drep=" + busyDrep + "," + BusyLedger.drepId(BusyLedger.RARE_DREP),
                        "proposals?action=" + ended)
                .flatMap(V1Cases::inBothOrders);
        Stream<Case> none = V1Cases.inBothOrders("rewards?type=treasury").map(Case::orNothing);
        Stream<Case> single = Stream.of(
                        "/v1/epochs/latest",
                        "/v1/epochs/" + ledger.middleEpoch,
                        "/v1/epochs/latest?" + earlier,
                        "/v1/pools/" + busyPool,
                        "/v1/pools/" + rarePool,
                        "/v1/dreps/" + busyDrep,
                        "/v1/dreps/abstain",
                        "/v1/proposals/" + ended,
                        "/v1/proposals/" + open,
                        "/v1/proposals?limit=" + Case.PAGE,
                        "/v1/pools?status=active&sort=-activeStake&limit=" + Case.PAGE,
                        "/v1/dreps?status=active&sort=-votingPower&limit=" + Case.PAGE,
                        "/v1/committee",
                        "/v1/committee?" + earlier,
                        "/v1/accounts/" + saver,
                        "/v1/accounts/" + visitor)
                .map(Case::get);
        Stream<Case> posted =
                LISTS.stream().map(list -> Case.post("/v1/" + list + "/query", Map.of("limit", Case.PAGE)));
        Stream<Case> sorted = Stream.of("", "&" + earlier)
                .flatMap(filters -> Stream.concat(
                        SortCases.pagesBy("pools", "activeStake", filters),
                        SortCases.pagesBy("dreps", "votingPower", filters)));
        Stream<Case> growing = Stream.of(Case.get("/v1/pools?status=active&sort=activeStake&limit=" + Case.PAGE)
                .growingUntil("the pools that have no stake are stored by status"));
        return Stream.of(full, rare, none, single, posted, sorted, growing).flatMap(cases -> cases);
    }
}
