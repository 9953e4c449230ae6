package dev.kedge.api.v1;

import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.VoteView;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Voter;
import dev.kedge.query.list.FilteredList;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.governance.VoteRow;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Votes that took effect, also those that a later vote replaced. */
final class VoteList extends ListDefinition<Snapshot, VoteView> {
    private static final Param<Credential> ANY_ROLE = Filters.credentials("voter", "");
    private static final Param<Voter> VOTERS = new Param<>(
            "voter",
            "A DRep (drep1…), a pool (pool1…) or a committee member (cc_hot1…). A hash or a credential's CBOR in hex matches in every role.",
            ANY_ROLE.schema(),
            true,
            VoteList::voters);

    VoteList() {
        super(
                "votes",
                "Votes on governance actions",
                VoteView.class,
                List.of(VOTERS, Filters.ACTIONS),
                List.of(),
                List.of("chain"));
    }

    @Override
    public boolean needsWholeChain(Query query) {
        return false;
    }

    @Override
    public void requireCovered(Query query, Snapshot snapshot) {
        snapshot.coverage()
                .requireOneOf(List.of(
                        query.all(VOTERS).stream().map(Voter::credential).toList()));
    }

    @Override
    public FilteredList<?, VoteView> open(Query query, Snapshot snapshot, BlockRef until) {
        List<ActionId> actions = query.all(Filters.ACTIONS);
        RowSource<VoteRow> source;
        if (query.has(VOTERS)) {
            source = VoteRow.of(snapshot, query.all(VOTERS));
        } else {
            source = actions.isEmpty() ? VoteRow.all(snapshot) : VoteRow.on(snapshot, actions);
        }
        return new FilteredList<>(
                source.filter(
                        row -> actions.isEmpty() || actions.contains(row.vote().proposal())),
                !actions.isEmpty(),
                ListVisibility.VOTES.in(snapshot),
                Map.of(),
                rows -> VoteView.of(snapshot, rows));
    }

    // A credential's CBOR reads as a committee member's in the voter's own encoding, so it must not be taken for that.
    private static List<Voter> voters(String text, Param.Chain chain) {
        Optional<Voter> inRole = Voter.parse(text)
                .filter(voter ->
                        voter.kind() > 1 || CredentialSpelling.parse(text).isPresent());
        return inRole.map(List::of)
                .orElseGet(() -> ANY_ROLE.parser().apply(text, chain).stream()
                        .flatMap(credential -> (credential.isScript() ? Stream.of(1, 3) : Stream.of(0, 2, 4))
                                .map(kind -> new Voter(kind, credential)))
                        .toList());
    }
}
