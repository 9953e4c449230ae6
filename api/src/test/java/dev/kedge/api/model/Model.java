package dev.kedge.api.model;

import static dev.kedge.api.model.ListKind.ADDRESSES;
import static dev.kedge.api.model.ListKind.ASSETS;
import static dev.kedge.api.model.ListKind.BLOCKS;
import static dev.kedge.api.model.ListKind.CERTIFICATES;
import static dev.kedge.api.model.ListKind.CREDENTIALS;
import static dev.kedge.api.model.ListKind.MINTS;
import static dev.kedge.api.model.ListKind.TRANSACTIONS;
import static dev.kedge.api.model.ListKind.UTXOS;
import static dev.kedge.api.model.ListKind.VOTES;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.Output;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Every list in full, by replaying the chain from genesis. It knows nothing of pages or rollbacks. */
record Model(Sight sight) {
    List<Row> list(Question asked, ModelBlock until) {
        Question question = sight.asUnderstood(asked);
        List<ModelTx> history = until.history();
        Stream<Row> inChainOrder = switch (question.list()) {
            case BLOCKS ->
                until.chain().stream()
                        .skip(1)
                        .map(block -> new Row(BLOCKS, block, null, Items.block(block)))
                        .filter(question::admitsFields);
            case TRANSACTIONS -> history.stream().flatMap(tx -> transaction(question, tx));
            case ADDRESSES -> addresses(question, history);
            case CREDENTIALS -> credentials(question, history);
            case ASSETS -> assets(question, history);
            case MINTS -> history.stream().flatMap(tx -> mints(question, tx));
            case UTXOS -> new OutputLists(question, sight, history).utxos();
            case MOVEMENTS -> new OutputLists(question, sight, history).movements();
            case HOLDINGS -> new OutputLists(question, sight, history).holdings();
            case CERTIFICATES -> history.stream().flatMap(tx -> certificates(question, tx));
            case VOTES -> history.stream().flatMap(tx -> votes(question, tx));
            case DREPS ->
                until.ledger.governance.dreps.stream()
                        .filter(question::admitsFields)
                        .map(Row::copy);
            case PROPOSALS ->
                until.ledger.governance.proposals.stream()
                        .filter(question::admitsFields)
                        .map(Row::copy);
            case EPOCHS -> until.ledger.epochs();
            case POOLS -> until.ledger.pools().filter(question::admitsFields);
            case STAKES ->
                until.ledger.stakes.stream().filter(question::admitsFields).map(Row::copy);
            case REWARDS ->
                until.ledger.rewards.stream().filter(question::admitsFields).map(Row::copy);
        };
        return Sorting.sorted(
                question,
                inChainOrder
                        .filter(question.bounds()::admit)
                        .filter(sight::shows)
                        .map(sight::withoutHiddenEntries)
                        .map(sight.matching()::asKnown)
                        .toList());
    }

    private Stream<Row> transaction(Question question, ModelTx tx) {
        List<String> relations = new ArrayList<>(tx.relationsTo(question.values("address"), question.part()));
        if (question.values("relation").contains("proposal") && question.admits("address", tx.payees())) {
            relations.add("proposal");
        }
        boolean wanted = (!question.filters().containsKey("address") || !relations.isEmpty())
                && question.admits("hash", List.of(tx.declared.hash()))
                && question.admits("relation", relations)
                && question.admits("block", List.of(tx.block.hash, tx.block.height))
                && question.admitsAssets(tx.moved)
                && question.admits("valid", List.of(tx.declared.valid()))
                && question.admits(
                        "metadataLabel", tx.declared.metadata().byLabel().keySet());
        if (!wanted) {
            return Stream.empty();
        }
        ObjectNode item = Items.transaction(tx, relations, question.include());
        if (question.include().contains("change")) {
            item.set("change", change(question, tx));
        }
        return Stream.of(new Row(TRANSACTIONS, tx, item));
    }

    private ObjectNode change(Question question, ModelTx tx) {
        Predicate<Output> counts = output -> question.admitsOwner(output.address()) && sight.shows(output.address());
        Amount change = new Amount();
        tx.consumed.values().stream().filter(counts).forEach(output -> change.add(output, -1));
        tx.created.values().stream().filter(counts).forEach(output -> change.add(output, 1));
        return change.json();
    }

    private static Stream<Row> addresses(Question question, List<ModelTx> history) {
        return firstSeen(history, tx -> tx.named)
                .filter(seen -> question.admits("credential", ModelTx.parts(seen.getKey())))
                .map(seen -> new Row(ADDRESSES, seen.getValue(), Items.address(seen.getValue(), seen.getKey())));
    }

    private static Stream<Row> credentials(Question question, List<ModelTx> history) {
        Set<Object> pairedWith = question.values("pairedWith");
        return firstSeen(history, tx -> pairedWith.isEmpty() ? tx.credentials() : partners(tx, pairedWith))
                .filter(seen -> question.admits("type", List.of(Items.type(seen.getKey()))))
                .map(seen -> new Row(CREDENTIALS, seen.getValue(), Items.credential(seen.getValue(), seen.getKey())));
    }

    private static SortedSet<Credential> partners(ModelTx tx, Set<Object> queried) {
        SortedSet<Credential> partners = new TreeSet<>();
        for (Address address : tx.named) {
            List<Credential> parts = ModelTx.parts(address);
            for (Credential one : parts) {
                if (parts.stream().anyMatch(other -> !other.equals(one) && queried.contains(other))) {
                    partners.add(one);
                }
            }
        }
        return partners;
    }

    private static Stream<Row> assets(Question question, List<ModelTx> history) {
        Map<AssetId, BigInteger> supplies = new HashMap<>();
        history.forEach(tx -> tx.minted.forEach((asset, quantity) -> supplies.merge(asset, quantity, BigInteger::add)));
        return firstSeen(history, tx -> tx.minted.keySet())
                .filter(seen -> question.admitsAssets(List.of(seen.getKey())))
                .map(seen -> {
                    ObjectNode item = Items.asset(seen.getValue(), seen.getKey());
                    if (question.include().contains("supply")) {
                        item.put("supply", supplies.get(seen.getKey()).toString());
                    }
                    if (question.include().contains("token")) {
                        item.set("token", TokenItems.token(seen.getKey(), history));
                    }
                    return new Row(ASSETS, seen.getValue(), item);
                });
    }

    private static Stream<Row> mints(Question question, ModelTx tx) {
        return tx.minted.keySet().stream()
                .filter(asset -> question.admitsAssets(List.of(asset)))
                .map(asset -> new Row(MINTS, tx, Items.mint(tx, asset)));
    }

    private static Stream<Row> certificates(Question question, ModelTx tx) {
        return IntStream.range(0, tx.certificates().size())
                .filter(index -> admits(question, tx.certificates().get(index)))
                .mapToObj(index -> new Row(CERTIFICATES, tx, CertificateItems.item(tx, index)));
    }

    private static boolean admits(Question question, Certificate certificate) {
        return question.admits("credential", certificate.credentials())
                && question.admits("type", List.of(CertificateItems.type(certificate)));
    }

    private static Stream<Row> votes(Question question, ModelTx tx) {
        return tx.votes().stream()
                .filter(vote -> question.admits("voter", List.of(vote.voter())))
                .filter(vote -> question.admits("action", List.of(vote.action())))
                .map(vote -> new Row(VOTES, tx, vote.item(tx)));
    }

    static <T> Stream<Map.Entry<T, ModelTx>> firstSeen(List<ModelTx> history, Function<ModelTx, Set<T>> named) {
        Map<T, ModelTx> first = new LinkedHashMap<>();
        history.forEach(tx -> named.apply(tx).forEach(thing -> first.putIfAbsent(thing, tx)));
        return first.entrySet().stream();
    }
}
