package dev.kedge.store.ledger;

import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.model.HotKey;
import dev.kedge.ledger.state.Book;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A member of the constitutional committee. It stays one after it has resigned or its term has ended, until an action removes it.
 *
 * @param expiresAfter the last epoch of its term
 * @param hotKey null until it has authorized a credential or resigned
 */
public record CommitteeMemberRow(
        Credential cold, long expiresAfter, @Nullable HotKey hotKey, Status status) {

    /** Only an active member counts in a tally. */
    public enum Status {
        ACTIVE,
        UNAUTHORIZED,
        RESIGNED,
        EXPIRED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** In the ledger's order of their cold credentials. There are none before Conway, or after a motion of no confidence. */
    public static List<CommitteeMemberRow> all(LedgerAt ledger) {
        SortedMap<Credential, Long> terms = ledger.governance().terms();
        Map<Credential, HotKey> hotKeys = ledger.some(Book.HOT_KEYS, terms.keySet());
        return terms.entrySet().stream()
                .map(term -> of(term.getKey(), term.getValue(), hotKeys.get(term.getKey()), ledger.epoch()))
                .toList();
    }

    /** The credential that votes for it. */
    public @Nullable Credential hot() {
        return hotKey == null ? null : hotKey.credential();
    }

    public List<Credential> credentials() {
        return Stream.concat(Stream.of(cold), Stream.ofNullable(hot())).toList();
    }

    private static CommitteeMemberRow of(Credential cold, long expiresAfter, @Nullable HotKey hotKey, long epoch) {
        Status status;
        if (hotKey != null && hotKey.credential() == null) {
            status = Status.RESIGNED;
        } else if (expiresAfter < epoch) {
            status = Status.EXPIRED;
        } else {
            status = hotKey == null ? Status.UNAUTHORIZED : Status.ACTIVE;
        }
        return new CommitteeMemberRow(cold, expiresAfter, hotKey, status);
    }
}
