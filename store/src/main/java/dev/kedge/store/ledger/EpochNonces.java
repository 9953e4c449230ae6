package dev.kedge.store.ledger;

import static dev.kedge.store.jooq.Tables.EPOCH_NONCE;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.network.LedgerGenesis;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.ledger.nonce.Nonces;
import dev.kedge.ledger.state.Book;
import dev.kedge.store.sql.CopyRows;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** Works out the epochs' nonces from the stored headers. Nothing else in the ledger depends on them, so they can be made later. */
public record EpochNonces(Connection connection, LedgerGenesis genesis, Timeline timeline) {
    private static final int ROWS_AT_ONCE = 5_000;

    private static final String HEADERS = """
            SELECT slot, era, previous, (SELECT nonce FROM block_header WHERE block_header.slot = block.slot) FROM block
            WHERE slot >= ? AND slot < ? ORDER BY slot""";

    /** An epoch and the slot of the block that entered it. */
    private record Entered(long epoch, long slot) {}

    private record Known(Entered entered, Nonces nonces) {}

    /** Adds those of the epochs that the ledger has entered, as far as the headers allow. */
    public void catchUp() {
        Known last = Sql.of("SELECT * FROM epoch_nonce ORDER BY epoch DESC LIMIT 1")
                .fetchOne(connection, EpochNonces::known)
                .orElse(null);
        List<Entered> later = Sql.of(
                        "SELECT key, slot FROM ledger_entry WHERE book = ? AND key > ? ORDER BY key",
                        (short) Book.EPOCHS.number(),
                        last == null ? new byte[0] : Book.EPOCHS.keys().encode(last.entered.epoch))
                .fetch(connection, row -> new Entered(Book.EPOCHS.keys().decode(row.getBytes(1)), row.getLong(2)));
        CopyRows rows = new CopyRows(EPOCH_NONCE);
        for (Entered next : later) {
            Nonces nonces = last == null ? Nonces.first(genesis.nonce()) : entering(last, next);
            if (nonces == null) {
                break;
            }
            last = new Known(next, nonces);
            rows.row()
                    .bigint(next.epoch)
                    .bigint(next.slot)
                    .bytes(nonces.epoch())
                    .bytes(nonces.evolving())
                    .bytes(nonces.candidate())
                    .bytes(nonces.lastParent());
        }
        rows.send(connection);
    }

    /** Whether the stored nonces of an epoch are those that the epoch before and its headers give. */
    boolean follows(long epoch) {
        List<Known> stored = Sql.of(
                        "SELECT * FROM epoch_nonce WHERE epoch BETWEEN ? AND ? ORDER BY epoch DESC", epoch - 1, epoch)
                .fetch(connection, EpochNonces::known);
        Known own = stored.get(0);
        Nonces due =
                epoch == timeline.shelleyEpoch() ? Nonces.first(genesis.nonce()) : entering(stored.get(1), own.entered);
        return own.nonces.equals(due);
    }

    /** Null if a header lacks its part. */
    private @Nullable Nonces entering(Known last, Entered next) {
        if (next.slot == last.entered.slot) {
            return last.nonces;
        }
        long end = timeline.firstSlotOf(next.epoch);
        AtomicReference<@Nullable Nonces> nonces = new AtomicReference<>(last.nonces);
        Sql.of(HEADERS, Math.max(0, last.entered.slot), next.slot).forEachWhile(connection, ROWS_AT_ONCE, row -> {
            byte[] contribution = row.getBytes(4);
            nonces.set(
                    contribution == null
                            ? null
                            : requireNonNull(nonces.get())
                                    .after(
                                            genesis,
                                            Era.ofNumber(row.getInt(2)),
                                            end - row.getLong(1),
                                            hash(row.getBytes(3)),
                                            new Hash(contribution)));
            return contribution != null;
        });
        Nonces ended = nonces.get();
        return ended == null
                ? null
                : ended.entering(new StoredBooks(() -> connection, next.slot)
                        .parametersOf(next.epoch)
                        .orElseThrow()
                        .extraEntropy());
    }

    private static Known known(ResultSet row) throws SQLException {
        Hash parent = hash(row.getBytes(6));
        return new Known(
                new Entered(row.getLong(1), row.getLong(2)),
                new Nonces(
                        new Hash(row.getBytes(3)),
                        new Hash(row.getBytes(4)),
                        new Hash(row.getBytes(5)),
                        parent,
                        parent));
    }

    private static @Nullable Hash hash(byte @Nullable [] bytes) {
        return bytes == null ? null : new Hash(bytes);
    }
}
