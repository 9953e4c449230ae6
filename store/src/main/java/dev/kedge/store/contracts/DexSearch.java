package dev.kedge.store.contracts;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.contract.CurrencyPair;
import dev.kedge.cardano.contract.Dex;
import dev.kedge.cardano.contract.DexEvent;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.History;
import dev.kedge.store.keys.AssetRow;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.ShortKey;
import dev.kedge.store.transactions.Touch;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Events of some exchanges, worked out from their stored transactions when they are asked for.
 *
 * @param pairs each in either order
 * @param kinds the reserves alone, or kinds of trade to someone who names the pairs in the order given. Other trades in the same
 *     transactions come too.
 */
public record DexSearch(List<Dex> dexes, List<CurrencyPair> pairs, Set<DexEvent.Kind> kinds) {
    private static final OrderedIndex EVENTS =
            OrderedIndex.of("dex_event", null, "").by("event_key");

    /** Reserves are in the pool's output, which the pool's script or a token of the pair would keep. A trade needs its order. */
    public void requireCovered(Snapshot snapshot) {
        if (swaps() && !pairs.isEmpty()) {
            snapshot.coverage().require(orderKeys(snapshot));
        } else {
            snapshot.coverage().require(poolOutputsAreKept(snapshot) ? List.of() : poolScripts());
        }
    }

    /** The events in the transactions that {@code visible} leaves. */
    public RowSource<Keyed<DexEvent>> events(Snapshot snapshot, UnaryOperator<RowSource<Touch>> visible) {
        Map<AssetId, Long> tokenIds = new HashMap<>();
        AssetRow.find(
                        snapshot,
                        pairs.stream()
                                .flatMap(pair -> pair.tokens().stream())
                                .map(AssetId::fingerprint)
                                .distinct()
                                .toList())
                .forEach(row -> tokenIds.put(row.asset(), row.id()));
        Set<CurrencyPair> known = pairs.stream()
                .filter(pair -> !pair.tokens().isEmpty() && tokenIds.keySet().containsAll(pair.tokens()))
                .flatMap(pair -> Stream.of(pair, pair.reversed()))
                .collect(Collectors.toSet());
        Set<Long> contracts =
                Set.copyOf(snapshot.ids(poolOutputsAreKept(snapshot) ? poolScripts() : orderKeys(snapshot))
                        .values());
        // A pool holds both of its tokens. With ada, the least and the greatest are the same one.
        List<Set<Long>> touched = Stream.of(
                        contracts, idsOf(known, Collections::min, tokenIds), idsOf(known, Collections::max, tokenIds))
                .distinct()
                .toList();
        RowSource<Touch> transactions =
                visible.apply(History.ofEachIn(snapshot, EVENTS.lanes(eventKeys(known)), touched));
        boolean swaps = swaps();
        return LoadedTx.parts(
                snapshot,
                swaps ? withAPool(snapshot, transactions) : transactions,
                swaps,
                loaded -> dexes.stream()
                        .flatMap(dex -> swaps
                                ? dex.swapsIn(loaded.tx(), loaded.consumed()).stream()
                                : dex.reservesAfter(loaded.tx()).stream())
                        .filter(event -> known.contains(event.pair()))
                        .toList());
    }

    private boolean swaps() {
        return !kinds.contains(DexEvent.Kind.RESERVES);
    }

    private Set<Long> eventKeys(Set<CurrencyPair> known) {
        return pairs.stream()
                .filter(known::contains)
                .flatMap(pair ->
                        dexes.stream().flatMap(dex -> kinds.stream().map(kind -> ShortKey.of(dex, kind, pair))))
                .collect(Collectors.toSet());
    }

    /** Anyone can pay to a pool's script, with inputs too large to load. */
    private RowSource<LoadedTx> withAPool(Snapshot snapshot, RowSource<Touch> transactions) {
        return LoadedTx.rows(
                snapshot,
                transactions,
                false,
                loaded -> dexes.stream().anyMatch(dex -> dex.hasPoolIn(loaded.tx())) ? List.of(loaded) : List.of());
    }

    private static Set<Long> idsOf(
            Set<CurrencyPair> pairs, Function<List<AssetId>, AssetId> choice, Map<AssetId, Long> ids) {
        return pairs.stream()
                .map(pair -> requireNonNull(ids.get(choice.apply(pair.tokens()))))
                .collect(Collectors.toSet());
    }

    private boolean poolOutputsAreKept(Snapshot snapshot) {
        MatchedKeys keys = snapshot.coverage().keys();
        return poolScripts().stream().allMatch(keys::covers)
                || pairs.stream().allMatch(pair -> pair.tokens().stream().anyMatch(keys::covers));
    }

    private List<Credential> poolScripts() {
        return dexes.stream().flatMap(dex -> dex.poolScripts().stream()).toList();
    }

    private List<Bytes> orderKeys(Snapshot snapshot) {
        return dexes.stream()
                .<Bytes>flatMap(dex -> dex.orderKeys(snapshot.network().addressNetworkId()).stream())
                .toList();
    }
}
