package dev.kedge.cardano.contract;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.plutus.PlutusData;
import java.util.Optional;

/** Reads the datum of an ADA Handle that has no token in its owner's wallet, as the Handle API does. */
public final class VirtualSubhandle {
    /** The datum has CIP-68's form, and this field is the one that the standard leaves to the project. */
    private static final int SETTINGS_FIELD = 2;

    private VirtualSubhandle() {}

    /** Empty unless {@code resolved_addresses.ada} is a whole Shelley address that can be paid. */
    public static Optional<Address> address(Span datum) {
        return PlutusData.read(datum, Integer.MAX_VALUE)
                .flatMap(data -> data instanceof PlutusData.Constructor constructor
                        ? constructor.fields().stream().skip(SETTINGS_FIELD).findFirst()
                        : Optional.empty())
                .flatMap(settings -> member(settings, "resolved_addresses"))
                .flatMap(addresses -> member(addresses, "ada"))
                .flatMap(ada -> ada instanceof PlutusData.Blob blob
                        ? Optional.of(new Address(blob.bytes().copy()))
                        : Optional.empty())
                .filter(address -> address.payment() != null && address.isComplete());
    }

    private static Optional<PlutusData> member(PlutusData map, String name) {
        return map instanceof PlutusData.Pairs pairs
                ? pairs.under(name.getBytes(UTF_8)).findFirst()
                : Optional.empty();
    }
}
