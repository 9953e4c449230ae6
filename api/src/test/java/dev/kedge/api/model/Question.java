package dev.kedge.api.model;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Stream;

/**
 * What a walk asks for, apart from how it is spelled.
 *
 * @param until the caller's own, or null
 */
record Question(
        ListKind list,
        SortedMap<String, Set<Object>> filters,
        List<String> sort,
        List<String> include,
        Bounds bounds,
        ModelBlock until,
        int confirmations) {

    /** The three ways in which a rollback can cut a walk. */
    enum Course {
        OLDEST_FIRST,
        NEWEST_FIRST,
        SORTED
    }

    Set<Object> values(String filter) {
        return filters.getOrDefault(filter, Set.of());
    }

    /** Whether a row with these values passes the filter. */
    boolean admits(String filter, Collection<?> ofRow) {
        return !filters.containsKey(filter) || ofRow.stream().anyMatch(values(filter)::contains);
    }

    /** For a list whose filters are all named after fields of its items. */
    boolean admitsFields(Row row) {
        return filters.keySet().stream().allMatch(filter -> admits(filter, row.valueOf(filter)));
    }

    boolean admitsAssets(Collection<AssetId> assets) {
        return admits("asset", assets)
                && admits("policy", assets.stream().map(AssetId::policy).toList());
    }

    /** What {@code part} narrows a history to; null for either. */
    String part() {
        return (String) values("part").stream()
                .filter(part -> !part.equals("any"))
                .findFirst()
                .orElse(null);
    }

    /** Whether its answer counts outputs by how their owners' credentials are spelled. */
    boolean goesBySpelling() {
        return !filters.containsKey("part") && (list != ListKind.TRANSACTIONS || include.contains("change"));
    }

    /** With no {@code part}, the parts that a credential is spelled as: one, or both. Its hash decides, so that one filter mixes them. */
    static List<String> spelledParts(Credential credential) {
        return switch (credential.hash()[0] & 3) {
            case 0 -> List.of("payment");
            case 1 -> List.of("stake");
            default -> List.of("payment", "stake");
        };
    }

    /** What its {@code address} filter can call an output's owner. */
    List<Bytes> namesOf(Address address) {
        if (filters.containsKey("part")) {
            return ModelTx.owners(address, part());
        }
        return Stream.of("payment", "stake")
                .flatMap(part -> ModelTx.owners(address, part).stream()
                        .filter(key -> !(key instanceof Credential credential)
                                || spelledParts(credential).contains(part)))
                .toList();
    }

    boolean admitsOwner(Address address) {
        return admits("address", namesOf(address));
    }

    boolean isStateList() {
        return Set.of(
                                ListKind.UTXOS,
                                ListKind.HOLDINGS,
                                ListKind.EPOCHS,
                                ListKind.POOLS,
                                ListKind.DREPS,
                                ListKind.PROPOSALS)
                        .contains(list)
                || (list == ListKind.ASSETS && !include.isEmpty());
    }

    /** The whole of another list in chain order, under the same filters. */
    Question about(ListKind other) {
        return new Question(other, filters, List.of(), List.of(), Bounds.NONE, null, 0);
    }

    Course course() {
        if (sort.isEmpty() || sort.get(0).equals(list.chainField())) {
            return Course.OLDEST_FIRST;
        }
        return sort.get(0).equals("-" + list.chainField()) ? Course.NEWEST_FIRST : Course.SORTED;
    }

    /** Whether the scan budget can end a page early, with {@code until} this many blocks below the tip. */
    boolean scans(int depth) {
        if (list == ListKind.HOLDINGS) {
            return depth > 0 || (filters.containsKey("address") && !hasOnly("address", "part"));
        }
        return course() != Course.SORTED
                && switch (list) {
                    case UTXOS -> depth > 12 || !hasOnly("address", "part");
                    case MOVEMENTS, REWARDS -> true;
                    case BLOCKS, STAKES -> !hasOnly("epoch");
                    case POOLS, DREPS, PROPOSALS -> !hasOnly("pool", "drep", "action");
                    case CERTIFICATES -> filters.size() > 1;
                    default ->
                        filters.size() > 1
                                || !hasOnly("address", "hash", "block", "policy", "asset", "credential", "voter");
                };
    }

    boolean hasOnly(String... names) {
        return Set.of(names).containsAll(filters.keySet());
    }

    Question withFilters(SortedMap<String, Set<Object>> others) {
        return new Question(list, others, sort, include, bounds, until, confirmations);
    }
}
