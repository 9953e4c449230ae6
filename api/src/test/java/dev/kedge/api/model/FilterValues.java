package dev.kedge.api.model;

import static dev.kedge.api.model.ListKind.CERTIFICATES;

import dev.kedge.api.model.ModelVote.Action;
import dev.kedge.api.model.ModelVote.Voter;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.simulator.chain.Cast;
import java.math.BigInteger;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Draws the values of a list's filters. They come from the chain, so that even combined filters often match something. */
record FilterValues(ListKind list, ForkingChain chain, Dice dice) {
    private static final Set<String> SINGLE = Set.of("valid", "minLovelace", "part");

    SortedMap<String, Set<Object>> of(List<String> names) {
        SortedMap<String, Set<Object>> filters = new TreeMap<>();
        List<ModelTx> history = dice.shuffled(chain.tip().history());
        ModelTx example = history.stream()
                .filter(tx ->
                        names.stream().noneMatch(name -> valuesIn(tx, name).isEmpty()))
                .findFirst()
                .orElse(history.get(0));
        for (String name : names) {
            boolean single = SINGLE.contains(name);
            Set<Object> values = new LinkedHashSet<>();
            int others = single ? 0 : dice.among(List.of(0, 0, 1, 2, 5, 40));
            Stream.concat(
                            Stream.of(example),
                            Stream.generate(() -> dice.<ModelTx>among(history)).limit(others))
                    .map(tx -> valuesIn(tx, name))
                    .filter(found -> !found.isEmpty())
                    .forEachOrdered(found -> values.add(dice.among(found)));
            if (values.isEmpty() || (!single && dice.chance(0.4))) {
                values.addAll(unsureValues(name));
            }
            // Keys that match the same outputs, which must still count once.
            if (name.equals("address") && !example.created.isEmpty() && dice.chance(0.3)) {
                values.addAll(dice.some(
                        ModelTx.owners(
                                dice.<Output>among(example.created.values()).address()),
                        3));
            }
            filters.put(name, values);
        }
        return filters;
    }

    /** A row of the list that stands for the transaction, so that all filters that are drawn by it match that row. */
    private Stream<Row> rowFor(ModelTx tx) {
        ModelLedger ledger = chain.tip().ledger;
        List<Row> rows = switch (list) {
            case BLOCKS -> tx.block.isGenesis() ? List.of() : List.of(new Row(list, tx, Items.block(tx.block)));
            case POOLS -> ledger.pools().toList();
            case DREPS -> ledger.governance.dreps;
            case PROPOSALS -> ledger.governance.proposals;
            case STAKES -> ledger.stakes;
            default -> ledger.rewards;
        };
        return rows.isEmpty()
                ? Stream.empty()
                : Stream.of(rows.get(Math.floorMod(tx.declared.hash().hashCode(), rows.size())));
    }

    private Collection<?> valuesIn(ModelTx tx, String filter) {
        if (list == ListKind.BLOCKS || list.isOfTheLedger()) {
            return rowFor(tx).flatMap(row -> row.valueOf(filter).stream()).toList();
        }
        return switch (filter) {
            case "address" ->
                list == ListKind.HOLDINGS
                        ? tx.movedOutputs().stream()
                                .filter(output -> !output.assets().isEmpty())
                                .flatMap(output -> ModelTx.owners(output.address()).stream())
                                .toList()
                        : tx.keys;
            case "part" -> List.of("payment", "stake", "any");
            case "credential", "pairedWith" ->
                list == CERTIFICATES
                        ? tx.declared.certificates().stream()
                                .flatMap(certificate -> certificate.credentials().stream())
                                .toList()
                        : tx.named.stream()
                                .flatMap(address -> ModelTx.parts(address).stream())
                                .toList();
            case "relation" -> tx.relationsTo(tx.keys, null);
            case "hash", "tx" -> List.of(tx.declared.hash());
            // Genesis is no block to filter by.
            case "block" -> tx.block.isGenesis() ? List.of() : List.of(tx.block.hash, tx.block.height);
            case "policy" -> tx.moved.stream().map(AssetId::policy).toList();
            case "asset" -> tx.moved;
            case "valid" -> List.of(true, false);
            case "metadataLabel" -> tx.declared.metadata().byLabel().keySet();
            case "type" ->
                list == CERTIFICATES
                        ? tx.declared.certificates().stream()
                                .map(CertificateItems::type)
                                .toList()
                        : List.of("key", "script");
            case "minLovelace" ->
                tx.created.values().stream().map(Output::lovelace).toList();
            case "scriptHash" ->
                tx.created.values().stream()
                        .map(Ids::referenceScript)
                        .filter(Objects::nonNull)
                        .toList();
            case "voter" -> tx.votes().stream().map(ModelVote::voter).toList();
            case "action" -> tx.votes().stream().map(ModelVote::action).toList();
            default -> throw new IllegalArgumentException(filter);
        };
    }

    /** Values that the chain may not have yet, or may lose, or never have. */
    private List<?> unsureValues(String filter) {
        Cast cast = chain.cast();
        return switch (filter) {
            case "address", "credential", "pairedWith", "account", "drep" -> {
                byte[] hash = someoneOfTheCast().hash();
                yield List.of(Credential.key(hash), Credential.script(hash));
            }
            case "hash", "tx" ->
                Stream.concat(
                                Stream.of(chain.tip().hash),
                                chain.someBlock().transactions.stream().map(tx -> tx.declared.hash()))
                        .toList();
            case "block" ->
                List.of(chain.tip().height + dice.between(-2, 2), chain.tip().back(dice.between(0, 3)).hash);
            case "policy" -> List.of(dice.<PolicyId>among(cast.policies()));
            case "asset" -> List.of(AssetId.of(dice.among(cast.policies()), new byte[0]));
            case "metadataLabel" -> List.of(BigInteger.valueOf(dice.among(List.of(0, 674, 721))));
            case "minLovelace" -> List.of(BigInteger.ZERO);
            case "relation" -> dice.chance(0.3) ? List.of("proposal") : dice.some(ModelTx.RELATIONS, 2);
            case "type" ->
                switch (list) {
                    case CERTIFICATES -> List.of(dice.oneOf("instant_rewards", "drep_update"));
                    case REWARDS -> List.of(dice.oneOf("leader", "refund", "treasury"));
                    case PROPOSALS -> List.of(dice.oneOf("hard_fork", "info"));
                    default -> List.of();
                };
            case "status" ->
                List.of(
                        switch (list) {
                            case DREPS -> dice.oneOf("inactive", "retired");
                            case PROPOSALS -> dice.oneOf("open", "ratified", "enacted", "expired", "dropped");
                            default -> dice.oneOf("retiring", "retired");
                        });
            case "pool", "producer" -> List.of(Credential.key(someoneOfTheCast().hash()));
            case "epoch" -> List.of((int) Math.max(0, chain.tip().epoch() + dice.between(-2, 2)));
            case "scriptHash" ->
                List.of(Credential.script(dice.<PolicyId>among(cast.policies()).bytes()));
            case "voter" -> Voter.inEveryRole(someoneOfTheCast());
            case "action" -> List.of(new Action(chain.tip().hash.hex(), 0));
            default -> List.of();
        };
    }

    private Credential someoneOfTheCast() {
        Cast cast = chain.cast();
        return dice.among(dice.among(List.of(
                List.of(cast.busiestKey(), cast.busiestStake()), cast.stakeCredentials(), cast.pools(), cast.dreps())));
    }
}
