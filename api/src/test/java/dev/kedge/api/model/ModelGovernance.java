package dev.kedge.api.model;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.items.Json;
import dev.kedge.api.items.ProposalView;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Anchor;
import dev.kedge.ledger.governance.Electorate;
import dev.kedge.ledger.model.Ballot;
import dev.kedge.ledger.model.ChainPlace;
import dev.kedge.ledger.model.Drep;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.model.Listed;
import dev.kedge.ledger.model.Tally;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.model.VotingStake;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.query.access.Scope;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import org.apache.commons.io.function.Uncheck;

/**
 * The DReps and proposals after one block, from the generator's ledger in memory. As {@link ModelLedger} does, it trusts the rules, and
 * it takes a proposal's own fields from the view that transactions have.
 */
final class ModelGovernance {
    final List<Row> dreps;
    final List<Row> proposals;

    private final List<ModelBlock> chain;

    /** The state must be that after the block. */
    ModelGovernance(ModelBlock block, LedgerState state) {
        chain = block.chain();
        Electorate electorate = Electorate.of(state);

        dreps = inChainOrder(state.book(Book.DREPS), (id, drep) -> drep(id, drep, state, electorate.stake()));
        proposals = inChainOrder(
                state.book(Book.PROPOSALS),
                (id, proposal) -> proposal(
                        id,
                        proposal,
                        proposal.status() == TrackedProposal.Status.OPEN
                                ? electorate.tally(proposal.action(), Ballot.on(id, state.book(Book.VOTES)))
                                : proposal.tally()));
    }

    private Row drep(Credential id, Drep drep, LedgerState state, VotingStake stake) {
        long extended = drep.expiry() + state.get(Figure.DORMANT_EPOCHS);
        boolean active = state.epoch() <= extended;
        long power = drep.registered() ? stake.dreps().getOrDefault(DrepChoice.of(id), 0L) : 0;
        ObjectNode item = JsonNodeFactory.instance
                .objectNode()
                .put("drep", Ids.drep(id))
                .put("credential", Items.cbor(id))
                .put("status", !drep.registered() ? "retired" : active ? "active" : "inactive")
                .put("votingPower", Long.toString(power))
                .put("deposit", Long.toString(drep.deposit()))
                .put("expiresAfter", drep.registered() ? epoch(active ? extended : drep.expiry()) : null);
        Anchor anchor = drep.anchor();
        item.set(
                "anchor",
                anchor == null
                        ? null
                        : item.objectNode()
                                .put("url", anchor.url())
                                .put("hash", anchor.hash().hex()));
        Row row = at(ListKind.DREPS, drep.firstSeen(), item);
        item.putObject("firstSeen")
                .put("tx", row.tx() == null ? null : row.tx().declared.hash().hex())
                .set("block", Items.reference(row.block()));
        return row;
    }

    private Row proposal(ActionId id, TrackedProposal proposal, Tally tally) {
        byte[] own = Json.bytes(ProposalView.of(id, proposal.proposal(), Scope.EVERYTHING));
        boolean judged = proposal.ratifiedIn() != null || proposal.expiredIn() != null;
        ObjectNode item = ((ObjectNode) Uncheck.get(() -> new ObjectMapper().readTree(own)))
                .put("status", proposal.status().name().toLowerCase(Locale.ROOT))
                .put("proposedEpoch", epoch(proposal.proposedIn()))
                .put("expiresAfter", epoch(proposal.expiresAfter()))
                .put("ratifiedEpoch", epoch(proposal.ratifiedIn()))
                .put("enactedEpoch", proposal.ratifiedIn() == null ? null : epoch(proposal.removedIn()))
                .put("expiredEpoch", epoch(proposal.expiredIn()))
                .put("droppedEpoch", judged ? null : epoch(proposal.removedIn()));
        Map.of("committee", tally.committee(), "dreps", tally.dreps(), "pools", tally.pools())
                .forEach((body, count) -> item.withObjectProperty("tally")
                        .putObject(body)
                        .put("yes", Long.toString(count.yes()))
                        .put("no", Long.toString(count.no()))
                        .put("abstain", Long.toString(count.abstain()))
                        .put("threshold", Objects.toString(count.threshold(), null))
                        .put("hasSay", count.hasSay())
                        .put("accepts", count.accepts()));
        Row row = at(ListKind.PROPOSALS, proposal.firstSeen(), item);
        item.setAll(Items.place(row.tx()));
        return row;
    }

    private Row at(ListKind list, ChainPlace place, ObjectNode item) {
        ModelBlock block = chain.stream()
                .filter(one -> one.slot == place.slot())
                .findFirst()
                .orElseThrow();
        return new Row(
                list, block, block.isGenesis() ? null : block.transactions.get(Position.index(place.position())), item);
    }

    private static <K, V extends Listed> List<Row> inChainOrder(Map<K, V> book, BiFunction<K, V, Row> row) {
        return book.entrySet().stream()
                .sorted(Comparator.comparing(entry -> entry.getValue().firstSeen()))
                .map(entry -> row.apply(entry.getKey(), entry.getValue()))
                .toList();
    }

    private static Integer epoch(Long epoch) {
        return epoch == null ? null : Math.toIntExact(epoch);
    }
}
