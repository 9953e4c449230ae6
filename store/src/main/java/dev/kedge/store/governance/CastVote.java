package dev.kedge.store.governance;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Vote;
import dev.kedge.cardano.tx.Voter;
import dev.kedge.ledger.model.Ballot;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.ShortKey;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.TxBytes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A vote where the ledger has it: a transaction's votes go by voter and then by proposal, however they were written.
 *
 * @param index its place among its voter's votes in that transaction
 */
public record CastVote(RowKey key, int index, VoteRow written) implements Row {
    private static final OrderedIndex OF_COMMITTEE =
            OrderedIndex.of(Sql.of("vote"), "position + 0", "rank", "").where("voter_kind < 2");

    private static final Comparator<Vote> LEDGER_ORDER = Comparator.comparing(Vote::role)
            .thenComparing(Vote::voter, Credential.LEDGER_ORDER)
            .thenComparing(Vote::proposal, Ballot.ACTION_ORDER);

    /** A DRep's retirement also takes away a vote that the same transaction casts. */
    private static final String STANDING = """
            SELECT n FROM unnest(?::bigint[], ?::int[], ?::bigint[]) WITH ORDINALITY given(voter, kind, cast_at, n)
            WHERE cast_at = (
                SELECT position FROM vote
                WHERE voter_id + 0 = voter AND action_key = ? AND position BETWEEN cast_at AND ? AND voter_kind = kind AND position(? IN action) > 0
                ORDER BY position DESC, rank DESC LIMIT 1)
            AND (kind NOT IN (2, 3) OR (
                SELECT position FROM registration WHERE credential_id = voter AND log = 1 AND retires AND position BETWEEN cast_at AND ?
                ORDER BY position, certificate LIMIT 1) IS NULL)""";

    public static RowSource<CastVote> by(Snapshot snapshot, List<Voter> voters) {
        return inTransactionsOf(snapshot, VoteRow.of(snapshot, voters), vote -> voters.contains(vote.asVoter()));
    }

    /** Those of all members of the committee, past and present. */
    public static RowSource<CastVote> byCommittee(Snapshot snapshot) {
        return inTransactionsOf(
                snapshot,
                new Merge(snapshot, List.of(OF_COMMITTEE.lane())),
                vote -> vote.role() == CredentialSpelling.Role.COMMITTEE_HOT);
    }

    public static RowSource<CastVote> on(Snapshot snapshot, ActionId action) {
        return inTransactionsOf(
                snapshot,
                new Merge(snapshot, VoteRow.lanesOn(List.of(action))),
                vote -> vote.proposal().equals(action));
    }

    /** Those of these votes on one action that are cast by the end of a slot, and neither replaced nor taken away by then. */
    public static Set<CastVote> standing(Snapshot snapshot, ActionId action, List<CastVote> votes, long slot) {
        Map<Bytes, Long> ids = snapshot.ids(
                votes.stream().map(cast -> cast.vote().voter()).distinct().toList());
        Sql query = Sql.of(
                STANDING,
                Sql.array(votes, cast -> requireNonNull(ids.get(cast.vote().voter()))),
                Sql.ints(votes, cast -> cast.vote().voterKind()),
                Sql.array(votes, cast -> cast.key.position()),
                ShortKey.of(action),
                Position.lastOf(slot),
                action.tx().bytes(),
                Position.lastOf(slot));
        return query.lookUp(snapshot.connection(), votes, row -> true).keySet();
    }

    public Vote vote() {
        return written.vote();
    }

    /** The entries only tell which transactions to read, since their order within one is that of writing. */
    private static RowSource<CastVote> inTransactionsOf(
            Snapshot snapshot, RowSource<? extends Row> entries, Predicate<Vote> wanted) {
        return (range, direction, most) -> {
            RowSource.Scan<? extends Row> scan = entries.scan(range.wholeTransactions(), direction, most);
            List<Long> positions = scan.rows().stream()
                    .map(entry -> entry.key().position())
                    .distinct()
                    .toList();
            Iterator<Transaction> transactions = TxBytes.at(snapshot, positions);
            List<CastVote> rows = new ArrayList<>();
            for (long position : positions) {
                of(position, transactions.next().casts()).stream()
                        .filter(cast -> range.contains(cast.key) && wanted.test(cast.vote()))
                        .map(CastVote::apartFromItsTransaction)
                        .forEach(rows::add);
            }
            rows.sort(direction.of(Comparator.comparing(CastVote::key)));
            RowKey stoppedAt = scan.stoppedAt();
            return rows.size() >= most
                    ? RowSource.Scan.of(rows.subList(0, most), most)
                    : new RowSource.Scan<>(rows, stoppedAt == null ? null : stoppedAt.farEndOfTx(direction));
        };
    }

    private static List<CastVote> of(long position, List<Vote> votes) {
        List<VoteRow> sorted = IntStream.range(0, votes.size())
                .mapToObj(rank -> new VoteRow(new RowKey(position, rank), votes.get(rank)))
                .sorted(Comparator.comparing(VoteRow::vote, LEDGER_ORDER))
                .toList();
        Map<Voter, Integer> counts = new HashMap<>();
        List<CastVote> casts = new ArrayList<>();
        for (VoteRow row : sorted) {
            int index = counts.merge(row.vote().asVoter(), 1, Integer::sum) - 1;
            casts.add(new CastVote(new RowKey(position, casts.size()), index, row));
        }
        return casts;
    }

    private CastVote apartFromItsTransaction() {
        return new CastVote(key, index, VoteRow.copying(written.key(), vote()));
    }
}
