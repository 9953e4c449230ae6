package dev.kedge.store.watch;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.query.Problem;
import dev.kedge.store.keys.OwnerId;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.outputs.UtxoRow;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sql;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One version of a named set of subjects.
 *
 * @param entries how many stays it remembers, with those that have ended
 * @param roles a bit for each role that a subject of it has ever had
 * @param createdSlot no block up to this slot has a row of it
 */
public record Watchlist(long id, String name, int version, int subjects, int entries, int roles, long createdSlot) {
    /** A list has fewer versions than this, since each starts or ends a stay. */
    private static final int VERSIONS = 1 << 24;

    private static final int IDS_IN_A_MARK = 65_535;

    private static final String FIND = """
            SELECT id, watchlist.version, subjects, entries, roles, since_slot
            FROM watchlist JOIN watch_change ON list = id AND watch_change.version = 0 WHERE owner = ? AND name = ?""";

    private static final String STAYS = """
            SELECT role, subject, added, coalesce(removed, 2147483647),
                   (SELECT since_slot FROM watch_change change WHERE change.list = watched.list AND version = added),
                   coalesce((SELECT since_slot FROM watch_change change WHERE change.list = watched.list AND version = removed), 9223372036854775807)
            FROM unnest(?::bytea[]) wanted(subject) JOIN watched USING (subject) WHERE list + 0 = ?""";

    private static final String SUBJECTS = """
            SELECT role, subject FROM watched
            WHERE list = ? AND number > ? AND number <= ? AND added <= ? AND coalesce(removed > ?, true)""";

    /** All that the request reads from here on is in one transaction, so no change cuts through it. */
    public static Optional<Watchlist> find(Snapshot snapshot, String owner, String name) {
        snapshot.coverage().requireNothing();
        return Sql.of(FIND, owner, name)
                .fetchOne(
                        snapshot.connection(),
                        row -> new Watchlist(
                                row.getLong(1),
                                name,
                                row.getInt(2),
                                row.getInt(3),
                                row.getInt(4),
                                row.getInt(5),
                                row.getLong(6)));
    }

    public static int countOf(Snapshot snapshot, String owner) {
        return snapshot.fetch(Sql.of("SELECT FROM watchlist WHERE owner = ?", owner), row -> true)
                .size();
    }

    /** Names this version in five bytes, for a cursor. */
    public long mark() {
        return (id % IDS_IN_A_MARK + 1) * VERSIONS + version;
    }

    /** The version that a mark names. It stays as it is if the mark is of an earlier list of this name. */
    public Watchlist asOf(long mark) {
        if (mark / VERSIONS != mark() / VERSIONS) {
            return this;
        }
        if (mark > mark()) {
            throw new Problem(
                    Problem.Code.BEHIND,
                    "This instance has not seen the watchlist's last change. Send the same request again shortly.");
        }
        return new Watchlist(id, name, (int) (mark % VERSIONS), subjects, entries, roles, createdSlot);
    }

    /** The stays of those of these subjects that are in this version. */
    public List<Stay> staysOf(Snapshot snapshot, Collection<Subject> wanted) {
        Set<Subject> asked = Set.copyOf(wanted);
        return staysEver(snapshot, asked.stream().map(Subject::key).collect(Collectors.toSet())).stream()
                .filter(stay -> stay.isIn(version) && asked.contains(stay.subject()))
                .toList();
    }

    /** Picks those of these addresses that a subject of this version owns. */
    public Set<Address> ownedAmong(Snapshot snapshot, Collection<Address> addresses) {
        Set<Subject> members = membersAmong(
                snapshot,
                addresses.stream()
                        .flatMap(address -> Subject.owning(address).stream())
                        .toList());
        return addresses.stream()
                .filter(address -> !Collections.disjoint(members, Subject.owning(address)))
                .collect(Collectors.toSet());
    }

    /** Keeps the outputs that a subject of this version owns. */
    public List<UtxoRow> ownedOutputs(Snapshot snapshot, List<UtxoRow> rows) {
        return withAddresses(snapshot, rows, addresses -> ownedAmong(snapshot, addresses)::contains);
    }

    /** Its subjects, if they are few enough to be searched for one by one. */
    public Optional<Owners> asOwners(Snapshot snapshot, int most) {
        return entries > most ? Optional.empty() : Optional.of(Subject.asOwners(subjectsAfter(snapshot, 0, most)));
    }

    /** Keeps the outputs whose addresses pass a test, which is made from all their addresses at once. */
    static List<UtxoRow> withAddresses(
            Snapshot snapshot, List<UtxoRow> rows, Function<List<Address>, Predicate<Address>> testFor) {
        List<Address> addresses = new ArrayList<>();
        UtxoRow.outputs(snapshot, rows).forEachRemaining(output -> addresses.add(output.address()));
        Predicate<Address> wanted = testFor.apply(addresses);
        return IntStream.range(0, rows.size())
                .filter(place -> wanted.test(addresses.get(place)))
                .mapToObj(rows::get)
                .toList();
    }

    static int bitOf(OwnerId.Role role) {
        return 1 << role.number();
    }

    boolean mayHave(OwnerId.Role role) {
        return (roles & bitOf(role)) != 0;
    }

    /** It leaves out those that the access rules conceal, as a filter does. */
    Set<Subject> membersAmong(Snapshot snapshot, Collection<Subject> candidates) {
        return staysOf(snapshot, candidates).stream()
                .map(Stay::subject)
                .filter(subject -> !snapshot.scope().conceals(subject.key()))
                .collect(Collectors.toSet());
    }

    List<Stay> staysEver(Snapshot snapshot, Set<Bytes> keys) {
        return keys.isEmpty()
                ? List.of()
                : snapshot.fetch(
                        Sql.of(STAYS, Sql.bytes(keys), id),
                        row -> new Stay(
                                Subject.stored(row.getInt(1), row.getBytes(2)),
                                row.getInt(3),
                                row.getInt(4),
                                row.getLong(5),
                                row.getLong(6)));
    }

    /** The subjects of this version among so many entries. */
    List<Subject> subjectsAfter(Snapshot snapshot, int entry, int count) {
        return snapshot.fetch(
                Sql.of(SUBJECTS, id, entry, entry + count, version, version),
                row -> Subject.stored(row.getInt(1), row.getBytes(2)));
    }
}
