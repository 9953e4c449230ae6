package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.RedeemerView;
import dev.kedge.api.node.ParameterSource;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.Redeemer;
import dev.kedge.cardano.tx.Script;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.History;
import dev.kedge.store.outputs.LoadedTx;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The runs of Plutus scripts. A run's fee needs the prices of its epoch, so where the index lacks those it is a 501. */
final class RedeemerRoutes {

    private record Run(Redeemer redeemer, @Nullable String script) {}

    record Priced(
            int txIndex,
            String purpose,
            String redeemerDataHash,
            String datumHash,
            String unitMem,
            String unitSteps,
            String fee) {}

    record InTransaction(String scriptHash, @JsonUnwrapped Priced run) {}

    record OfScript(String txHash, @JsonUnwrapped Priced run) {}

    private final Call call;
    private final Map<Long, ProtocolParameters.Prices> pricesByEpoch = new HashMap<>();

    private RedeemerRoutes(Call call) {
        this.call = call;
    }

    static List<Route> all(RouteFactory route) {
        return List.of(
                route.one("/txs/{}/redeemers", RedeemerRoutes::ofTransaction),
                route.list("/scripts/{}/redeemers", RedeemerRoutes::ofScript));
    }

    private static List<InTransaction> ofTransaction(Call call) {
        LoadedTx loaded = TransactionRoutes.load(call, true);
        RedeemerRoutes routes = new RedeemerRoutes(call);
        List<InTransaction> answer = new ArrayList<>();
        for (Run run : routes.runsIn(loaded)) {
            if (run.script() != null) {
                answer.add(new InTransaction(
                        run.script(), routes.priced(run.redeemer(), loaded.key().slot())));
            } else if (!loaded.hasAllInputs()) {
                throw call.lacksAnInput();
            }
        }
        answer.sort(Comparator.comparing(item -> item.run().txIndex()));
        return answer;
    }

    /** The ledger keeps them as a map by purpose and index, so of two for one subject the last counts. */
    static List<Redeemer> effective(Transaction tx) {
        Map<Redeemer, Redeemer> bySubject =
                new TreeMap<>(Comparator.comparing(Redeemer::purpose).thenComparing(Redeemer::index));
        tx.redeemers().forEach(redeemer -> bySubject.put(redeemer, redeemer));
        return tx.valid() ? List.copyOf(bySubject.values()) : List.of();
    }

    static String purposeOf(Redeemer redeemer) {
        return switch (redeemer.purpose()) {
            case CERTIFICATE -> "cert";
            case WITHDRAWAL -> "reward";
            case PROPOSAL -> "propose";
            default -> redeemer.purpose().toString();
        };
    }

    private static Listing.Page ofScript(Call call) {
        Script script = ScriptRoutes.script(call);
        if (script.language() == Script.Language.NATIVE) {
            return call.emptyList();
        }
        call.coverage().requireEverything("The list of a script's runs");
        call.coverage().requireWholePast();
        RedeemerRoutes routes = new RedeemerRoutes(call);
        String hash = script.hash().hashHex();
        RowSource<Keyed<Run>> runs =
                call.shown().parts(History.thatMayRun(call.snapshot(), script.hash()), true, routes::runsIn);
        return call.events(runs.filter(row -> hash.equals(row.value().script())))
                .renderAt((row, at) -> new OfScript(
                        at.tx(), routes.priced(row.value().redeemer(), row.key().slot())));
    }

    private List<Run> runsIn(LoadedTx loaded) {
        Transaction tx = loaded.tx();
        return effective(tx).stream()
                .map(redeemer -> new Run(
                        redeemer,
                        RedeemerView.scriptOf(
                                        redeemer,
                                        tx,
                                        loaded.consumed(),
                                        call.snapshot().scope())
                                .orElse(null)))
                .toList();
    }

    private Priced priced(Redeemer redeemer, long slot) {
        ProtocolParameters.Prices prices = pricesByEpoch.computeIfAbsent(
                call.snapshot().network().timeline().epochOf(slot),
                epoch -> ParameterSource.inIndex(call.snapshot(), epoch)
                        .orElseThrow(() -> noPrices(epoch))
                        .prices());
        String dataHash = Hash.of(redeemer.data()).hex();
        return new Priced(
                redeemer.index(),
                purposeOf(redeemer),
                dataHash,
                dataHash,
                redeemer.memory().toString(),
                redeemer.steps().toString(),
                prices.of(new ProtocolParameters.Units(redeemer.memory(), redeemer.steps()))
                        .toString());
    }

    private Refusal noPrices(long epoch) {
        return Refusal.cannotKnow("A redeemer's `fee` needs the prices of its epoch. "
                + ParameterSource.notStored(call.snapshot(), epoch).getMessage()
                + " /v1/transactions/{hash} has the redeemers without it.");
    }
}
