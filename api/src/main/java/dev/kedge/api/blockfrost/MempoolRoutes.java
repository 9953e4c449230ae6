package dev.kedge.api.blockfrost;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.QueryString;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.Spellings;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.access.Scope;
import dev.kedge.query.scan.Direction;
import dev.kedge.store.holdings.Value;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.pending.PendingSet;
import dev.kedge.store.pending.PendingTx;
import dev.kedge.store.pending.SentTx;
import dev.kedge.store.read.Snapshot;
import io.javalin.http.HandlerType;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The routes under /mempool. As on Blockfrost, they have only what was sent through this service. Their pages are plain offsets. */
final class MempoolRoutes {
    record Summary(
            String hash,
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
            boolean validContract) {}

    record Input(
            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String address,

            String txHash,
            int outputIndex,
            boolean collateral,
            boolean reference) {}

    record Created(@JsonUnwrapped Utxos.Content content, boolean collateral) {}

    record Budget(int txIndex, String purpose, String unitMem, String unitSteps) {}

    record Content(Summary tx, List<Input> inputs, List<Created> outputs, List<Budget> redeemers) {}

    private MempoolRoutes() {}

    static List<Route> all(RouteFactory route) {
        return List.of(
                hashes(route, "/mempool", call -> {
                    call.coverage().requireEverything("The whole mempool");
                    return PendingSet.outline(call.snapshot());
                }),
                hashes(route, "/mempool/addresses/{}", call -> {
                    Owners owners = new Subjects(call).wellFormedPayee(call.argument());
                    call.coverage().require(owners.keys());
                    return PendingSet.of(call.snapshot(), owners).involving(owners).stream()
                            .map(PendingTx::sent)
                            .toList();
                }),
                route.one("/mempool/{}", MempoolRoutes::content));
    }

    private static Route hashes(RouteFactory route, String path, Function<Call, List<SentTx>> all) {
        return route.of(HandlerType.GET, path, (request, ticket) -> {
            Paging paging = Paging.of(QueryString.of(request));
            List<SentTx> shown = new ArrayList<>(route.<List<SentTx>>read(
                    request, ticket, call -> call.shown().among(all.apply(call))));
            if (paging.order() == Direction.DESCENDING) {
                Collections.reverse(shown);
            }
            return shown.stream()
                    .skip((paging.page() - 1L) * paging.count())
                    .limit(paging.count())
                    .map(sent -> Map.of("tx_hash", sent.hash().hex()))
                    .toList();
        });
    }

    private static Content content(Call call) {
        Snapshot snapshot = call.snapshot();
        Hash hash = Typed.hash(call.argument()).orElseThrow(() -> Refusal.notFound("pending transaction"));
        Transaction tx = call.coverage()
                .find(
                        "Transaction " + hash,
                        () -> call.shown().among(PendingTx.withHashes(snapshot, List.of(hash))).stream()
                                .findFirst())
                .orElseThrow(() -> Refusal.notFound("pending transaction"))
                .tx();
        List<OutputRef> named = tx.namedOutputs().toList();
        Map<OutputRef, Output> known = PendingSet.outputsAt(
                snapshot,
                named,
                PendingTx.withHashes(
                                snapshot,
                                named.stream().map(OutputRef::tx).distinct().toList())
                        .stream()
                        .map(PendingTx::tx)
                        .toList());
        Scope scope = snapshot.scope();
        List<Created> outputs = new ArrayList<>();
        tx.outputs().forEach(output -> outputs.add(new Created(Utxos.Content.of(output, scope), false)));
        Stream.ofNullable(tx.collateralReturn())
                .forEach(output -> outputs.add(new Created(Utxos.Content.of(output, scope), true)));
        return new Content(
                summary(call, tx, known),
                Stream.of(
                                inputs(tx.inputs(), known, false, false),
                                inputs(tx.collateral(), known, true, false),
                                inputs(tx.references(), known, false, true))
                        .flatMap(List::stream)
                        .toList(),
                outputs,
                RedeemerRoutes.effective(tx).stream()
                        .map(redeemer -> new Budget(
                                redeemer.index(),
                                RedeemerRoutes.purposeOf(redeemer),
                                redeemer.memory().toString(),
                                redeemer.steps().toString()))
                        .toList());
    }

    private static Summary summary(Call call, Transaction tx, Map<OutputRef, Output> known) {
        BigInteger consumed = known.keySet().containsAll(tx.consumes())
                ? tx.consumes().stream()
                        .map(ref -> requireNonNull(known.get(ref)).lovelace())
                        .reduce(BigInteger.ZERO, BigInteger::add)
                : null;
        BigInteger fee = tx.fee(consumed);
        BigInteger deposit = tx.deposit(consumed);
        if (fee == null || deposit == null) {
            throw Refusal.cannotKnow(
                    "The index does not have an input of this transaction, and so cannot tell its fee or its deposit.");
        }
        Scope scope = call.snapshot().scope();
        Value output = new Value();
        tx.produces().forEach(output::add);
        return new Summary(
                tx.hash().hex(),
                Amount.of(output, scope),
                fee.toString(),
                deposit.toString(),
                tx.cbor().length - 1,
                Spellings.decimal(tx.validFrom()),
                Spellings.decimal(tx.ttl()),
                tx.consumes().size() + tx.produces().size(),
                tx.valid() ? tx.withdrawals().size() : 0,
                CertificateRoutes.Counts.of(tx),
                tx.mints().keySet().stream().filter(scope::shows).count(),
                RedeemerRoutes.effective(tx).size(),
                tx.valid());
    }

    private static List<Input> inputs(
            List<OutputRef> refs, Map<OutputRef, Output> known, boolean collateral, boolean reference) {
        return refs.stream()
                .sorted(OutputRef.LEDGER_ORDER)
                .map(ref -> new Input(
                        known.containsKey(ref) ? known.get(ref).address().toString() : null,
                        ref.tx().hex(),
                        ref.index(),
                        collateral,
                        reference))
                .toList();
    }
}
