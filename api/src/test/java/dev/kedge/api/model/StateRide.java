package dev.kedge.api.model;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.model.Verdict.Outcome;
import dev.kedge.cardano.asset.AssetId;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What a state list may answer once it has delivered rows and the {@code until} that it chose has died. It must go on
 * if the undone blocks touched nothing that it covers, must start again if they changed a delivered row, and may
 * otherwise do either. Every block touches the ledger's.
 *
 * @param question as the server understands it
 */
record StateRide(Question question, Function<ModelBlock, List<Row>> listAsOf, List<Row> delivered) {

    List<Verdict> allowed(ModelBlock dead, Instance instance) {
        if (question.list().isOfTheLedger()) {
            return List.of(restart());
        }
        ModelBlock fork = dead.forkWith(instance.tip());
        boolean touched = !touchingBlocks(dead, instance).isEmpty();
        List<JsonNode> atFork = Row.items(listAsOf.apply(fork));
        List<Verdict> allowed = new ArrayList<>();
        if (atFork.subList(0, Math.min(delivered.size(), atFork.size())).equals(Row.items(delivered))) {
            if (instance.saw(dead)) {
                allowed.add(new Verdict(Case.valueOf(question.list() + "_RIDE_ON"), Outcome.PAGE, fork));
            } else {
                Case why = Case.valueOf(question.list() + "_RIDE_ON_UNSEEN_FORK");
                // An instance that never held the dead block cannot tell where the fork is.
                Stream.iterate(fork, Objects::nonNull, block -> block.parent)
                        .takeWhile(block -> Row.items(listAsOf.apply(block)).equals(atFork))
                        .forEach(block -> allowed.add(new Verdict(why, Outcome.PAGE, block)));
            }
        }
        if (touched) {
            allowed.add(restart());
        }
        return allowed;
    }

    /** The undone blocks that touched some filter's keys; none if one filter's were left alone, since a row meets all. */
    List<ModelBlock> touchingBlocks(ModelBlock dead, Instance instance) {
        int fork = dead.forkWith(instance.tip()).height;
        List<ModelTx> undone =
                dead.history().stream().filter(tx -> tx.block.height > fork).toList();
        List<Predicate<ModelTx>> touches = waysToTouch();
        if (!touches.stream().allMatch(touch -> undone.stream().anyMatch(touch))) {
            return List.of();
        }
        return undone.stream()
                .filter(tx -> touches.isEmpty() || touches.stream().anyMatch(touch -> touch.test(tx)))
                .map(tx -> tx.block)
                .distinct()
                .toList();
    }

    private Verdict restart() {
        return new Verdict(Case.valueOf("DEAD_UNTIL_OF_" + question.list()), Outcome.RESTART, null);
    }

    /** Of two filters on the same thing, the narrower stands for both. With none, every transaction counts. */
    private List<Predicate<ModelTx>> waysToTouch() {
        List<Predicate<ModelTx>> touches = new ArrayList<>();
        if (question.list() == ListKind.ASSETS && !question.include().contains("token")) {
            return List.of(tx -> !tx.minted.isEmpty() && question.admitsAssets(tx.minted.keySet()));
        }
        if (has("address")) {
            touches.add(tx -> tx.movedOutputs().stream().anyMatch(output -> question.admitsOwner(output.address())));
        }
        if (has("asset")) {
            touches.add(tx -> question.admits("asset", tx.moved));
        } else if (has("policy")) {
            touches.add(tx -> question.admits(
                    "policy", tx.moved.stream().map(AssetId::policy).toList()));
        }
        if (has("tx")) {
            touches.add(tx -> question.admits("tx", List.of(tx.declared.hash()))
                    || tx.consumed.keySet().stream().anyMatch(ref -> question.admits("tx", List.of(ref.tx()))));
        } else if (has("scriptHash")) {
            touches.add(tx -> question.admits(
                    "scriptHash",
                    tx.movedOutputs().stream()
                            .map(Ids::referenceScript)
                            .filter(Objects::nonNull)
                            .toList()));
        }
        return touches;
    }

    private boolean has(String filter) {
        return question.filters().containsKey(filter);
    }
}
