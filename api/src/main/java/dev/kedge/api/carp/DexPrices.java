package dev.kedge.api.carp;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.TxLocation;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.contract.Currency;
import dev.kedge.cardano.contract.CurrencyPair;
import dev.kedge.cardano.contract.Dex;
import dev.kedge.cardano.contract.DexEvent;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.contracts.DexSearch;
import dev.kedge.store.read.Snapshot;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code /dex/mean-price}, {@code /dex/swap} and {@code /dex/last-price}. */
final class DexPrices {
    private static final int DEFAULT_ROWS = 1_000;

    @Doc("A token, in hex. Ada is null.")
    record DexAsset(String policyId, String assetName) {
        DexAsset {
            requireNonNull(policyId);
            requireNonNull(assetName);
        }
    }

    @Doc("It matches a pool that has the two in either order. Both must be given.")
    record DexPair(
            @JsonProperty(required = true) @Nullable DexAsset asset1,
            @JsonProperty(required = true) @Nullable DexAsset asset2) {}

    record DexRequest(
            List<DexPair> assetPairs,
            @Doc("Of WingRiders, SundaeSwap and MinSwap.") List<String> dexes,
            Hash untilBlock,
            Window.@Nullable After after,

            @Doc("Of rows. A page goes on to the end of its last transaction.") @Nullable
            Long limit) {}

    record LastPriceRequest(
            List<DexPair> assetPairs,
            @Doc("buy, sell or mean.") String type,

            @Doc("Only these exchanges. By default all three.") @Nullable
            List<String> dexes) {}

    @Doc("In the pool's order.")
    record DexPrice(
            String dex, @Nullable DexAsset asset1, @Nullable DexAsset asset2, String amount1, String amount2) {}

    record DexRow(
            String tx_hash,
            @Doc("The transaction's block, for `after`.") String block,
            @JsonUnwrapped DexPrice price,

            @JsonInclude(JsonInclude.Include.NON_NULL)
            @Doc("Of a swap: sell if asset1 was paid in, and else buy.")
            @Nullable
            String direction) {}

    record MeanPriceAnswer(
            @Doc("What each pool held after each transaction.")
            List<DexRow> meanPrices) {}

    record SwapAnswer(List<DexRow> swap) {}

    record LastPriceAnswer(
            @Doc("One for each exchange and pair that has had such an event.")
            List<DexPrice> lastPrice) {}

    private DexPrices() {}

    static MeanPriceAnswer meanPrices(Snapshot snapshot, DexRequest request) {
        return new MeanPriceAnswer(page(snapshot, request, Set.of(DexEvent.Kind.RESERVES)));
    }

    static SwapAnswer swaps(Snapshot snapshot, DexRequest request) {
        return new SwapAnswer(page(snapshot, request, Set.of(DexEvent.Kind.BUY, DexEvent.Kind.SELL)));
    }

    static LastPriceAnswer lastPrices(Snapshot snapshot, LastPriceRequest request) {
        List<CurrencyPair> pairs = pairs(request.assetPairs());
        DexEvent.Kind kind = switch (request.type()) {
            case "mean" -> DexEvent.Kind.RESERVES;
            case "buy" -> DexEvent.Kind.BUY;
            case "sell" -> DexEvent.Kind.SELL;
            default -> throw CarpError.data("type", "must be buy, sell or mean");
        };
        List<Dex> dexes = request.dexes() == null ? List.of(Dex.values()) : dexes(request.dexes());
        return new LastPriceAnswer(dexes.stream()
                .flatMap(dex -> pairs.stream().flatMap(pair -> newest(snapshot, dex, pair, kind)))
                .distinct()
                .map(row -> price(row.value()))
                .toList());
    }

    private static Stream<Keyed<DexEvent>> newest(Snapshot snapshot, Dex dex, CurrencyPair pair, DexEvent.Kind kind) {
        RowSource<Keyed<DexEvent>> events = events(snapshot, new DexSearch(List.of(dex), List.of(pair), Set.of(kind)))
                .filter(row -> row.value().kind() == (row.value().pair().equals(pair) ? kind : kind.reversed()));
        Range untilTip = Range.upToSlot(snapshot.tipAtArrival().slot());
        return new VisibleRows(snapshot).first(events, untilTip, Direction.DESCENDING, 1).stream();
    }

    private static List<DexRow> page(Snapshot snapshot, DexRequest request, Set<DexEvent.Kind> kinds) {
        int limit = Window.limit(request.limit(), DEFAULT_ROWS);
        RowSource<Keyed<DexEvent>> events =
                events(snapshot, new DexSearch(dexes(request.dexes()), pairs(request.assetPairs()), kinds));
        Range range = Window.of(snapshot, request.untilBlock(), request.after(), Direction.ASCENDING);
        List<List<Keyed<DexEvent>>> found =
                new VisibleRows(snapshot).byTransaction(events, range, Direction.ASCENDING, limit);
        int transactions = 0;
        for (int rows = 0; rows < limit && transactions < found.size(); transactions++) {
            rows += found.get(transactions).size();
        }
        return Window.render(snapshot, found.subList(0, transactions), DexPrices::rows).stream()
                .flatMap(List::stream)
                .toList();
    }

    private static RowSource<Keyed<DexEvent>> events(Snapshot snapshot, DexSearch search) {
        search.requireCovered(snapshot);
        VisibleRows shown = new VisibleRows(snapshot);
        return shown.naming(
                search.events(snapshot, shown::of), row -> row.value().pair().tokens());
    }

    private static List<DexRow> rows(TxLocation place, List<Keyed<DexEvent>> events) {
        return events.stream()
                .map(Keyed::value)
                .map(event -> new DexRow(
                        place.tx(),
                        place.block().hash(),
                        price(event),
                        event.kind() == DexEvent.Kind.RESERVES
                                ? null
                                : event.kind().name().toLowerCase(Locale.ROOT)))
                .toList();
    }

    private static DexPrice price(DexEvent event) {
        return new DexPrice(
                event.dex().toString(),
                asset(event.pair().first()),
                asset(event.pair().second()),
                event.firstAmount().toString(),
                event.secondAmount().toString());
    }

    private static @Nullable DexAsset asset(Currency currency) {
        AssetId token = currency.token();
        return token == null ? null : new DexAsset(token.policy().hex(), token.nameHex());
    }

    private static List<Dex> dexes(List<String> names) {
        List<Dex> named = Arrays.stream(Dex.values())
                .filter(dex -> names.contains(dex.toString()))
                .toList();
        if (named.size() < Set.copyOf(names).size()) {
            throw CarpError.data("dexes", "may hold only " + Arrays.toString(Dex.values()));
        }
        return named;
    }

    private static List<CurrencyPair> pairs(List<DexPair> given) {
        CarpError.Limit.PAIRS.check(given.size());
        return given.stream()
                .map(pair -> new CurrencyPair(currency(pair.asset1()), currency(pair.asset2())))
                .distinct()
                .toList();
    }

    /** Carp takes an empty policy and name for ada too. */
    private static Currency currency(@Nullable DexAsset asset) {
        return asset == null || (asset.policyId() + asset.assetName()).isEmpty()
                ? Currency.ADA
                : new Currency(AssetId.parse(asset.policyId() + "." + asset.assetName())
                        .orElseThrow(() -> CarpError.data(
                                "assetPairs", "must hold null for ada, or a policyId and an assetName in hex")));
    }
}
