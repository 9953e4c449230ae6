package dev.kedge.api.carp;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.items.Doc;
import dev.kedge.api.items.TxLocation;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.contract.ProjectedNftEvent;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.query.access.Scope;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.contracts.ProjectedNftSearch;
import dev.kedge.store.history.History;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.read.PageBytes;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.Touch;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code /projected-nft/range}, for the contract with this script. */
record ProjectedNfts(Credential script) {
    /** Its owner, asset and previous output, as the chain writes them. */
    private static final int BYTES_OF_AN_EVENT = 120;

    record ProjectedNftRequest(
            @Doc("An owner's key hash in hex; empty for what a token owns.") @Nullable
            String address,

            Hash untilBlock,
            Window.@Nullable After after,
            Window.@Nullable SlotLimits slotLimits,
            @Nullable Long limit)
            implements Window.Request {}

    record ProjectedNftSteps(
            String block,
            String txId,
            @Doc("Claims first, and then the outputs.") List<ProjectedNftStep> payload) {}

    record ProjectedNftStep(
            long actionSlot,
            @Doc("A key hash; empty where a token owns it.") String ownerAddress,
            @Doc("Null for a claim.") @Nullable Integer actionOutputIndex,
            @Doc("Empty for a first lock.") String previousTxHash,
            @Nullable Integer previousTxOutputIndex,
            String policyId,
            String assetName,
            String amount,
            @Doc("Lock, Unlocking or Claim.") String status,
            @Doc("Empty for a claim.") String plutusDatum,

            @Doc("When what is unlocking can be claimed, in Unix milliseconds.") @Nullable
            String forHowLong) {}

    List<ProjectedNftSteps> answer(Snapshot snapshot, ProjectedNftRequest request) {

        snapshot.coverage().require(List.of(script));

        VisibleRows shown = new VisibleRows(snapshot);
        Owners contract = new Owners(Set.of(script), Owners.Part.PAYMENT);
        String owner = request.address();
        RowSource<Touch> transactions = owner == null
                ? History.having(snapshot, contract.relations(snapshot), Owners.MOVED)
                : ProjectedNftSearch.of(snapshot, script, owner.toLowerCase(Locale.ROOT));
        RowSource<Keyed<ProjectedNftEvent>> events = shown.parts(
                        transactions, contract, loaded -> ProjectedNftEvent.in(loaded.tx(), loaded.consumed(), script))
                .filter(row -> owner == null || owner.equalsIgnoreCase(ownerOf(row.value())))
                .filter(row -> !hasHiddenOwner(row.value(), snapshot.scope()));
        List<List<Keyed<ProjectedNftEvent>>> found = Window.page(
                snapshot,
                request,
                shown.naming(events, row -> List.of(row.value().asset())));
        return Window.render(snapshot, PageBytes.first(found, ProjectedNfts::bytesOf), ProjectedNfts::steps);
    }

    /** The owner is named in the datum, so the transaction need not be in its history. */
    private static boolean hasHiddenOwner(ProjectedNftEvent event, Scope scope) {
        Credential owner = event.owner();
        return owner != null && scope.conceals(owner);
    }

    /** Each of an output's assets repeats its datum. */
    private static int bytesOf(List<Keyed<ProjectedNftEvent>> events) {
        return events.stream()
                .map(row -> row.value().output())
                .mapToInt(output -> BYTES_OF_AN_EVENT
                        + (output == null ? 0 : requireNonNull(output.datum()).length()))
                .sum();
    }

    private static ProjectedNftSteps steps(TxLocation place, List<Keyed<ProjectedNftEvent>> events) {
        Map<Integer, String> datumsByOutput = new HashMap<>();
        return new ProjectedNftSteps(
                place.block().hash(),
                place.tx(),
                events.stream().map(row -> step(row, datumsByOutput)).toList());
    }

    private static ProjectedNftStep step(Keyed<ProjectedNftEvent> row, Map<Integer, String> datumsByOutput) {
        ProjectedNftEvent event = row.value();
        Output output = event.output();
        OutputRef previous = event.previous();
        return new ProjectedNftStep(
                row.key().slot(),
                ownerOf(event),
                output == null ? null : output.index(),
                previous == null ? "" : previous.tx().hex(),
                previous == null ? null : previous.index(),
                event.asset().policy().hex(),
                event.asset().nameHex(),
                event.quantity().toString(),
                switch (event.status()) {
                    case LOCK -> "Lock";
                    case UNLOCKING -> "Unlocking";
                    case CLAIM -> "Claim";
                },
                output == null
                        ? ""
                        : datumsByOutput.computeIfAbsent(
                                output.index(),
                                index -> requireNonNull(output.datum()).hex()),
                Objects.toString(event.deadline(), null));
    }

    private static String ownerOf(ProjectedNftEvent event) {
        Credential owner = event.owner();
        return owner == null ? "" : owner.hashHex();
    }
}
