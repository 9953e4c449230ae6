package dev.kedge.store.write;

import static dev.kedge.store.jooq.Tables.BOUNDARY_BLOCK;
import static dev.kedge.store.jooq.Tables.HEADER_GAP;

import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.block.Production;
import dev.kedge.store.sql.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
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
            SELECT slot, counter, body_size, issuer, vrf_key, operational_key, nonce
            FROM unnest(?::bigint[], ?::bytea[], ?::bigint[], ?::bigint[], ?::bytea[], ?::bytea[], ?::bytea[], ?::bytea[])
                given(slot, given_hash, counter, body_size, issuer, vrf_key, operational_key, nonce) JOIN block USING (slot)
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

    HeaderGap(WriterSession session) {
        this.session = session;
        sql = session.sql();
        firstSlot = session.get(
                        () -> sql.select(HEADER_GAP.FIRST_SLOT).from(HEADER_GAP).fetchOptional(HEADER_GAP.FIRST_SLOT))
                .orElse(null);
    }

    /** The slot from which blocks may lack their headers. It is empty if none does. */
    public Optional<Long> firstSlot() {
        return Optional.ofNullable(firstSlot);
    }

    /** A block that is not in the index is ignored. */
    public void offer(Block block) {
        if (firstSlot != null && block.header().boundary()) {
            session.run(() -> sql.update(BOUNDARY_BLOCK)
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
        firstSlot = session.get(() -> {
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

    private void insert() {
        Sql.of(
                        INSERT,
                        Sql.array(given, one -> one.header().slot()),
                        bytes(one -> one.header().hash().bytes()),
                        Sql.array(given, one -> one.made().counter()),
                        Sql.array(given, one -> one.made().bodySize()),
                        bytes(one -> one.made().issuer().bytes()),
                        bytes(one -> one.made().vrfKey()),
                        bytes(one -> one.made().operationalKey()),
                        bytes(one -> one.made().nonce() == null
                                ? null
                                : one.made().nonce().bytes()))
                .execute(session.connection());
    }

    private Object bytes(Function<Given, byte @Nullable []> column) {
        return given.stream().map(column).toArray(byte[][]::new);
    }
}
