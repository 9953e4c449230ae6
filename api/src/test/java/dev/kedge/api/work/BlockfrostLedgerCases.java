package dev.kedge.api.work;

import java.util.stream.Stream;

/** The requests to Blockfrost's API that need a ledger. */
final class BlockfrostLedgerCases {
    private BlockfrostLedgerCases() {}

    static Stream<Case> on(BusyLedger ledger) {
        String busy = BusyLedger.id(BusyLedger.BUSY_POOL);
        String rare = BusyLedger.id(BusyLedger.RARE_POOL);
        String epoch = "/epochs/" + ledger.middleEpoch;
        Stream<Case> full = Stream.of(
                        epoch + "/stakes",
                        epoch + "/stakes/" + busy,
                        epoch + "/blocks/" + busy,
                        "/pools",
                        "/pools/extended",
                        "/pools/retired",
                        "/pools/" + busy + "/history",
                        "/pools/" + busy + "/delegators",
                        "/pools/" + busy + "/blocks",
                        "/pools/" + busy + "/updates",
                        BlockfrostCases.account(BusyLedger.SAVER) + "/history",
                        BlockfrostCases.account(BusyLedger.SAVER) + "/rewards",
                        BlockfrostCases.account(BusyLedger.POOL_OWNER) + "/rewards",
                        BlockfrostCases.account(BusyLedger.RESTLESS_STAKER) + "/registrations")
                .flatMap(list ->
                        Stream.concat(BlockfrostCases.inBothOrders(list), Stream.of(BlockfrostCases.secondPage(list))));
        Stream<Case> few = Stream.of(
                        epoch + "/stakes/" + rare,
                        epoch + "/blocks/" + rare,
                        "/pools/retiring",
                        "/pools/" + rare + "/history",
                        "/pools/" + rare + "/blocks",
                        BlockfrostCases.account(BusyLedger.VISITOR) + "/history",
                        BlockfrostCases.account(BusyLedger.VISITOR) + "/rewards")
                .flatMap(BlockfrostCases::inBothOrders);
        int lastFullPage = ledger.chain.state().snapshot(ledger.lastEpoch).size() / Case.PAGE;
        Stream<Case> single = Stream.of(
                        "/network",
                        epoch,
                        epoch + "/parameters",
                        "/epochs/" + ledger.lastEpoch + "/stakes?count=" + Case.PAGE + "&page=" + lastFullPage,
                        "/pools/" + rare,
                        "/pools/" + busy + "/metadata",
                        "/pools/" + busy + "/relays",
                        BlockfrostCases.account(BusyLedger.SAVER),
                        BlockfrostCases.account(BusyLedger.RESTLESS_STAKER))
                .map(path -> Case.get(BlockfrostCases.BASE + path));
        return Stream.of(full, few, single).flatMap(cases -> cases);
    }
}
