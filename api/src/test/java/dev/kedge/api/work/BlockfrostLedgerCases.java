package dev.kedge.api.work;

import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.tx.ActionId;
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
        return Stream.of(full, few, single, ofGovernance(ledger)).flatMap(cases -> cases);
    }

    private static Stream<Case> ofGovernance(BusyLedger ledger) {
        String dreps = "/governance/dreps";
        String busy = dreps + "/" + BusyLedger.drepId(BusyLedger.BUSY_DREP);
        String rare = dreps + "/" + BusyLedger.drepId(BusyLedger.RARE_DREP);
        String committee = "/governance/committee";
        Stream<Case> full = Stream.concat(
                        Stream.of(
                                dreps,
                                dreps + "?retired=true",
                                dreps + "?order_by=amount",
                                busy + "/delegators",
                                busy + "/updates",
                                busy + "/votes",
                                "/governance/proposals",
                                committee + "/votes",
                                committee + "/"
                                        + CredentialSpelling.spell(
                                                BusyLedger.COMMITTEE_MEMBER, CredentialSpelling.Role.COMMITTEE_HOT)
                                        + "/votes",
                                committee + "/"
                                        + CredentialSpelling.spell(
                                                BusyLedger.COMMITTEE_COLD_KEY, CredentialSpelling.Role.COMMITTEE_COLD)
                                        + "/votes",
                                "/pools/" + BusyLedger.id(BusyLedger.BUSY_POOL) + "/votes"),
                        underBothIds(ledger.notices.get((int) ledger.lastEpoch), "/votes"))
                .flatMap(list ->
                        Stream.concat(BlockfrostCases.inBothOrders(list), Stream.of(BlockfrostCases.secondPage(list))));
        Stream<Case> few = Stream.of(
                        Stream.of(
                                rare + "/updates",
                                dreps + "/drep_always_abstain/delegators",
                                "/pools/" + BusyLedger.id(BusyLedger.RARE_POOL) + "/votes"),
                        underBothIds(ledger.notices.get((int) ledger.middleEpoch), "/votes"),
                        underBothIds(ledger.rareProposals.get(0), "/withdrawals"))
                .flatMap(lists -> lists)
                .flatMap(BlockfrostCases::inBothOrders);
        Stream<Case> single = Stream.concat(
                        Stream.of(committee, busy, busy + "/metadata", rare, dreps + "/drep_always_abstain"),
                        Stream.of("", "/metadata", "/parameters")
                                .flatMap(part -> underBothIds(ledger.rareProposals.get(1), part)))
                .map(path -> Case.get(BlockfrostCases.BASE + path));
        Case derived = Case.get(BlockfrostCases.BASE + "/utils/addresses/xpub/" + "00".repeat(64) + "/0/0");
        return Stream.of(full, few, single, Stream.of(derived)).flatMap(cases -> cases);
    }

    private static Stream<String> underBothIds(ActionId action, String part) {
        return Stream.of(action.bech32(), action.tx() + "/" + action.index())
                .map(id -> "/governance/proposals/" + id + part);
    }
}
