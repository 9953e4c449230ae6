package dev.kedge.api.rows;

import static dev.kedge.schema.jooq.Tables.VOTE;

import dev.kedge.api.lanes.Index;
import dev.kedge.api.lanes.Merge;
import dev.kedge.api.paging.Range;
import dev.kedge.api.paging.Row;
import dev.kedge.api.paging.RowKey;
import dev.kedge.api.paging.Source;
import dev.kedge.api.store.Snapshot;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Vote;
import java.util.List;

/** A vote that took effect, even if a later one replaced it. */
public record VoteRow(RowKey key, Vote vote) implements Row {
    private static final Index BY_VOTER = Index.of(VOTE, VOTE.POSITION, VOTE.RANK, VOTE.ACTION, VOTE.PROCEDURE)
            .by(VOTE.VOTER_ID)
            .by(VOTE.VOTER_KIND);

    public static Source<VoteRow> of(Snapshot snapshot, int voterKind, Credential voter) {
        return new Merge(
                        snapshot,
                        snapshot.ids(List.of(voter)).values().stream()
                                .map(id -> BY_VOTER.lane(id, voterKind, Range.ALL))
                                .toList())
                .map(hit -> new VoteRow(
                        hit.key(),
                        new Vote(
                                voterKind,
                                voter,
                                Span.of(hit.get(0, byte[].class)),
                                Span.of(hit.get(1, byte[].class)))));
    }
}
