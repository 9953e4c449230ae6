package dev.kedge.store.staking;

import static dev.kedge.store.jooq.Tables.CHAIN;
import static dev.kedge.store.jooq.Tables.EPOCH_PARAMETERS;
import static dev.kedge.store.jooq.Tables.PROPOSAL_PAYEE;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.ledger.ProtocolParameters;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Proposal;
import dev.kedge.query.Problem;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.scan.RowKey;
import dev.kedge.store.governance.VoteRow;
import dev.kedge.store.read.OrderedIndex;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.transactions.TxBytes;
import java.util.ArrayList;
import java.util.List;
import org.jooq.Record2;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * The epochs in which a network may have reached protocol version 10. No block states it, and only the ledger knows whether the votes
 * for a hard fork carried enough stake.
 *
 * @param latest equal to {@code earliest} where the epoch is known, and beyond every chain where version 10 may never start
 */
record Version10(long earliest, long latest) {
    static final Version10 FROM_THE_START = new Version10(0, 0);

    private static final int VERSION = 10;
    private static final int YES = 1;
    /** The votes of one epoch are counted during the next, and what they ratify is enacted at its end. */
    private static final int EPOCHS_UNTIL_ENACTED = 2;

    private static final long NEVER = Long.MAX_VALUE;

    /** On a private network the parameters that a node gave decide. Where they leave a gap, the votes up to this key narrow it. */
    static Version10 asOf(Snapshot snapshot, RowKey last) {
        return PublicNetwork.withGenesis(snapshot.network().genesisHash())
                .map(network -> new Version10(network.version10Epoch(), network.version10Epoch()))
                .orElseGet(() -> ofPrivateNetwork(snapshot, last));
    }

    /** The refusal for a delegation that depends on which of the epochs it was. */
    Problem undecided() {
        return new Problem(
                Problem.Code.NOT_INDEXED,
                "This staker's DRep depends on whether and when the network reached protocol version 10, which may have been in epoch "
                        + earliest
                        + " or later. No block tells that. The index learns the version of each epoch during which its writer runs"
                        + " with --node-socket PATH; for an epoch that has passed, ask the node for the staker's delegation.");
    }

    private static Version10 ofPrivateNetwork(Snapshot snapshot, RowKey last) {
        Version10 stored = byParameters(snapshot);
        if (stored.earliest == stored.latest
                || stored.earliest > snapshot.network().timeline().epochOf(last.slot())
                || !hasEveryVote(snapshot)) {
            return stored;
        }
        return new Version10(
                Math.max(stored.earliest, Math.min(stored.latest, earliestByVotes(snapshot, last))), stored.latest);
    }

    /** The version never falls, so a binary search finds the two stored epochs between which it rose. */
    private static Version10 byParameters(Snapshot snapshot) {
        Record2<Long, byte[]> before = parameters(snapshot, NEVER, Direction.ASCENDING);
        if (before == null || !isBefore10(before)) {
            return snapshot.sql().fetchExists(CHAIN, CHAIN.STARTS_BEFORE_VERSION_10.isTrue())
                    ? new Version10(0, before == null ? NEVER : before.value1())
                    : FROM_THE_START;
        }
        Record2<Long, byte[]> newest = requireNonNull(parameters(snapshot, NEVER, Direction.DESCENDING));
        if (isBefore10(newest)) {
            return new Version10(newest.value1() + 1, NEVER);
        }
        long latest = newest.value1();
        for (long searched = before.value1(); latest - searched > 1; ) {
            long middle = (searched + latest) >> 1;
            Record2<Long, byte[]> found = requireNonNull(parameters(snapshot, middle, Direction.DESCENDING));
            if (isBefore10(found)) {
                before = found;
                searched = middle;
            } else {
                latest = found.value1();
            }
        }
        return new Version10(before.value1() + 1, latest);
    }

    private static boolean hasEveryVote(Snapshot snapshot) {
        return snapshot.coverage().hasWholePast() && snapshot.coverage().hasEverySubject();
    }

    /** The oldest or the newest that are stored for an epoch up to this one. */
    private static @Nullable Record2<Long, byte[]> parameters(Snapshot snapshot, long lastEpoch, Direction from) {
        return snapshot.sql()
                .select(EPOCH_PARAMETERS.EPOCH, EPOCH_PARAMETERS.CBOR)
                .from(EPOCH_PARAMETERS)
                .where(EPOCH_PARAMETERS.EPOCH.le(lastEpoch))
                .orderBy(OrderedIndex.sorted(EPOCH_PARAMETERS.EPOCH, from))
                .limit(DSL.inline(1))
                .fetchOne();
    }

    private static boolean isBefore10(Record2<Long, byte[]> row) {
        return ProtocolParameters.decode(row.value1(), Span.of(row.value2()))
                        .version()
                        .major()
                < VERSION;
    }

    /** A hard fork cannot pass before a pool has voted for it. */
    private static long earliestByVotes(Snapshot snapshot, RowKey last) {
        List<ActionId> hardForks = hardForks(snapshot, last);
        if (hardForks.isEmpty()) {
            return NEVER;
        }
        List<VoteRow> inFavour = new ArrayList<>();
        VoteRow.on(snapshot, hardForks)
                .filter(row -> hardForks.contains(row.vote().proposal())
                        && row.vote().role() == CredentialSpelling.Role.POOL
                        && row.vote().choice() == YES)
                .forEach(Range.ALL.notAfter(last), RangeScan.LARGEST_READ, inFavour::addAll);
        return inFavour.isEmpty()
                ? NEVER
                : snapshot.network().timeline().epochOf(inFavour.get(0).key().slot()) + EPOCHS_UNTIL_ENACTED;
    }

    /** Proposals are few, since each costs a large deposit. */
    private static List<ActionId> hardForks(Snapshot snapshot, RowKey last) {
        List<Long> positions = snapshot.sql()
                .selectDistinct(PROPOSAL_PAYEE.POSITION)
                .from(PROPOSAL_PAYEE)
                .where(PROPOSAL_PAYEE.POSITION.le(last.position()))
                .fetch(PROPOSAL_PAYEE.POSITION);
        List<ActionId> actions = new ArrayList<>();
        TxBytes.at(snapshot, positions).forEachRemaining(tx -> {
            List<Proposal> proposals = tx.rareFields().proposals();
            for (int index = 0; index < proposals.size(); index++) {
                if (proposals.get(index).action() instanceof GovernanceAction.HardFork fork
                        && fork.major() >= VERSION) {
                    actions.add(new ActionId(tx.hash(), index));
                }
            }
        });
        return actions;
    }
}
