package dev.kedge.api.carp;

import dev.kedge.api.items.Doc;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Owner;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.ExhaustiveScan;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.History;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.Touch;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** {@code /address/used}. */
final class UsedAddresses {
    record UsedRequest(List<String> addresses, Hash untilBlock, Window.@Nullable After after) {}

    record UsedAnswer(
            @Doc("The strings, as sent, whose first appearance is in the window.")
            List<String> addresses) {}

    private UsedAddresses() {}

    static UsedAnswer answer(Snapshot snapshot, UsedRequest request) {
        CarpError.Limit.ADDRESSES.check(request.addresses().size());
        Map<String, Owner> owners = CarpKeys.parse(request.addresses());
        List<Bytes> keys = CarpKeys.keysOf(owners.values());
        snapshot.coverage().require(keys);
        Range window = Window.of(snapshot, request.untilBlock(), request.after(), Direction.ASCENDING);
        Set<Bytes> visible = Set.copyOf(new VisibleRows(snapshot).among(keys));
        return new UsedAnswer(owners.entrySet().stream()
                .filter(owner -> firstAppearsIn(
                        window,
                        owner.getValue().keys().stream()
                                .filter(visible::contains)
                                .toList(),
                        snapshot))
                .map(Map.Entry::getKey)
                .sorted()
                .toList());
    }

    private static boolean firstAppearsIn(Range window, List<Bytes> keys, Snapshot snapshot) {
        int bits = TransactionHistory.ALL_BITS;
        RowSource<Touch> history =
                History.orTracesHaving(snapshot, CarpKeys.bitsById(snapshot, keys, bits, bits), bits);
        RowKey first = ExhaustiveScan.rows(history, Range.ALL, Direction.ASCENDING, 1).stream()
                .map(Touch::key)
                .findFirst()
                .orElse(null);
        if (first == null || first.compareTo(window.from()) < 0) {
            return false;
        }
        // A trace tells only that the first appearance is no later.
        if (!window.from().equals(Range.ALL.from()) || !window.contains(first)) {
            snapshot.coverage().requireKept(first.slot(), "The first transaction of an address");
        }
        return window.contains(first);
    }
}
