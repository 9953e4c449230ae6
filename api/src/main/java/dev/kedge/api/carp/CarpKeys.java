package dev.kedge.api.carp;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Owner;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.history.History;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.Touch;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Reads Carp's address strings. Like Carp, it does not check them against the network. */
final class CarpKeys {
    /** Well-formed for Carp, though nothing on any chain can match it. */
    private static final Owner NOBODY = new Owner(List.of(), null);

    private CarpKeys() {}

    /** Each distinct string with what it stands for. All that are wrong, or not {@code allowed}, are reported at once. */
    static Map<String, Owner> parse(List<String> texts, Predicate<Owner> allowed) {
        Map<String, Owner> owners = new HashMap<>();
        List<String> wrong = new ArrayList<>();
        for (String text : texts) {
            Owner.parse(text)
                    .or(() -> matchesNothing(text) ? Optional.of(NOBODY) : Optional.empty())
                    .filter(allowed)
                    .ifPresentOrElse(owner -> owners.put(text, owner), () -> wrong.add(text));
        }
        if (!wrong.isEmpty()) {
            throw CarpError.addresses(wrong);
        }
        return owners;
    }

    static Map<String, Owner> parse(List<String> texts) {
        return parse(texts, any -> true);
    }

    static List<Bytes> keysOf(Collection<Owner> owners) {
        return owners.stream().flatMap(owner -> owner.keys().stream()).toList();
    }

    /** The transactions that touch these keys: a credential by one of its bits, and an address by one of its own. */
    static RowSource<Touch> history(Snapshot snapshot, Collection<Bytes> keys, int credentialBits, int addressBits) {
        return History.having(
                snapshot, bitsById(snapshot, keys, credentialBits, addressBits), credentialBits | addressBits);
    }

    static Map<Long, Integer> bitsById(Snapshot snapshot, Collection<Bytes> keys, int credentialBits, int addressBits) {
        Map<Long, Integer> bitsById = new HashMap<>();
        snapshot.ids(keys)
                .forEach((key, id) -> bitsById.put(id, key instanceof Address ? addressBits : credentialBits));
        return bitsById;
    }

    private static boolean matchesNothing(String text) {
        return Typed.hash(text).isPresent()
                || Typed.bech32(text)
                        .filter(typed -> typed.prefix().matches("addr(_test)?"))
                        .isPresent();
    }
}
