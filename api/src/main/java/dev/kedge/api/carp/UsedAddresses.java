package dev.kedge.api.carp;

import dev.kedge.api.http.Doc;
import dev.kedge.api.paging.Direction;
import dev.kedge.api.paging.Range;
import dev.kedge.api.paging.Source;
import dev.kedge.api.paging.Unbudgeted;
import dev.kedge.api.rows.History;
import dev.kedge.api.store.Snapshot;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Owner;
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
        Range window = Window.of(snapshot, request.untilBlock(), request.after(), Direction.ASCENDING);
        Set<Bytes> visible = new Shown(snapshot)
                .keys(owners.values().stream()
                        .flatMap(owner -> owner.keys().stream())
                        .toList());
        return new UsedAnswer(owners.entrySet().stream()
                .filter(owner -> {
                    Source<History.Touch> history = CarpKeys.history(
                            snapshot,
                            owner.getValue().keys().stream()
                                    .filter(visible::contains)
                                    .toList(),
                            TransactionHistory.ALL_BITS,
                            TransactionHistory.ALL_BITS);
                    return Unbudgeted.rows(history, Range.ALL, Direction.ASCENDING, 1).stream()
                            .anyMatch(first -> window.contains(first.key()));
                })
                .map(Map.Entry::getKey)
                .sorted()
                .toList());
    }
}
