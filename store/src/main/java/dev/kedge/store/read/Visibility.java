package dev.kedge.store.read;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.query.access.Scope;
import dev.kedge.query.list.RowFilter;
import dev.kedge.query.scan.RowSource;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * How the access rules apply to one kind of row: first the caller's scope, and then the authorizer.
 *
 * @param list what the authorizer is told that the rows are; empty if it is not asked about them
 * @param limitedBy whether a scope can hide any of them
 * @param inScope keeps those that the snapshot's scope shows, in order
 * @param items what the authorizer is shown: the same whatever the caller asked to include. Of large rows, it may give only the first.
 */
public record Visibility<R>(
        String list,
        Predicate<Scope> limitedBy,
        BiFunction<Snapshot, List<R>, List<R>> inScope,
        BiFunction<Snapshot, List<R>, List<?>> items) {

    /** Hides nothing, because the source has applied the rules itself. */
    public static <R> Visibility<R> none() {
        return new Visibility<>("", scope -> false, (snapshot, rows) -> rows, (snapshot, rows) -> List.of());
    }

    /** Shows a row if the scope shows its asset. */
    public static <R> Visibility<R> byAsset(
            String list, Function<R, AssetId> asset, BiFunction<Snapshot, List<R>, List<?>> items) {
        return byRow(list, Scope::limitsAssets, (scope, row) -> scope.shows(asset.apply(row)), items);
    }

    /** Shows a row if the scope shows its credentials. */
    public static <R> Visibility<R> byCredentials(
            String list, Function<R, List<Credential>> credentials, BiFunction<Snapshot, List<R>, List<?>> items) {
        return byRow(list, Scope::limitsCredentials, (scope, row) -> scope.shows(credentials.apply(row)), items);
    }

    public RowFilter<R> in(Snapshot snapshot) {
        return new RowFilter<>(canHide(snapshot), rows -> visible(snapshot, rows));
    }

    public boolean canHide(Snapshot snapshot) {
        return isAuthorized(snapshot) || limitedBy.test(snapshot.scope());
    }

    /** Those of the rows that the caller may see, in order. */
    public List<R> visible(Snapshot snapshot, List<R> rows) {
        List<R> left = !rows.isEmpty() && limitedBy.test(snapshot.scope()) ? inScope.apply(snapshot, rows) : rows;
        if (left.isEmpty() || !isAuthorized(snapshot)) {
            return left;
        }
        List<Boolean> allowed = new ArrayList<>();
        while (allowed.size() < left.size()) {
            allowed.addAll(snapshot.authorize(list, items.apply(snapshot, left.subList(allowed.size(), left.size()))));
        }
        return IntStream.range(0, left.size())
                .filter(allowed::get)
                .mapToObj(left::get)
                .toList();
    }

    public RowSource<R> over(Snapshot snapshot, RowSource<R> source) {
        return source.then(rows -> visible(snapshot, rows));
    }

    private boolean isAuthorized(Snapshot snapshot) {
        return snapshot.hasAuthorizer() && !list.isEmpty();
    }

    private static <R> Visibility<R> byRow(
            String list,
            Predicate<Scope> limitedBy,
            BiPredicate<Scope, R> shows,
            BiFunction<Snapshot, List<R>, List<?>> items) {
        return new Visibility<>(
                list,
                limitedBy,
                (snapshot, rows) -> rows.stream()
                        .filter(row -> shows.test(snapshot.scope(), row))
                        .toList(),
                items);
    }
}
