package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.Spellings;
import dev.kedge.api.items.Spent;
import dev.kedge.api.items.TxLocation;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Hex;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.access.Scope;
import dev.kedge.query.coverage.Gap;
import dev.kedge.store.blocks.BlockRow;
import dev.kedge.store.holdings.Value;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.outputs.Spenders;
import dev.kedge.store.read.Visibility;
import dev.kedge.store.transactions.TxBytes;
import dev.kedge.store.transactions.TxRow;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A transaction, its inputs and outputs, and its bytes. Of a failed one, only the collateral and its return count. */
final class TransactionRoutes {

    record Summary(
            String hash,
            String block,
            long blockHeight,
            long blockTime,
            long slot,
            int index,
            List<Amount> outputAmount,
            String fees,
            String deposit,
            int size,
            @Nullable String invalidBefore,
            @Nullable String invalidHereafter,
            int utxoCount,
            int withdrawalCount,
            @JsonUnwrapped CertificateRoutes.Counts certificates,
            long assetMintOrBurnCount,
            int redeemerCount,
            boolean validContract,
            String treasuryDonation) {}

    record Input(@JsonUnwrapped Utxos.Content content, String txHash, boolean collateral, boolean reference) {}

    record Created(
            @JsonUnwrapped Utxos.Content content,
            boolean collateral,
            @Nullable String consumedByTx) {}

    record InputsAndOutputs(String hash, List<Input> inputs, List<Created> outputs) {}

    private TransactionRoutes() {}

    static List<Route> all(RouteFactory route) {
        return List.of(
                route.one("/txs/{}", TransactionRoutes::summary),
                route.one("/txs/{}/utxos", TransactionRoutes::utxos),
                route.one("/txs/{}/cbor", call -> Map.of("cbor", cbor(call, load(call, false)))),
                route.one(
                        "/txs/{}/withdrawals",
                        call -> ifValid(call, Transaction::withdrawals).stream()
                                .sorted(Comparator.comparing(
                                        taken -> taken.account().stake(),
                                        Comparator.nullsLast(Credential.LEDGER_ORDER)))
                                .map(taken -> Map.of(
                                        "address",
                                        taken.account().toString(),
                                        "amount",
                                        taken.lovelace().toString()))
                                .toList()),
                route.one(
                        "/txs/{}/required_signers",
                        call -> ifValid(call, Transaction::requiredSigners).stream()
                                .filter(guard -> !guard.isScript())
                                .distinct()
                                .sorted()
                                .map(signer -> Map.of("witness_hash", signer.hashHex()))
                                .toList()));
    }

    static LoadedTx load(Call call, boolean withConsumed) {
        return LoadedTx.first(call.snapshot(), List.of(new Subjects(call).transaction()), withConsumed)
                .get(0);
    }

    /** Gives the CBOR in the form of its era: only Alonzo to Conway have a flag of validity, and db-sync keeps no witnesses of Byron's. */
    static String cbor(Call call, LoadedTx loaded) {
        if (loaded.key().slot() == Point.GENESIS_SLOT) {
            throw Refusal.notFound("CBOR, since this is a fund of the genesis files");
        }
        Transaction tx = loaded.tx();
        if (isByron(tx)) {
            return byronBody(tx).hex();
        }
        Era era = BlockRow.of(
                        call.snapshot(),
                        call.snapshot().blockAt(loaded.key().slot()).orElseThrow())
                .era();
        if (era.atLeast(Era.ALONZO) && !era.atLeast(Era.DIJKSTRA)) {
            return Hex.of(tx.cbor());
        }
        List<Span> parts = new CborReader(tx.cbor()).list(CborReader::span);
        return Hex.of(new CborWriter()
                .array(3)
                .raw(parts.get(0))
                .raw(parts.get(1))
                .raw(parts.get(3))
                .toBytes());
    }

    private static boolean isByron(Transaction tx) {
        return tx.witnessSet() == null;
    }

    private static Span byronBody(Transaction tx) {
        return new CborReader(tx.cbor()).array().item().span();
    }

    /** The ledger leaves the flag of validity out of a transaction's size. */
    private static int size(LoadedTx loaded) {
        if (loaded.key().slot() == Point.GENESIS_SLOT) {
            return 0;
        }
        return isByron(loaded.tx())
                ? byronBody(loaded.tx()).length()
                : loaded.tx().cbor().length - 1;
    }

    private static <T> List<T> ifValid(Call call, Function<Transaction, List<T>> part) {
        Transaction tx = load(call, false).tx();
        return tx.valid() ? part.apply(tx) : List.of();
    }

    private static Summary summary(Call call) {
        LoadedTx loaded = load(call, false);
        Transaction tx = loaded.tx();
        // Most transactions state both.
        BigInteger consumed = tx.fee(null) == null || tx.deposit(null) == null
                ? loaded.lookUpConsumedLovelace(call.snapshot())
                : null;
        BigInteger fee = tx.fee(consumed);
        BigInteger deposit = tx.deposit(consumed);
        if (fee == null || deposit == null) {
            throw call.lacksAnInput();
        }
        Scope scope = call.snapshot().scope();
        Value output = new Value();
        tx.produces().forEach(output::add);
        TxLocation location = TxLocation.of(call.snapshot(), loaded);
        InHistory place = InHistory.of(call, loaded, location);
        return new Summary(
                place.txHash(),
                location.block().hash(),
                place.blockHeight(),
                place.blockTime(),
                place.slot(),
                place.txIndex(),
                Amount.of(output, scope),
                fee.toString(),
                deposit.toString(),
                size(loaded),
                Spellings.decimal(tx.validFrom()),
                Spellings.decimal(tx.ttl()),
                tx.consumes().size() + tx.produces().size(),
                tx.valid() ? tx.withdrawals().size() : 0,
                CertificateRoutes.Counts.of(tx),
                tx.mints().keySet().stream().filter(scope::shows).count(),
                RedeemerRoutes.effective(tx).size(),
                tx.valid(),
                tx.donated().toString());
    }

    private static InputsAndOutputs utxos(Call call) {
        Typed.hash(call.argument()).ifPresent(hash -> Spenders.expect(call.snapshot(), hash));
        TxRow row = new Subjects(call).transaction();
        Spent.expect(call.snapshot(), row.key().position(), call.until());
        LoadedTx loaded = LoadedTx.withInputs(call.snapshot(), row);
        Transaction tx = loaded.tx();
        Scope scope = call.snapshot().scope();
        if (!tx.produces().stream().allMatch(call.coverage().keys()::matches)) {
            throw Gap.notMatched("Whether the strangers' outputs of this transaction are spent");
        }
        List<OutputRef> references = tx.valid() ? tx.references() : List.of();
        List<OutputRef> collateral = tx.valid() ? tx.collateral() : List.of();
        Map<OutputRef, Utxos.Content> named = new HashMap<>(TxBytes.resolve(
                call.snapshot(),
                Stream.concat(references.stream(), collateral.stream()).toList(),
                output -> Utxos.Content.of(output, scope)));
        loaded.consumed().forEach((ref, output) -> named.put(ref, Utxos.Content.of(output, scope)));

        List<Input> inputs = new ArrayList<>();
        forEach(call, sorted(references), named, (hash, content) -> inputs.add(new Input(content, hash, false, true)));
        forEach(
                call,
                isByron(tx) ? tx.consumes() : tx.consumesInLedgerOrder(),
                named,
                (hash, content) -> inputs.add(new Input(content.withoutScript(), hash, false, false)));
        forEach(
                call,
                sorted(collateral),
                named,
                (hash, content) ->
                        inputs.add(new Input(content.withoutScript().withLovelaceAlone(), hash, true, false)));

        // A hidden spender is named too, since SDKs take an output with none for unspent.
        IntFunction<Spent> spent =
                Spent.outputsOf(call.snapshot(), loaded.key().position(), call.until(), Visibility.none());
        List<Created> outputs = new ArrayList<>();
        for (Output output : tx.produces()) {
            Spent.Spender spender = spent.apply(output.index()).spentBy();
            outputs.add(new Created(Utxos.Content.of(output, scope), false, spender == null ? null : spender.tx()));
        }
        if (tx.valid() && tx.collateralReturn() != null) {
            outputs.add(
                    new Created(Utxos.Content.of(tx.collateralReturn(), scope).withLovelaceAlone(), true, null));
        }
        return new InputsAndOutputs(tx.hash().hex(), inputs, outputs);
    }

    private static void forEach(
            Call call,
            List<OutputRef> refs,
            Map<OutputRef, Utxos.Content> named,
            BiConsumer<String, Utxos.Content> action) {
        refs.forEach(ref -> action.accept(
                ref.tx().hex(), Optional.ofNullable(named.get(ref)).orElseThrow(call::lacksAnInput)));
    }

    private static List<OutputRef> sorted(List<OutputRef> refs) {
        return refs.stream().sorted(OutputRef.LEDGER_ORDER).toList();
    }
}
