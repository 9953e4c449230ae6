package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.kedge.api.http.Route;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.blocks.LinkRow;
import dev.kedge.store.outputs.LoadedTx;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.Touch;
import dev.kedge.store.transactions.TxRow;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The routes under /blocks. */
final class BlockRoutes {

    /** Blockfrost's database sorts by letter before case, so base58 falls among bech32 or after it. */
    private static final Comparator<String> ALPHABETICAL =
            String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.reverseOrder());

    record TransactionBytes(String txHash, String cbor) {}

    record Affected(@JsonIgnore Address key, String address, List<Map<String, String>> transactions) {}

    private BlockRoutes() {}

    static List<Route> all(RouteFactory route) {
        return List.of(
                route.one(
                        "/blocks/slot/{}",
                        call -> answer(call, atSlot(call, Subjects.number("slot", call.argument())))),
                route.one("/blocks/epoch/{}/slot/{}", BlockRoutes::inEpoch),
                route.one("/blocks/{}", call -> answer(call, subject(call))),
                route.list("/blocks/{}/next", call -> neighbours(call, Direction.ASCENDING)),
                route.list("/blocks/{}/previous", BlockRoutes::previous),
                route.list("/blocks/{}/txs", call -> InHistory.hashes(call, transactions(call))),
                route.list("/blocks/{}/txs/cbor", BlockRoutes::transactionBytes),
                route.list("/blocks/{}/addresses", BlockRoutes::addresses));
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
        return found.filter(link -> link.slot() <= call.until().slot()
                        && !call.shown().among(List.of(link)).isEmpty())
                .orElseThrow(() -> call.notFound("block"));
    }

    private static BlockAnswer answer(Call call, LinkRow link) {
        return BlockAnswer.of(call, List.of(link)).get(0);
    }

    private static Listing.Page neighbours(Call call, Direction direction) {
        return call.events(LinkRow.all(call.snapshot()))
                .within(call.upToUntil().past(subject(call).key(), direction))
                .ordered(direction)
                .render(links -> BlockAnswer.of(call, links));
    }

    /** Each page goes further back, and ascends within itself. */
    private static Listing.Page previous(Call call) {
        Listing.Page page = neighbours(call, Direction.DESCENDING);
        if (page.items().size() < call.paging().count()) {
            call.coverage().requireWholePast();
        }
        return page.reversed();
    }

    private static RowSource<Touch> transactions(Call call) {
        LinkRow link = subject(call);
        return TxRow.all(
                call.snapshot(), link.isBoundary() ? List.of() : List.of(Range.ofSlots(link.slot(), link.slot())));
    }

    private static Listing.Page transactionBytes(Call call) {
        // The funds of genesis have no CBOR.
        return call.events(transactions(call))
                .within(Range.ALL.notBefore(RowKey.firstOfSlot(0)))
                .render(rows -> LoadedTx.first(call.snapshot(), rows, false).stream()
                        .map(loaded ->
                                new TransactionBytes(loaded.tx().hash().hex(), TransactionRoutes.cbor(call, loaded)))
                        .toList());
    }

    private static Listing.Page addresses(Call call) {
        RowSource<Keyed<Map.Entry<Address, Hash>>> pairs = call.shown().parts(transactions(call), true, loaded -> {
            if (!loaded.hasAllInputs()) {
                throw call.lacksAnInput();
            }
            return Stream.concat(loaded.consumed().values().stream(), loaded.tx().produces().stream())
                    .map(output -> Map.entry(output.address(), loaded.tx().hash()))
                    .distinct()
                    .toList();
        });
        SortedMap<String, Affected> byAddress = new TreeMap<>(ALPHABETICAL);
        call.shown().forEach(pairs, Range.ALL, RangeScan.LARGEST_READ, some -> {
            for (Keyed<Map.Entry<Address, Hash>> pair : some) {
                Address address = pair.value().getKey();
                byAddress
                        .computeIfAbsent(address.toString(), text -> new Affected(address, text, new ArrayList<>()))
                        .transactions()
                        .add(Map.of("tx_hash", pair.value().getValue().hex()));
            }
        });
        RowSource<Keyed<Affected>> all = Keyed.source(List.copyOf(byAddress.values()));
        // This route of Blockfrost's takes no order.
        return call.state(
                        call.shown().naming(all, row -> List.of(row.value().key())),
                        () -> subject(call).slot())
                .within(Range.ALL)
                .ordered(Direction.ASCENDING)
                .renderEach(Keyed::value);
    }
}
