package dev.kedge.api.carp;

import dev.kedge.api.http.Refused;
import dev.kedge.api.http.Reply;
import dev.kedge.api.items.Doc;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.Owner;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.store.keys.AddressRow;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** {@code /credential/address}. */
final class CredentialAddresses {
    private static final int PAGE = 50;

    record AddressesRequest(
            List<String> credentials,
            Hash untilBlock,

            @Doc("The last address of the page before.") @Nullable
            String after) {}

    record AddressesAnswer(List<String> addresses, PageInfo pageInfo) {}

    record PageInfo(boolean hasNextPage) {}

    private CredentialAddresses() {}

    static AddressesAnswer answer(Snapshot snapshot, AddressesRequest request) {
        CarpError.Limit.CREDENTIALS.check(request.credentials().size());
        List<Credential> credentials =
                CarpKeys.parse(request.credentials(), owner -> owner.exactAddress() == null).values().stream()
                        .flatMap(owner -> owner.credentials().stream())
                        .toList();
        Optional<Address> after = CarpKeys.parse(
                        Stream.ofNullable(request.after()).toList(), owner -> owner.spelledAs() != null)
                .values()
                .stream()
                .findFirst()
                .map(Owner::spelledAs);
        snapshot.coverage()
                .require(Stream.<Bytes>concat(credentials.stream(), after.stream())
                        .toList());
        Range range = range(snapshot, request.untilBlock());
        if (after.isPresent()) {
            range = range.past(
                    AddressRow.find(snapshot, List.of(after.get())).stream()
                            .findFirst()
                            .map(AddressRow::key)
                            .orElse(Range.ALL.to()),
                    Direction.ASCENDING);
        }
        List<AddressRow> rows = new VisibleRows(snapshot)
                .first(AddressRow.with(snapshot, credentials), range, Direction.ASCENDING, PAGE + 1);
        return new AddressesAnswer(
                rows.stream().limit(PAGE).map(row -> row.address().toString()).toList(),
                new PageInfo(rows.size() > PAGE));
    }

    private static Range range(Snapshot snapshot, Hash untilBlock) {
        try {
            return Window.of(snapshot, untilBlock, null, Direction.ASCENDING);
        } catch (CarpError unknownBlock) {
            // Carp answers an unknown block with 422 on this route alone.
            throw new Refused(new Reply(422, unknownBlock.reply().body()));
        }
    }
}
