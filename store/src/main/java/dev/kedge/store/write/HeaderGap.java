package dev.kedge.store.write;

import static dev.kedge.store.jooq.Tables.BOUNDARY_BLOCK;

import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.block.Production;
import dev.kedge.store.ledger.LedgerWriter;
import dev.kedge.store.sql.Sql;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jooq.DSLContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Fills in, from the files that an import passes over, the headers that format 1 did not store and the nonces that format 2 left out of them. */
public final class HeaderGap {
    private static final Logger LOG = LoggerFactory.getLogger(HeaderGap.class);
    private static final int AT_ONCE = 10_000;
    private static final int BATCHES_TO_A_LINE = 20;
    private static final String INSERT = """
            INSERT INTO block_header
            SELECT slot, counter, body_size, issuer, vrf_key, operational_key, nonce
            FROM unnest(?::bigint[], ?::bytea[], ?::bigint[], ?::bigint[], ?::bytea[], ?::bytea[], ?::bytea[], ?::bytea[])
                given(slot, given_hash, counter, body_size, issuer, vrf_key, operational_key, nonce) JOIN block USING (slot)
            WHERE hash || '' = given_hash
            ON CONFLICT (slot) DO UPDATE SET nonce = excluded.nonce WHERE block_header.nonce IS NULL AND excluded.nonce IS NOT NULL""";
    /** Moves the start of each gap to the first block that still lacks something. */
    private static final String NARROW = """
            WITH gap AS (DELETE FROM header_gap RETURNING first_slot)
            INSERT INTO header_gap SELECT slot FROM gap, LATERAL (
                SELECT slot FROM block WHERE slot >= first_slot
                AND NOT EXISTS (SELECT FROM block_header WHERE block_header.slot = block.slot) ORDER BY slot LIMIT 1) missing;
            WITH gap AS (DELETE FROM nonce_gap RETURNING first_slot)
            INSERT INTO nonce_gap SELECT slot FROM gap, LATERAL (
                SELECT slot FROM block_header WHERE slot >= first_slot
                AND nonce IS NULL AND vrf_key IS NOT NULL ORDER BY slot LIMIT 1) missing""";

    private static final Sql FIRST_SLOT =
            Sql.of("SELECT first_slot FROM header_gap UNION ALL SELECT first_slot FROM nonce_gap ORDER BY 1");

    private record Given(Header header, Production made) {}

    private final WriterSession session;
    private final DSLContext sql;
    private final LedgerWriter ledger;
    private final List<Given> given = new ArrayList<>();
    private @Nullable Long firstSlot;
    private int batches;

    HeaderGap(WriterSession session, LedgerWriter ledger) {
        this.session = session;
        sql = session.sql();
        this.ledger = ledger;
        firstSlot = session.get(this::storedFirstSlot).orElse(null);
    }

    /** The slot from which blocks may lack their headers, or a part of them. It is empty if none does. */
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
        firstSlot = session.get(() -> {
                    insert();
                    Sql.of(NARROW).execute(session.connection());
                    ledger.catchUpNonces();
                    return storedFirstSlot();
                })
                .orElse(null);
        given.clear();
    }

    private Optional<Long> storedFirstSlot() {
        return FIRST_SLOT.fetchOne(session.connection(), row -> row.getLong(1));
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
