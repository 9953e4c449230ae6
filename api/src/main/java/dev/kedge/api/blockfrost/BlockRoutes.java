package dev.kedge.api.blockfrost;

import static java.util.Objects.requireNonNull;

import dev.kedge.api.http.Route;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.blocks.BlockRow;
import dev.kedge.store.blocks.LinkRow;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxRow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The routes under /blocks. */
final class BlockRoutes {

    /** Blockfrost's database sorts by letter before case, so base58 falls among bech32 or after it. */
    private static final Comparator<String> ALPHABETICAL =
            String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.reverseOrder());

    record TransactionBytes(String txHash, String cbor) {}

    record Affected(String address, List<Map<String, String>> transactions) {}

    private BlockRoutes() {}

    static List<Route> all(RouteFactory route) {
        return List.of(
                route.one(
                        "/blocks/slot/{}",
                        call -> answer(call, atSlot(call, Subjects.number("slot", call.argument())))),
                route.one("/blocks/epoch/{}/slot/{}", BlockRoutes::inEpoch),
                route.one("/blocks/{}", call -> answer(call, subject(call))),
                route.list("/blocks/{}/next", BlockRoutes::next),
                route.list("/blocks/{}/previous", BlockRoutes::previous),
                route.list("/blocks/{}/txs", call -> Place.page(call, transactions(call), Range.ALL, Place::tx)),
                route.list("/blocks/{}/txs/cbor", BlockRoutes::transactionBytes),
                route.list("/blocks/{}/addresses", BlockRoutes::addresses));
    }

    /** A boundary block holds nothing to judge it by. */
    static RowSource<LinkRow> visibleLinks(Call call) {
        return LinkRow.all(call.snapshot()).then(links -> visible(call, links));
    }

    private static List<LinkRow> visible(Call call, List<LinkRow> links) {
        Snapshot snapshot = call.snapshot();
        if (!ListVisibility.BLOCKS.canHide(snapshot)) {
            return links;
        }
        List<BlockRow> blocks = List.copyOf(
                BlockRow.at(snapshot, links.stream().map(LinkRow::slot).toList())
                        .values());
        Set<Hash> shown = ListVisibility.BLOCKS.visible(snapshot, blocks).stream()
                .map(row -> row.block().hash())
                .collect(Collectors.toSet());
        return links.stream()
                .filter(link -> link.isBoundary() || shown.contains(link.hash()))
                .toList();
    }

    private static LinkRow subject(Call call) {
        Snapshot snapshot = call.snapshot();
        String name = call.argument();
        if (name.equals("latest")) {
            return known(call, Optional.of(LinkRow.of(snapshot, call.until())));
        }
        if (name.matches("\\p{XDigit}{64}")) {
            return known(call, LinkRow.withHash(snapshot, Hash.fromHex(name)));
        }
        long height = Subjects.number("block hash or number", name);
        if (height > call.until().height()) {
            throw Refusal.notFound("block");
        }
        return known(call, snapshot.blocks().atHeight(height).map(block -> LinkRow.of(snapshot, block)));
    }

    private static LinkRow atSlot(Call call, long slot) {
        Optional<LinkRow> found = call.snapshot().blockAt(slot).map(block -> LinkRow.of(call.snapshot(), block));
        if (found.isEmpty() && call.snapshot().blocks().lastBySlot(slot).isPresent()) {
            throw Refusal.notFound("block");
        }
        return known(call, found);
    }

    private static BlockAnswer inEpoch(Call call) {
        Timeline timeline = call.snapshot().network().timeline();
        long epoch = Subjects.number("epoch", call.argument());
        long slot = timeline.firstSlotOf(epoch)
                + Subjects.number("slot", call.arguments().get(1));
        if (timeline.epochOf(slot) != epoch) {
            throw Refusal.notFound("block");
        }
        return answer(call, atSlot(call, slot));
    }

    private static LinkRow known(Call call, Optional<LinkRow> found) {
        return visible(
                        call,
                        found.filter(link -> link.slot() <= call.until().slot()).stream()
                                .toList())
                .stream()
                .findFirst()
                .orElseThrow(() -> call.notFound("block"));
    }

    private static BlockAnswer answer(Call call, LinkRow link) {
        return BlockAnswer.of(call, List.of(link)).get(0);
    }

    private static List<BlockAnswer> next(Call call) {
        Range later = call.upToUntil().past(subject(call).key(), Direction.ASCENDING);
        return call.page(visibleLinks(call), later, Direction.ASCENDING, links -> BlockAnswer.of(call, links));
    }

    /** Each page goes further back, and ascends within itself. */
    private static List<BlockAnswer> previous(Call call) {
        Range earlier = Range.ALL.past(subject(call).key(), Direction.DESCENDING);
        List<BlockAnswer> page = new ArrayList<>(
                call.page(visibleLinks(call), earlier, Direction.DESCENDING, links -> BlockAnswer.of(call, links)));
        if (page.size() < call.paging().count()) {
            call.needsWholeChain();
        }
        Collections.reverse(page);
        return page;
    }

    private static RowSource<Touch> transactions(Call call) {
        LinkRow link = subject(call);
        return TxRow.all(
                call.snapshot(), link.isBoundary() ? List.of() : List.of(Range.ofSlots(link.slot(), link.slot())));
    }

    private static List<TransactionBytes> transactionBytes(Call call) {
        return call.page(
                new VisibleRows(call.snapshot()).transactions(transactions(call)),
                // The funds of genesis have no CBOR.
                Range.ALL.notBefore(RowKey.firstOfSlot(0)),
                rows -> LoadedTx.first(call.snapshot(), rows, false).stream()
                        .map(loaded ->
                                new TransactionBytes(loaded.tx().hash().hex(), TransactionRoutes.cbor(call, loaded)))
                        .toList());
    }

    private static List<Affected> addresses(Call call) {
        VisibleRows shown = new VisibleRows(call.snapshot());
        RowSource<Keyed<Map.Entry<Address, Hash>>> pairs =
                LoadedTx.parts(call.snapshot(), shown.transactions(transactions(call)), true, loaded -> {
                    if (!loaded.hasAllInputs()) {
                        throw Refusal.startsMidChain();
                    }
                    return Stream.concat(loaded.consumed().values().stream(), loaded.tx().produces().stream())
                            .map(output ->
                                    Map.entry(output.address(), loaded.tx().hash()))
                            .distinct()
                            .toList();
                });
        SortedMap<String, List<Map<String, String>>> byAddress = new TreeMap<>(ALPHABETICAL);
        shown.byKey(pairs, pair -> pair.value().getKey())
                .forEach(
                        Range.ALL,
                        RangeScan.LARGEST_READ,
                        some -> some.forEach(pair -> byAddress
                                .computeIfAbsent(pair.value().getKey().toString(), first -> new ArrayList<>())
                                .add(Map.of("tx_hash", pair.value().getValue().hex()))));
        call.lastChangedAt(() -> subject(call).slot());
        // This route of Blockfrost's takes no order.
        return call.page(
                Keyed.source(List.copyOf(byAddress.keySet())),
                Range.ALL,
                Direction.ASCENDING,
                rows -> rows.stream()
                        .map(row -> new Affected(row.value(), requireNonNull(byAddress.get(row.value()))))
                        .toList());
    }
}
