package dev.kedge.store.watch;

import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.store.sql.SideWriter;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.List;

/**
 * Writes watchlists. A change counts in every block that the index writes after it, on whichever fork. Each method returns false, and
 * stores nothing, if the chain or the list has moved on since it was read.
 */
public record WatchlistEdits(SideWriter database) {
    /** The writer updates this row before it commits. So a change is either in before the next block is, or finds that it is late. */
    private static final String AT_THE_TIP = """
            WITH turn AS (
                SELECT FROM pending_state
                WHERE version = (SELECT version FROM pending_state) AND (SELECT hash FROM block ORDER BY slot DESC LIMIT 1) = ?
                FOR NO KEY UPDATE),
            """;

    private static final String CREATE = AT_THE_TIP + """
            made AS (INSERT INTO watchlist (owner, name) SELECT ?, ? FROM turn ON CONFLICT DO NOTHING RETURNING id)
            INSERT INTO watch_change (list, version, since_slot) SELECT id, 0, ? FROM made RETURNING list""";

    private static final String CHANGE = AT_THE_TIP + """
            changed AS (
                UPDATE watchlist SET version = version + 1, subjects = subjects + ?, entries = entries + ?, roles = roles | ?
                FROM turn WHERE id = ? AND version = ? RETURNING id, version),
            starting AS (
                INSERT INTO watched (list, number, added, role, subject)
                SELECT id, ? + n, version, role, subject FROM changed, unnest(?::int[], ?::bytea[]) WITH ORDINALITY wanted(role, subject, n)),
            ending AS (
                UPDATE watched SET removed = version FROM changed, unnest(?::int[], ?::bytea[]) wanted(role, subject)
                WHERE watched.subject = wanted.subject AND watched.role = wanted.role AND list + 0 = id AND removed IS NULL)
            INSERT INTO watch_change (list, version, since_slot) SELECT id, version, ? FROM changed RETURNING list""";

    /** The changes go last, since nothing reads that part. So the rows that a fork needs are locked only briefly. */
    private static final String DELETE = """
            WITH gone AS (DELETE FROM watchlist WHERE id = ? AND version = ? RETURNING id),
            stays AS (DELETE FROM watched WHERE list = (SELECT id FROM gone) RETURNING 1),
            changes AS (DELETE FROM watch_change WHERE list = (SELECT id FROM gone))
            SELECT (SELECT count(*) FROM stays) FROM gone""";

    /** The writer calls this in a fork's transaction, once it has updated {@code pending_state}. */
    public static void moveDownTo(Connection writer, long forkSlot) {
        Sql.of("UPDATE watch_change SET since_slot = ? WHERE since_slot > ?", forkSlot, forkSlot)
                .execute(writer);
    }

    public boolean create(String owner, String name, BlockRef tip) {
        return database.succeeds(Sql.of(CREATE, tip.hash().bytes(), owner, name, tip.slot()));
    }

    /** The list must lack all that are added, and have all that are removed. */
    public boolean change(Watchlist list, List<Subject> added, List<Subject> removed, BlockRef tip) {
        return database.succeeds(Sql.of(
                CHANGE,
                tip.hash().bytes(),
                added.size() - removed.size(),
                added.size(),
                added.stream()
                        .mapToInt(subject -> Watchlist.bitOf(subject.role()))
                        .reduce(0, (a, b) -> a | b),
                list.id(),
                list.version(),
                list.entries(),
                Sql.ints(added, subject -> subject.role().number()),
                Sql.bytes(added, subject -> subject.key().bytes()),
                Sql.ints(removed, subject -> subject.role().number()),
                Sql.bytes(removed, subject -> subject.key().bytes()),
                tip.slot()));
    }

    public boolean delete(Watchlist list) {
        return database.succeeds(Sql.of(DELETE, list.id(), list.version()));
    }
}
