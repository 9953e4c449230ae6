package dev.kedge.api.items;

import dev.kedge.store.keys.AddressRow;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

@Doc("An address that the chain has named.")
public record AddressItem(
        String address,

        @Doc("Credential CBOR in hex. Null for Byron and reward addresses.") @Nullable
        String paymentCredential,

        @Doc("Credential CBOR in hex. Only base and reward addresses have one.") @Nullable
        String stakeCredential,

        @Doc("The same credential as a stake address.") @Nullable
        String stakeAddress,

        TxLocation firstSeen) {
    public static List<AddressItem> of(Snapshot snapshot, List<AddressRow> rows) {
        return TxLocation.withEach(
                snapshot,
                rows,
                (row, firstSeen) -> new AddressItem(
                        row.address().toString(),
                        Objects.toString(row.address().payment(), null),
                        Objects.toString(row.address().stake(), null),
                        Optional.ofNullable(row.address().stake())
                                .map(stake -> Spellings.stakeAddress(snapshot, stake))
                                .orElse(null),
                        firstSeen));
    }
}
