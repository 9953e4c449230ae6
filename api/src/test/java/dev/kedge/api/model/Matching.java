package dev.kedge.api.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.tx.Output;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What an index of some keys alone answers, as the contract words it.
 *
 * @param keys none for a full index
 */
record Matching(Set<Bytes> keys) {
    static final Matching NONE = new Matching(Set.of());

    private static final List<String> BY_KEY =
            List.of("address", "credential", "pairedWith", "voter", "policy", "asset");

    /** Some of each kind, from what the chain has named. */
    static Matching drawn(ForkingChain chain, Dice dice) {
        List<ModelTx> history = chain.tip().history();
        Set<Bytes> keys = new LinkedHashSet<>(List.of(chain.cast().dreps().get(0)));
        Function<ModelTx, Set<Address>> addresses = tx ->
                tx.named.stream().filter(address -> !address.isReward()).collect(Collectors.toCollection(TreeSet::new));
        keys.addAll(share(history, addresses, 8, dice));
        keys.addAll(share(history, ModelTx::credentials, 8, dice));
        keys.addAll(share(history, tx -> tx.minted.keySet(), 8, dice));
        keys.add(chain.cast().policies().get(1));
        return new Matching(keys);
    }

    /** The question without the strangers in one of its filters, if that leaves one which is sure to be answered. */
    Optional<Question> narrowed(Question question) {
        ModelTx after = question.bounds().afterTx();
        if (after != null && !keeps(after)) {
            return Optional.empty();
        }
        if (keys.isEmpty() || question.list() == ListKind.BLOCKS) {
            return Optional.of(question);
        }
        for (String filter : deciding(question)) {
            // A fingerprint is covered by its policy only while the asset is on the chain.
            Set<Object> covered = question.values(filter).stream()
                    .filter(value -> value instanceof AssetId ? keys.contains(value) : covers(value))
                    .collect(Collectors.toCollection(LinkedHashSet::new));
            if (!covered.isEmpty()) {
                SortedMap<String, Set<Object>> filters = new TreeMap<>(question.filters());
                filters.put(filter, covered);
                return Optional.of(question.withFilters(filters));
            }
        }
        return Optional.empty();
    }

    /** Whether it is sure to be refused. Transactions by hash are, unless they happen to be kept. */
    boolean refuses(Question question) {
        return !keys.isEmpty()
                && question.list() != ListKind.BLOCKS
                && (!question.filters().containsKey("hash")
                        || question.filters().containsKey("address"))
                && deciding(question).stream()
                        .noneMatch(filter -> question.values(filter).stream().allMatch(this::covers));
    }

    /** Without what follows from strangers' inputs. */
    Row asKnown(Row row) {
        if (row.list() == ListKind.BLOCKS
                && !keys.isEmpty()
                && row.block().transactions.stream().anyMatch(Matching::statesNoFee)) {
            row.item().putNull("fees");
        } else if (row.list() == ListKind.TRANSACTIONS) {
            List<Output> consumed = List.copyOf(row.tx().consumed.values());
            if (statesNoFee(row.tx()) && !consumed.stream().allMatch(this::matches)) {
                row.item().putNull("fee");
            }
            for (int i = 0; i < row.item().path("inputs").size(); i++) {
                if (!matches(consumed.get(i))) {
                    ((ObjectNode) row.item().get("inputs").get(i)).retain("tx", "index");
                }
            }
        }
        return row;
    }

    /** Those for which it can be the first appearance. */
    Set<AssetId> assetsIn(ModelTx tx) {
        if (keys.isEmpty()) {
            return tx.minted.keySet();
        }
        return keeps(tx) ? tx.moved : Set.of();
    }

    Set<Address> addressesIn(ModelTx tx) {
        SortedSet<Address> seen = new TreeSet<>(tx.named);
        seen.removeIf(address -> !covers(address));
        Stream.concat(tx.declared.outputs().stream(), Stream.ofNullable(tx.declared.collateralReturn()))
                .filter(output -> keeps(tx) && matches(output))
                .forEach(output -> seen.add(output.address()));
        return seen;
    }

    private boolean keeps(ModelTx tx) {
        return keys.isEmpty()
                || Stream.of(tx.keys, tx.moved, tx.payees())
                        .flatMap(Collection::stream)
                        .anyMatch(this::covers)
                || tx.earlier.stream().anyMatch(this::matches)
                || !tx.declared.registrations().isEmpty();
    }

    private boolean matches(Output output) {
        return covers(output.address()) || output.assets().keySet().stream().anyMatch(this::covers);
    }

    private boolean covers(Object value) {
        if (keys.isEmpty() || keys.contains(value)) {
            return true;
        } else if (value instanceof Address address) {
            return ModelTx.parts(address).stream().anyMatch(this::covers);
        } else if (value instanceof AssetId asset) {
            return covers(asset.policy());
        } else if (value instanceof ModelVote.Voter voter) {
            return covers(voter.credential());
        }
        byte[] hash = value instanceof Credential credential ? credential.hash() : ((PolicyId) value).bytes();
        return Stream.of(Credential.key(hash), Credential.script(hash), new PolicyId(hash))
                .anyMatch(keys::contains);
    }

    /** The filters of which one must be covered. */
    private static List<String> deciding(Question question) {
        List<String> given = BY_KEY.stream()
                .filter(filter -> !question.values(filter).isEmpty())
                .toList();
        if (question.list() == ListKind.TRANSACTIONS && given.contains("address")) {
            return List.of("address");
        }
        boolean byFirstMint =
                question.list() == ListKind.HOLDINGS && !question.bounds().equals(Bounds.NONE);
        return given.stream()
                .filter(filter -> !byFirstMint || !filter.equals("address"))
                .toList();
    }

    private static boolean statesNoFee(ModelTx tx) {
        return !tx.declared.valid() && tx.declared.totalCollateral() == null;
    }

    private static <T> List<T> share(List<ModelTx> history, Function<ModelTx, Set<T>> named, int oneIn, Dice dice) {
        List<T> all = Model.firstSeen(history, named).map(Map.Entry::getKey).toList();
        return dice.<T>shuffled(all).subList(0, all.size() / oneIn);
    }
}
