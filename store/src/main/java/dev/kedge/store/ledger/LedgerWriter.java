package dev.kedge.store.ledger;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.block.Production;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.network.LedgerGenesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.ledger.blocks.Ledger;
import dev.kedge.ledger.blocks.LedgerBlock;
import dev.kedge.ledger.model.LedgerFault;
import dev.kedge.ledger.state.Change;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.store.batch.IndexBatch;
import dev.kedge.store.batch.KeyIds;
import dev.kedge.store.batch.ResolvedTx;
import dev.kedge.store.batch.StoredOutput;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.network.StoredLedgerFiles;
import dev.kedge.store.network.StoredOrigin;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the ledger over the blocks that a writer stores, within the writer's transaction. It keeps the state in memory, and before each
 * batch brings it to where the tables are, so nobody need tell it of a fork or of a failed transaction. A {@link LedgerFault} stops
 * the ledger alone: the blocks are stored all the same.
 */
public final class LedgerWriter {
    private static final Logger LOG = LoggerFactory.getLogger(LedgerWriter.class);

    private static final String PLACE =
            "SELECT (SELECT hash FROM block WHERE slot < ? ORDER BY slot DESC LIMIT 1), (SELECT reason FROM ledger_fault LIMIT 1)";

    private record Running(Network network, LedgerGenesis genesis, Ledger ledger, RecentChanges recent) {}

    private record Place(@Nullable Hash parent, @Nullable String fault) {}

    private final Connection connection;
    private @Nullable Running running;
    private @Nullable String loggedFault;

    public LedgerWriter(Connection connection) {
        this.connection = connection;
    }

    /** Must come before anything of the batch is written, since it may load the state from the tables. */
    public void prepareFor(List<DecodedBlock> blocks) {
        long firstSlot = blocks.get(0).header().slot();
        Place place = Sql.of(PLACE, firstSlot)
                .fetch(
                        connection,
                        row -> new Place(row.getBytes(1) == null ? null : new Hash(row.getBytes(1)), row.getString(2)))
                .get(0);
        if (place.fault != null) {
            running = null;
            logOnce(place.fault);
            return;
        }
        loggedFault = null;
        Running kept = running;
        running = null;
        try {
            running = kept != null && place.parent != null && kept.recent.rewind(kept.ledger.state(), place.parent)
                    ? kept
                    : load(place.parent);
            running.ledger.state().figures().takeDifferences();
        } catch (LedgerFault fault) {
            stop(StoredFault.of(firstSlot, fault));
        }
    }

    public void write(IndexBatch batch) {
        Running at = running;
        if (at == null) {
            return;
        }
        LedgerRows rows = new LedgerRows(connection, at.ledger.state());
        Map<Long, List<LedgerBlock.Tx>> bySlot = new HashMap<>();
        batch.transactions()
                .forEach(tx -> bySlot.computeIfAbsent(Position.slot(tx.position()), slot -> new ArrayList<>())
                        .add(forLedger(tx)));
        for (DecodedBlock block : batch.blocks()) {
            Header header = block.header();
            if (!header.boundary()) {
                try {
                    List<Change> changes = at.ledger.apply(new LedgerBlock(
                            header.slot(),
                            header.era(),
                            issuerOf(block),
                            bySlot.getOrDefault(header.slot(), List.of()),
                            batch.ids()::find));
                    at.recent.add(header.hash(), changes);
                    rows.add(header, changes);
                } catch (LedgerFault fault) {
                    LOG.debug("The ledger has failed", fault);
                    stop(StoredFault.of(header.slot(), fault));
                    break;
                }
            }
        }
        rows.send();
        if (rows.hasEnteredAnEpoch()) {
            new EpochNonces(connection, at.genesis, at.network.timeline()).catchUp();
            compareWithNode(at.network
                    .timeline()
                    .epochOf(Math.max(0, batch.blocks().get(0).header().slot())));
        }
    }

    /** Stops the ledger if a node has given other parameters for this epoch, or for a later one that the ledger has entered. */
    public void compareWithNode(long firstEpoch) {
        NodeDisagreement.first(connection, firstEpoch).ifPresent(found -> stop(found.slot(), found.reason()));
    }

    /** Stops the ledger, unless it has stopped already. It goes on if the block in this slot is undone. */
    public void stop(long slot, String reason) {
        stop(new StoredFault(slot, reason, null));
    }

    /** Adds the nonces that had to wait for parts of the stored headers. */
    public void catchUpNonces() {
        // A ledger that has written an entry could read its genesis files.
        if (Sql.of("SELECT FROM ledger_entry LIMIT 1").exists(connection)) {
            Network network = network();
            new EpochNonces(connection, StoredLedgerFiles.genesis(connection, network), network.timeline()).catchUp();
        }
    }

    private void stop(StoredFault fault) {
        running = null;
        if (fault.storeIfFirst(Sessions.sql(connection))) {
            logOnce(fault.reason());
        }
    }

    private Network network() {
        return StoredOrigin.read(Sessions.sql(connection)).orElseThrow().network();
    }

    private Running load(@Nullable Hash tip) {
        Network network = network();
        LedgerGenesis genesis = StoredLedgerFiles.genesis(connection, network);
        LedgerState state = tip == null ? new LedgerState() : LedgerLoader.load(connection);
        return new Running(
                network,
                genesis,
                new Ledger(genesis, network.timeline(), state),
                new RecentChanges(tip, network.securityParameter()));
    }

    private void logOnce(String reason) {
        if (!reason.equals(loggedFault)) {
            LOG.warn("The ledger has stopped, and blocks go on being indexed without it. {}", reason);
            loggedFault = reason;
        }
    }

    private static @Nullable Credential issuerOf(DecodedBlock block) {
        Production made = block.production();
        if (made == null && block.header().era() != Era.BYRON) {
            throw LedgerFault.ofMissingHeaders();
        }
        return made == null ? null : made.issuer();
    }

    private static LedgerBlock.Tx forLedger(ResolvedTx resolved) {
        List<LedgerBlock.Spent> spent = new ArrayList<>(resolved.inputs().size());
        for (ResolvedTx.Input input : resolved.inputs()) {
            if (input.isSpent()) {
                StoredOutput output = input.output();
                boolean staked = output.stakeId() != KeyIds.NONE;
                spent.add(new LedgerBlock.Spent(
                        staked ? output.stakeId() : output.addressId(), staked, output.locked(), output.lovelace()));
            }
        }
        return new LedgerBlock.Tx(resolved.position(), resolved.tx(), spent);
    }
}
