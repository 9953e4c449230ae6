package dev.kedge.api.carp;

import dev.kedge.api.items.Doc;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Voter;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.governance.VoteRow;
import dev.kedge.store.read.Snapshot;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** {@code /governance/credential/votes} and {@code /governance/credential/votesByGovId}. */
final class Votes {

    private static final int VOTES_AT_ONCE = 1_000;

    record VotesRequest(
            @Doc("A voter's CBOR in hex.") String credential,
            Hash untilBlock,
            @Doc("Here it selects older transactions.") Window.@Nullable After after,
            @Nullable Long limit) {}

    record VotesCast(List<VoteCast> votes, String txId, String block) {}

    record VoteCast(String govActionId, String vote) {}

    record ActionVotesRequest(
            @Doc("A voter's CBOR in hex.") String credential, List<String> actionIds, Hash untilBlock) {}

    record ActionVote(String actionId, String txId, String payload) {}

    private Votes() {}

    static List<VotesCast> newestFirst(Snapshot snapshot, VotesRequest request) {
        int limit = Window.transactions(request.limit());
        RowSource<VoteRow> votes =
                votesOf(snapshot, request.credential(), voter -> VoteRow.of(snapshot, List.of(voter)));
        Range range = Window.of(snapshot, request.untilBlock(), request.after(), Direction.DESCENDING);
        return Window.render(
                snapshot,
                new VisibleRows(snapshot).byTransaction(votes, range, Direction.DESCENDING, limit),
                (place, rows) -> new VotesCast(
                        rows.stream()
                                .sorted(Comparator.comparing(VoteRow::key))
                                .map(row -> new VoteCast(
                                        row.vote().action().hex(),
                                        row.vote().procedure().hex()))
                                .toList(),
                        place.tx(),
                        place.block().hash()));
    }

    static List<ActionVote> onActions(Snapshot snapshot, ActionVotesRequest request) {
        // As with Carp, hex that is no action's id is merely not found.
        if (request.actionIds().stream()
                .anyMatch(text ->
                        ActionId.parse(text).isEmpty() && Typed.hex(text).isEmpty())) {
            throw CarpError.data("actionIds", "must hold action ids: their CBOR in hex, gov_action1…, or TX#INDEX");
        }
        Set<ActionId> actions = request.actionIds().stream()
                .flatMap(text -> ActionId.parse(text).stream())
                .collect(Collectors.toSet());
        RowSource<VoteRow> votes =
                votesOf(snapshot, request.credential(), voter -> VoteRow.of(snapshot, voter, actions));
        CarpError.Limit.ACTIONS.check(request.actionIds().size());
        List<List<VoteRow>> found = new ArrayList<>();
        new VisibleRows(snapshot)
                .forEach(
                        votes,
                        Window.of(snapshot, request.untilBlock(), null, Direction.ASCENDING),
                        VOTES_AT_ONCE,
                        rows -> rows.forEach(row -> found.add(List.of(row))));
        return Window.render(
                snapshot,
                found,
                (place, rows) -> new ActionVote(
                        rows.get(0).vote().action().hex(),
                        place.tx(),
                        rows.get(0).vote().procedure().hex()));
    }

    private static RowSource<VoteRow> votesOf(
            Snapshot snapshot, String credential, Function<Voter, RowSource<VoteRow>> source) {
        Voter voter = Voter.parse(credential)
                .orElseThrow(
                        () -> CarpError.data(
                                "credential",
                                "must be a voter's CBOR in hex (82, a kind from 00 to 04, 581c and a hash), drep1…, cc_hot1… or pool1…"));
        snapshot.coverage().require(List.of(voter.credential()));
        return new VisibleRows(snapshot).naming(source.apply(voter), row -> List.of(voter.credential()));
    }
}
