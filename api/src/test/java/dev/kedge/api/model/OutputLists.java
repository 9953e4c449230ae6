package dev.kedge.api.model;

import static dev.kedge.api.model.ListKind.HOLDINGS;
import static dev.kedge.api.model.ListKind.MOVEMENTS;
import static dev.kedge.api.model.ListKind.UTXOS;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The lists that follow from what became of outputs, each in chain order. */
record OutputLists(Question question, Sight sight, List<ModelTx> history) {

    Stream<Row> utxos() {
        return unspent().entrySet().stream()
                .filter(utxo -> admits(utxo.getKey(), utxo.getValue()))
                .map(utxo -> new Row(UTXOS, utxo.getValue(), Items.utxo(utxo.getValue(), utxo.getKey())));
    }

    Stream<Row> movements() {
        Map<Hash, ModelTx> byHash = new HashMap<>();
        history.forEach(tx -> byHash.put(tx.declared.hash(), tx));
        return history.stream()
                .flatMap(tx -> Stream.concat(
                        tx.consumed.keySet().stream().flatMap(ref -> movement("spent", tx, byHash.get(ref.tx()), ref)),
                        tx.created.keySet().stream().flatMap(ref -> movement("created", tx, tx, ref))));
    }

    /** A row's place is that of its asset's first mint. */
    Stream<Row> holdings() {
        Map<AssetId, Map<Address, BigInteger>> held = new HashMap<>();
        unspent().forEach((ref, creator) -> {
            Output output = creator.created.get(ref);
            output.assets()
                    .forEach((asset, quantity) -> held.computeIfAbsent(asset, first -> new HashMap<>())
                            .merge(output.address(), quantity, BigInteger::add));
        });
        List<Address> addresses = Model.firstSeen(history, sight.matching()::addressesIn)
                .map(Map.Entry::getKey)
                .filter(question::admitsOwner)
                .toList();
        return Model.firstSeen(history, sight.matching()::assetsIn)
                .filter(seen -> question.admitsAssets(List.of(seen.getKey())))
                .flatMap(seen -> {
                    Map<Address, BigInteger> holders = held.getOrDefault(seen.getKey(), Map.of());
                    return addresses.stream()
                            .filter(holders::containsKey)
                            .map(address -> new Row(
                                    HOLDINGS,
                                    seen.getValue(),
                                    Items.holding(address, seen.getKey(), holders.get(address))));
                });
    }

    private Stream<Row> movement(String kind, ModelTx tx, ModelTx creator, OutputRef ref) {
        return admits(ref, creator)
                ? Stream.of(new Row(MOVEMENTS, tx, Items.movement(kind, tx, creator, ref)))
                : Stream.empty();
    }

    /** Each with its creator. */
    private Map<OutputRef, ModelTx> unspent() {
        Map<OutputRef, ModelTx> unspent = new LinkedHashMap<>();
        for (ModelTx tx : history) {
            tx.consumed.keySet().forEach(unspent::remove);
            tx.created.keySet().forEach(ref -> unspent.put(ref, tx));
        }
        return unspent;
    }

    private boolean admits(OutputRef ref, ModelTx creator) {
        Output output = creator.created.get(ref);
        return question.admitsOwner(output.address())
                && question.admitsAssets(
                        output.assets().keySet().stream().filter(sight::shows).toList())
                && question.admits("tx", List.of(ref.tx()))
                && question.admits(
                        "scriptHash",
                        Stream.ofNullable(Ids.referenceScript(output)).toList())
                && question.values("minLovelace").stream()
                        .allMatch(least -> output.lovelace().compareTo((BigInteger) least) >= 0);
    }
}
