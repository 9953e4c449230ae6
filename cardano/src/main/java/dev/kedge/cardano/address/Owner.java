package dev.kedge.cardano.address;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one typed address or credential stands for. A reward address stands for its credential, and a bare hash for
 * both the key and the script that it could be.
 *
 * @param spelledAs the address that was typed, a reward address too; null for a credential
 */
public record Owner(List<Credential> credentials, @Nullable Address spelledAs) {
    /** Base58 costs the square of its length, and no address outgrows a transaction's 16 KB. */
    private static final int MAX_LENGTH = 33_000;

    private static final Set<String> ADDRESS_PREFIXES = Set.of("addr", "addr_test", "stake", "stake_test");

    /** The one address to match, or null when the credentials are matched instead. */
    public @Nullable Address exactAddress() {
        return credentials.isEmpty() ? spelledAs : null;
    }

    /** The keys under which the index keeps this owner's history. */
    public List<Bytes> keys() {
        Address exact = exactAddress();
        return exact == null ? List.copyOf(credentials) : List.of(exact);
    }

    public static Optional<Owner> parse(String text) {
        if (text.length() > MAX_LENGTH) {
            return Optional.empty();
        }
        return Typed.hex(text)
                .flatMap(Owner::fromBytes)
                .or(() -> CredentialSpelling.parse(text).flatMap(spelled -> of(spelled.credential())))
                .or(() -> Typed.bech32(text)
                        .filter(typed -> ADDRESS_PREFIXES.contains(typed.prefix()))
                        .flatMap(typed -> of(new Address(typed.payload()))))
                .or(() -> ByronAddress.fromBase58(text.strip()).flatMap(byron -> of(byron.address())));
    }

    private static Optional<Owner> fromBytes(byte[] bytes) {
        if (bytes.length == Credential.HASH_SIZE) {
            return Optional.of(new Owner(List.of(Credential.key(bytes), Credential.script(bytes)), null));
        }
        if (bytes.length == 4 + Credential.HASH_SIZE) {
            Credential credential = Credential.at(bytes[1] == 1, bytes, 4);
            if (Arrays.equals(credential.cbor(), bytes)) {
                return of(credential);
            }
        }
        // Only a pointer address can be as long as a hash; anything else of that length is a hash pasted by mistake.
        boolean pointer = bytes.length > 0 && (bytes[0] & 0xe0) == 0x40;
        return bytes.length == Hash.SIZE && !pointer ? Optional.empty() : of(new Address(bytes));
    }

    private static Optional<Owner> of(Credential credential) {
        return Optional.of(new Owner(List.of(credential), null));
    }

    private static Optional<Owner> of(Address address) {
        if (address.isByron() ? ByronAddress.of(address.bytes()).isEmpty() : !address.isComplete()) {
            return Optional.empty();
        }
        return Optional.of(
                new Owner(address.isReward() ? List.of(requireNonNull(address.stake())) : List.of(), address));
    }
}
