package dev.kedge.store.upgrade;

import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.chain.Origin;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.postgres.Pooler;
import dev.kedge.store.decoded.BadBlockException;
import dev.kedge.store.migration.Migrations;
import dev.kedge.store.migration.Migrator;
import dev.kedge.store.network.GenesisState;
import dev.kedge.store.sql.SessionLock;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.transactions.ZstdFrames;
import dev.kedge.store.write.WriterSession;
import java.math.BigInteger;
import java.sql.Connection;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings an index that an older version wrote up to date. It takes a {@link Replay} if the format is older, or if the genesis
 * files have funds that the first format passed over: a fund moves its keys' first appearance, and with it the ids of others. A
 * stopped ledger is built again in the same way.
 */
public final class Upgrade {
    private static final Logger LOG = LoggerFactory.getLogger(Upgrade.class);
    private static final Duration LOCK_WAIT = Duration.ofSeconds(1);

    private final DatabaseUrl url;
    private final OptionalLong freeBytes;
    private final long batchBytes;
    private volatile @Nullable WriterSession running;
    private volatile boolean cancelled;

    /** @param freeBytes on the database's disk, if that is known */
    public Upgrade(DatabaseUrl url, OptionalLong freeBytes, long batchBytes) {
        this.url = url;
        this.freeBytes = freeBytes;
        this.batchBytes = batchBytes;
    }

    /**
     * Returns once the index is up to date, which waits for an older version's writer to stop. It leaves an empty database alone.
     *
     * @param given the network's genesis files, if the user has named them
     */
    public void run(@Nullable Genesis given) throws InterruptedException {
        run(given, false);
    }

    /** Like {@link #run}, but replays an index that is up to date too. */
    public void rebuild(@Nullable Genesis given) throws InterruptedException {
        run(given, true);
    }

    private void run(@Nullable Genesis given, boolean rebuild) throws InterruptedException {
        Optional<Origin> origin = Migrations.find(url);
        if (given != null) {
            origin.ifPresent(index -> index.require(given.network()));
        }
        Genesis unread = origin.filter(index -> !index.genesisChecked())
                .flatMap(index -> genesisOf(index, given))
                .orElse(null);
        if (unread != null
                || Migrations.isOlder(url)
                || LedgerRepair.of(url, given, rebuild).isDue()) {
            ZstdFrames.requireLibrary();
            Pooler.refuseTransactionMode(url);
            try (WriterSession session = awaitTurn()) {
                session.runSlowly(() -> SessionLock.PAST.share(session.connection()));
                upgrade(session, unread, LedgerRepair.of(url, given, rebuild));
            }
        }
        // The second format did not store this.
        if (given != null && given.staking().beforeVersion10() && origin.isPresent()) {
            Sessions.read(url, GenesisState::startsBeforeVersion10);
        }
    }

    /** Makes {@link #run} fail soon, from any thread. What was replayed is kept. */
    public void cancel() {
        cancelled = true;
        WriterSession session = running;
        if (session != null) {
            session.abort();
        }
    }

    private static Optional<Genesis> genesisOf(Origin index, @Nullable Genesis given) {
        Optional<Genesis> genesis = Optional.ofNullable(given)
                .or(() ->
                        PublicNetwork.withGenesis(index.network().genesisHash()).map(PublicNetwork::genesis));
        if (genesis.isEmpty()) {
            LOG.warn(
                    "An older Kedge passed over parts of this network's genesis files. Add --node-config once, so that they are stored");
        }
        return genesis;
    }

    private WriterSession awaitTurn() throws InterruptedException {
        for (boolean first = true; !cancelled; first = false) {
            WriterSession session =
                    WriterSession.open(url, SessionLock.UPGRADE, LOCK_WAIT).orElse(null);
            if (session != null) {
                running = session;
                if (cancelled) {
                    session.abort();
                }
                return session;
            }
            if (first) {
                LOG.info("Another Kedge is upgrading this index. This one waits for it");
            }
        }
        throw new InterruptedException();
    }

    private void upgrade(WriterSession session, @Nullable Genesis genesis, LedgerRepair ledger)
            throws InterruptedException {
        // Another process may have done it all meanwhile.
        int format = Migrations.format(url);
        boolean older = format < Migrator.FORMAT;
        Genesis funding = Migrations.find(url).filter(index -> !index.partial()).isPresent() ? genesis : null;
        Consumer<Connection> storeGenesis = connection -> {
            if (genesis != null) {
                GenesisState.complete(connection, genesis);
            }
        };
        if (!older && !ledger.takesAReplay() && (funding == null || session.get(() -> hasAllFunds(session, funding)))) {
            session.run(() -> {
                storeGenesis.accept(session.connection());
                ledger.storeFiles(session.connection());
            });
            return;
        }
        replay(session, format, funding, ledger);
        Consumer<Connection> swap = connection -> {
            Workspace.of(connection).swap();
            storeGenesis.accept(connection);
        };
        if (older) {
            Migrator.migrate(url, swap);
        } else {
            session.runSlowly(() -> {
                session.sql().execute("RESET search_path");
                swap.accept(session.connection());
            });
        }
        LOG.info("The upgrade is complete");
    }

    private void replay(WriterSession session, int format, @Nullable Genesis funding, LedgerRepair ledger)
            throws InterruptedException {
        Workspace workspace = session.get(() -> Workspace.of(session.connection()));
        session.runSlowly(() -> {
            requireRoomFor(workspace.bytesStillNeeded());
            boolean begun = workspace.isOf(format);
            if (begun) {
                workspace.enter();
            }
            // An interrupted upgrade may have been given other genesis files.
            if (!begun
                    || new PrunedBase(session.connection(), workspace).isOutdated()
                    || ledger.outdatesReplay(session.connection(), format)
                    || (workspace.replacesFunds()
                            && (funding == null || !storedFunds(session).equals(fundsOf(funding))))) {
                workspace.create(format);
            }
            if (funding != null && !hasAllFunds(session, funding)) {
                if (PrunedBase.isNeeded(session.connection(), workspace.home())) {
                    throw new KedgeException(
                            "The index lacks funds of the genesis files, and is pruned, so it cannot be replayed with them. Nothing was changed. Index the chain again, or leave --node-config out.");
                }
                LOG.info("Upgrading: the index lacks funds of the genesis files, and the replay starts with them");
                workspace.create(format);
                workspace.replaceFunds(funding);
            }
            ledger.storeFiles(session.connection());
        });
        try {
            new Replay(session, workspace, batchBytes).run();
        } catch (BadBlockException e) {
            session.runSlowly(workspace::drop);
            throw new KedgeException(
                    "Cannot upgrade, because " + e.getMessage() + ". Nothing was changed. "
                            + (funding == null
                                    ? "The stored blocks are damaged: index the chain again."
                                    : "Check that --node-config names the files that this chain started from."),
                    e);
        }
    }

    private void requireRoomFor(long bytes) {
        if (bytes > freeBytes.orElse(Long.MAX_VALUE)) {
            throw new KedgeException("The upgrade needs about " + gigabytes(bytes)
                    + " more for new tables beside the old ones, and the disk has " + gigabytes(freeBytes.orElseThrow())
                    + " free. Nothing was changed. Make room, and start it again.");
        }
        LOG.info(
                "Upgrading: replaying the stored blocks into new tables, which need about {} more of disk",
                gigabytes(bytes));
    }

    private static String gigabytes(long bytes) {
        return String.format(Locale.ROOT, "%.2f GB", bytes / 1e9);
    }

    /** Refuses files that lack a stored fund, since taking theirs would delete it. */
    private static boolean hasAllFunds(WriterSession session, Genesis genesis) {
        Map<Address, BigInteger> stored = storedFunds(session);
        Map<Address, BigInteger> given = fundsOf(genesis);
        stored.keySet().stream()
                .filter(address -> !given.containsKey(address))
                .findFirst()
                .ifPresent(address -> {
                    throw new KedgeException(
                            "The index has a genesis fund at " + address
                                    + ", and the genesis files do not. Nothing was changed. Check that --node-config names the files that this chain started from.");
                });
        return stored.equals(given);
    }

    private static Map<Address, BigInteger> storedFunds(WriterSession session) {
        return RecordedBlocks.transactions(session.connection(), Point.GENESIS_SLOT, Point.GENESIS_SLOT)
                .values()
                .stream()
                .map(cbor -> Transaction.decode(cbor).outputs().get(0))
                .collect(Collectors.toMap(Output::address, Output::lovelace, BigInteger::add));
    }

    private static Map<Address, BigInteger> fundsOf(Genesis genesis) {
        return genesis.funds().stream()
                .collect(Collectors.toMap(Genesis.Fund::address, Genesis.Fund::lovelace, BigInteger::add));
    }
}
