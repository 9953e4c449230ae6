package dev.kedge.api.model;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Counts what a run reached, so that it cannot pass by avoiding the hard cases. */
final class Coverage {
    private final Map<String, Integer> counts = new LinkedHashMap<>();
    private int requests;

    Coverage() {
        Stream.of(Case.values()).forEach(reached -> counts.put(reached.name(), 0));
        Sights.NAMES.forEach(sight -> counts.put(sight, 0));
        ModelTx.RELATIONS.forEach(relation -> counts.put(relation, 0));
        for (ListKind list : ListKind.values()) {
            Stream<String> sorts = list.sorts().stream().flatMap(field -> Stream.of(field, "-" + field));
            uses(list, list.filters(), sorts.toList(), list.includes()).forEach(use -> counts.put(use, 0));
        }
        Stream.of("quantity,chain", "quantity,-chain", "-quantity,chain", "-quantity,-chain")
                .forEach(sort -> counts.put(holdersBy(sort), 0));
    }

    void requested() {
        requests++;
    }

    void reached(Case reached) {
        counts.merge(reached.name(), 1, Integer::sum);
    }

    void finishedAs(Sight sight) {
        counts.merge(sight.name(), 1, Integer::sum);
    }

    void reachedIf(boolean happened, Case reached) {
        if (happened) {
            reached(reached);
        }
    }

    /** A question counts only once it has been answered with rows. */
    void answered(Question question, List<Row> rows) {
        if (rows.isEmpty()) {
            return;
        }
        rows.forEach(row ->
                row.item().path("relations").forEach(relation -> counts.merge(relation.asText(), 1, Integer::sum)));
        uses(question.list(), question.filters().keySet(), question.sort(), question.include())
                .forEach(use -> counts.merge(use, 1, Integer::sum));
        if (question.list() == ListKind.HOLDINGS && question.hasOnly("policy", "asset") && rows.size() > 1) {
            counts.computeIfPresent(holdersBy(String.join(",", question.sort())), (use, count) -> count + 1);
        }
    }

    /** Old blocks are answered from other tables than recent ones. */
    void answeredAtDepth(ListKind list, int depth, int securityParameter) {
        reachedIf(list == ListKind.UTXOS && depth > 12, Case.DEEP_UTXOS);
        reachedIf(list == ListKind.UTXOS && depth > securityParameter, Case.UTXOS_BELOW_K);
        reachedIf(list == ListKind.HOLDINGS && depth > 0 && depth < securityParameter / 2, Case.RECENT_HOLDINGS);
        reachedIf(list == ListKind.HOLDINGS && depth > securityParameter, Case.HOLDINGS_BELOW_K);
    }

    List<String> missed() {
        return counts.keySet().stream().filter(name -> counts.get(name) == 0).toList();
    }

    @Override
    public String toString() {
        return counts + " in " + requests + " requests";
    }

    /** Without an address these come from an index, which is read in another way for each pair of directions. */
    private static String holdersBy(String sort) {
        return "holders by " + sort;
    }

    private static Stream<String> uses(
            ListKind list, Collection<String> filters, List<String> sort, List<String> include) {
        return Stream.of(
                        filters.stream(),
                        sort.stream().map(term -> "sort=" + term),
                        include.stream().map(part -> "include=" + part))
                .flatMap(uses -> uses.map(use -> list.path() + "?" + use));
    }
}
