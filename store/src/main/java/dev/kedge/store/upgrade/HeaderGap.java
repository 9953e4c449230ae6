package dev.kedge.store.upgrade;

import static dev.kedge.store.jooq.Tables.BOUNDARY_BLOCK;
import static dev.kedge.store.jooq.Tables.HEADER_GAP;

import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.block.Production;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.write.WriterSession;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jooq.DSLContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives the blocks that version 1 stored their headers, from the files that an import passes over. */
public final class HeaderGap {
    private static final Logger LOG = LoggerFactory.getLogger(HeaderGap.class);
    private static final int AT_ONCE = 10_000;
    private static final int BATCHES_TO_A_LINE = 20;
    private static final String INSERT = """
            INSERT INTO block_header
            SELECT slot, counter, body_size, issuer, vrf_key, operational_key
            FROM unnest(?::bigint[], ?::bytea[], ?::bigint[], ?::bigint[], ?::bytea[], ?::bytea[], ?::bytea[])
                given(slot, given_hash, counter, body_size, issuer, vrf_key, operational_key) JOIN block USING (slot)
            WHERE hash || '' = given_hash ON CONFLICT DO NOTHING""";
    private static final String FIRST_MISSING = """
            SELECT slot FROM block WHERE slot >= ?
            AND NOT EXISTS (SELECT FROM block_header WHERE block_header.slot = block.slot) ORDER BY slot LIMIT 1""";

    private record Given(Header header, Production made) {}

    private final WriterSession session;
    private final DSLContext sql;
    private final List<Given> given = new ArrayList<>();
    private @Nullable Long firstSlot;
    private int batches;

    public HeaderGap(WriterSession session) {
        this.session = session;
        sql = Sessions.sql(session.connection());
        firstSlot = session.inTransaction(
                        () -> sql.select(HEADER_GAP.FIRST_SLOT).from(HEADER_GAP).fetchOptional(HEADER_GAP.FIRST_SLOT))
                .orElse(null);
    }

    /** From which blocks may lack their headers; empty if none does. */
    public Optional<Long> firstSlot() {
        return Optional.ofNullable(firstSlot);
    }

    /** One that is not in the index is ignored. */
    public void offer(Block block) {
        if (firstSlot != null && block.header().boundary()) {
            session.inTransaction(() -> sql.update(BOUNDARY_BLOCK)
                    .set(BOUNDARY_BLOCK.SIZE, block.size())
                    .where(BOUNDARY_BLOCK.HASH.eq(block.header().hash().bytes()))
                    .execute());
        }
        if (firstSlot != null && block.header().slot() >= firstSlot && block.production() != null) {
            given.add(new Given(block.header(), block.production()));
        }
        if (given.size() == AT_ONCE) {
            store();
        }
    }

    /** Commits what was offered. */
    public void store() {
        if (firstSlot == null || given.isEmpty()) {
            return;
        }
        if (batches++ % BATCHES_TO_A_LINE == 0) {
            LOG.info(
                    "Upgrading: filling block headers, from height {}",
                    given.get(0).header().height());
        }
        long from = firstSlot;
        firstSlot = session.inTransaction(() -> {
                    insert();
                    Optional<Long> missing =
                            sql.fetchOptional(FIRST_MISSING, from).map(row -> row.get(0, Long.class));
                    sql.deleteFrom(HEADER_GAP).execute();
                    missing.ifPresent(slot -> sql.insertInto(HEADER_GAP)
                            .set(HEADER_GAP.FIRST_SLOT, slot)
                            .execute());
                    return missing;
                })
                .orElse(null);
        given.clear();
    }

    private void insert() throws SQLException {
        try (PreparedStatement insert = session.connection().prepareStatement(INSERT)) {
            insert.setObject(
                    1, given.stream().mapToLong(one -> one.header().slot()).toArray());
            insert.setObject(
                    2, given.stream().map(one -> one.header().hash().bytes()).toArray(byte[][]::new));
            insert.setObject(
                    3, given.stream().mapToLong(one -> one.made().counter()).toArray());
            insert.setObject(
                    4, given.stream().mapToLong(one -> one.made().bodySize()).toArray());
            insert.setObject(
                    5, given.stream().map(one -> one.made().issuer().bytes()).toArray(byte[][]::new));
            insert.setObject(6, given.stream().map(one -> one.made().vrfKey()).toArray(byte[][]::new));
            insert.setObject(
                    7, given.stream().map(one -> one.made().operationalKey()).toArray(byte[][]::new));
            insert.execute();
        }
    }
}
