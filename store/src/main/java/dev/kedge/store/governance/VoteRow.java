package dev.kedge.store.governance;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Vote;
import dev.kedge.cardano.tx.Voter;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.Row;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.read.Hit;
import dev.kedge.store.read.Lane;
import dev.kedge.store.read.Merge;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.ShortKey;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.TxBytes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** A vote that took effect, even if a later one replaced it. */
public record VoteRow(RowKey key, Vote vote) implements Row {
    private static final String PAYLOAD = "action, procedure, voter_id, voter_kind";
    private static final OrderedIndex IN_ORDER = OrderedIndex.of("vote", "rank", PAYLOAD);
    private static final OrderedIndex BY_VOTER = OrderedIndex.of(Sql.of("vote"), "position + 0", "rank", PAYLOAD)
            .by("voter_id")
            .by("voter_kind");
    private static final OrderedIndex BY_VOTER_AND_ACTION =
            IN_ORDER.by("voter_id + 0").by("action_key");
    private static final OrderedIndex BY_ACTION = IN_ORDER.by("action_key");

    public static RowSource<VoteRow> all(Snapshot snapshot) {
        return fromTransactions(snapshot, List.of(IN_ORDER.lane()));
    }

    public static RowSource<VoteRow> of(Snapshot snapshot, List<Voter> voters) {
        Map<Bytes, Long> ids =
                snapshot.ids(voters.stream().map(Voter::credential).distinct().toList());
        Map<Long, Credential> byId = new HashMap<>();
        List<Lane> lanes = new ArrayList<>();
        for (Voter voter : voters) {
            Long id = ids.get(voter.credential());
            if (id != null) {
                byId.put(id, voter.credential());
                lanes.add(BY_VOTER.lane(id, voter.kind(), Range.ALL));
            }
        }
        return new Merge(snapshot, lanes).map(hit -> of(hit, requireNonNull(byId.get(hit.get(2, Long.class)))));
    }

    /** One voter's votes on these actions. */
    public static RowSource<VoteRow> of(Snapshot snapshot, Voter voter, Set<ActionId> actions) {
        List<Lane> lanes = snapshot.ids(List.of(voter.credential())).values().stream()
                .flatMap(id ->
                        actions.stream().map(action -> BY_VOTER_AND_ACTION.lane(id, ShortKey.of(action), Range.ALL)))
                .toList();
        return new Merge(snapshot, lanes)
                .map(hit -> of(hit, voter.credential()))
                .filter(row -> row.vote().voterKind() == voter.kind()
                        && actions.contains(row.vote().proposal()));
    }

    private static VoteRow of(Hit hit, Credential voter) {
        return new VoteRow(
                hit.key(),
                new Vote(
                        hit.get(3, Integer.class),
                        voter,
                        Span.of(hit.get(0, byte[].class)),
                        Span.of(hit.get(1, byte[].class))));
    }

    /** A superset of the votes on these actions, since two actions can share a {@link ShortKey}. */
    public static RowSource<VoteRow> on(Snapshot snapshot, List<ActionId> actions) {
        return fromTransactions(snapshot, lanesOn(actions));
    }

    static List<Lane> lanesOn(List<ActionId> actions) {
        return BY_ACTION.lanes(actions.stream().map(ShortKey::of).toList());
    }

    /** The copy does not keep a whole transaction in memory. */
    static VoteRow copying(RowKey key, Vote cast) {
        return new VoteRow(
                key,
                new Vote(
                        cast.voterKind(),
                        cast.voter(),
                        Span.of(cast.action().copy()),
                        Span.of(cast.procedure().copy())));
    }

    // No index leads from an id back to its credential, and the transaction has it.
    private static RowSource<VoteRow> fromTransactions(Snapshot snapshot, List<Lane> lanes) {
        return new Merge(snapshot, lanes).then(hits -> {
            Map<Long, List<Hit>> byTx = hits.stream()
                    .collect(Collectors.groupingBy(
                            hit -> hit.key().position(), LinkedHashMap::new, Collectors.toList()));
            Iterator<Transaction> transactions = TxBytes.at(snapshot, List.copyOf(byTx.keySet()));
            List<VoteRow> rows = new ArrayList<>();
            for (List<Hit> ofOne : byTx.values()) {
                List<Vote> casts = transactions.next().casts();
                for (Hit hit : ofOne) {
                    rows.add(copying(hit.key(), casts.get(hit.key().ordinal())));
                }
            }
            return rows;
        });
    }
}
