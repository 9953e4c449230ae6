package dev.kedge.api.v1;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.BlockReference;
import dev.kedge.api.items.CertificateView;
import dev.kedge.api.items.DatumView;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.OutputView;
import dev.kedge.api.items.ParametersJson;
import dev.kedge.api.items.ProposalView;
import dev.kedge.api.items.Quantity;
import dev.kedge.api.items.RedeemerView;
import dev.kedge.api.items.ScriptView;
import dev.kedge.api.items.Spellings;
import dev.kedge.api.items.Spent;
import dev.kedge.api.items.TransactionItem;
import dev.kedge.api.items.TxLocation;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.api.items.VoteView;
import dev.kedge.api.items.WithdrawalView;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.RareFields;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.access.Scope;
import dev.kedge.query.anchor.Anchors;
import dev.kedge.query.params.PagingParams;
import dev.kedge.query.params.Param;
import dev.kedge.query.params.Query;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.outputs.Spenders;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.TxBytes;
import dev.kedge.store.transactions.TxRow;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One transaction, decoded in full. */
final class TransactionRoute {
    private static final Param<Hash> HASH = Filters.transaction("hash", "The transaction's hash.");

    @Doc(
            "A transaction in full. Inputs, outputs, mint, deposit and donation are what took effect; the rest is as declared, even if it failed.")
    record TransactionDetail(
            @JsonUnwrapped TransactionItem item,

            @Doc("How many blocks follow its own, up to `until`.")
            long confirmations,

            @Doc(
                    "The deposits that it paid, less those that it took back. Null if that follows from outputs that the index lacks.")
            @Nullable
            @Quantity
            String deposit,

            @Doc("To the treasury.") @Quantity String donation,
            @Nullable BigInteger validFrom,

            @Doc("From policy and name in hex to a signed quantity.")
            Map<String, @Quantity String> mint,

            List<TransactionItem.Input> referenceInputs,

            @Doc("The collateral of a valid transaction, or the inputs of a failed one.")
            List<TransactionItem.Input> unusedInputs,

            @Doc("The collateral return of a valid transaction, or the outputs of a failed one.")
            List<TransactionItem.Created> unusedOutputs,

            List<CertificateView> certificates,
            List<WithdrawalView> withdrawals,
            List<VoteView> votes,
            List<ProposalView> proposals,
            List<RedeemerView> redeemers,

            @Doc("Those among its witnesses, and those inline in its outputs.")
            List<DatumView> datums,

            @Doc("Those among its witnesses, in its outputs and in its auxiliary data.")
            List<ScriptView> scripts,

            @Doc("Credential CBOR in hex. In Dijkstra these are its guards, which can be scripts.")
            List<String> requiredSigners,

            @Doc("The keys and scripts in its witness set, as credential CBOR in hex.")
            List<String> witnesses,

            @JsonUnwrapped Declarations declarations,
            BlockReference until) {}

    /** The fields of its body that few transactions have, or few readers need. */
    record Declarations(
            @Doc("What it forfeits if its scripts fail, where it says so.") @Nullable @Quantity
            String totalCollateral,

            @Doc("What it asserts that the treasury holds.") @Nullable @Quantity
            String treasuryValue,

            @Doc("1 for mainnet and 0 for a test network, where it says so.") @Nullable
            Integer networkId,

            @Nullable String auxiliaryDataHash,
            @Nullable String scriptDataHash,
            @Nullable ParameterUpdate update) {}

    @Doc("How the genesis keys proposed new parameters, before Conway.")
    record ParameterUpdate(
            @Doc("At whose end they take effect.") BigInteger epoch,

            @Doc("From the hash of a genesis key to the values that it proposes, by name.")
            Map<String, JsonNode> proposed) {}

    private TransactionRoute() {}

    static Route of(SingleRoutes route) {
        return route.get(
                "/v1/transactions/{hash}",
                "A transaction, decoded in full",
                List.of(HASH, PagingParams.UNTIL, PagingParams.CONFIRMATIONS),
                TransactionDetail.class,
                TransactionRoute::transaction);
    }

    private static TransactionDetail transaction(Snapshot snapshot, Query query) {
        Hash hash = query.get(HASH).orElseThrow();
        Spenders.expect(snapshot, hash);
        BlockRef until = new Anchors(snapshot).asOf(query);
        TxRow row = new VisibleRows(snapshot)
                .transaction(hash, until)
                .orElseThrow(() -> SingleRoutes.notFound("transaction " + hash, snapshot));
        return detail(snapshot, row, until);
    }

    private static TransactionDetail detail(Snapshot snapshot, TxRow row, BlockRef until) {
        Spent.expect(snapshot, row.key().position(), until);
        LoadedTx loaded = LoadedTx.withInputs(snapshot, row);
        Transaction tx = loaded.tx();
        Scope scope = snapshot.scope();
        Map<OutputRef, Output> named = namedOutputs(snapshot, loaded);
        TransactionItem item = TransactionItem.whole(
                snapshot, row, loaded, Spent.outputsOf(snapshot, row.key().position(), until));
        TxLocation place = new TxLocation(item.hash(), item.block());
        return new TransactionDetail(
                item,
                until.height() - item.block().height(),
                Spellings.decimal(tx.deposit(loaded.consumedLovelace())),
                tx.donated().toString(),
                tx.validFrom(),
                OutputView.quantities(tx.mints(), scope),
                TransactionItem.Input.of(tx.references(), named, scope),
                TransactionItem.Input.of(tx.unusedInputs(), named, scope),
                TransactionItem.Created.of(tx.unusedOutputs(), scope),
                numbered(
                        tx.certificates(),
                        (index, certificate) -> CertificateView.of(snapshot, place, index, certificate)),
                WithdrawalView.of(tx.withdrawals()),
                tx.votes().stream().map(vote -> VoteView.of(place, vote)).toList(),
                numbered(
                        tx.rareFields().proposals(),
                        (index, proposal) -> ProposalView.of(new ActionId(tx.hash(), index), proposal, scope)),
                tx.redeemers().stream()
                        .map(redeemer -> RedeemerView.of(redeemer, tx, named, scope))
                        .toList(),
                tx.datums().entrySet().stream()
                        .map(datum -> DatumView.of(datum.getKey(), datum.getValue()))
                        .toList(),
                tx.scripts().stream()
                        .filter(script -> !scope.hidesScript(script.hash()))
                        .map(ScriptView::of)
                        .distinct()
                        .toList(),
                tx.requiredSigners().stream().map(Credential::toString).toList(),
                tx.witnesses().stream()
                        .filter(mention -> mention.relation() == Relation.WITNESS)
                        .map(mention -> mention.credential().toString())
                        .distinct()
                        .toList(),
                declarations(tx),
                BlockReference.of(snapshot, until));
    }

    private static Map<OutputRef, Output> namedOutputs(Snapshot snapshot, LoadedTx loaded) {
        Map<OutputRef, Output> named = new HashMap<>(loaded.consumed());
        named.putAll(TxBytes.resolve(
                snapshot,
                Stream.concat(loaded.tx().references().stream(), loaded.tx().unusedInputs().stream())
                        .toList(),
                // A copy, so that the rest of its transaction can be freed.
                output -> Output.decode(output.index(), Span.of(output.cbor().copy()))));
        named.values().removeIf(output -> !snapshot.coverage().keys().matches(output));
        return named;
    }

    private static Declarations declarations(Transaction tx) {
        RareFields fields = tx.rareFields();
        return new Declarations(
                Spellings.decimal(tx.totalCollateral()),
                Spellings.decimal(fields.treasuryValue()),
                fields.networkId(),
                Spellings.hex(fields.auxiliaryDataHash()),
                Spellings.hex(fields.scriptDataHash()),
                update(fields.update()));
    }

    private static @Nullable ParameterUpdate update(RareFields.@Nullable Update update) {
        if (update == null) {
            return null;
        }
        Map<String, JsonNode> proposed = new LinkedHashMap<>();
        update.parametersByGenesisKey()
                .forEach((key, parameters) -> proposed.put(key.hashHex(), ParametersJson.of(parameters)));
        return new ParameterUpdate(update.epoch(), proposed);
    }

    private static <T, V> List<V> numbered(List<T> items, BiFunction<Integer, T, V> view) {
        return IntStream.range(0, items.size())
                .mapToObj(index -> view.apply(index, items.get(index)))
                .toList();
    }
}
