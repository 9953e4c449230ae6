package dev.kedge.query.rows;

import static dev.kedge.schema.jooq.Tables.EPOCH_PARAMETERS;
import static dev.kedge.schema.jooq.Tables.PROPOSAL_PAYEE;

import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.ledger.ProtocolParameters;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.GovernanceAction;
import dev.kedge.cardano.tx.Proposal;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RangeScan;
import dev.kedge.query.snapshot.Snapshot;
import dev.kedge.schema.BackfillProgress;
import dev.kedge.schema.GenesisVersion;
import java.util.ArrayList;
import java.util.List;
import org.jooq.Record2;
import org.jooq.impl.DSL;

/** Finds the epoch in which a network reaches protocol version 10, which no block states. */
final class Version10 {
    private static final int VERSION = 10;
    private static final int YES = 1;
    /** The votes of one epoch are counted during the next, and what they ratify is enacted at its end. */
    private static final int EPOCHS_UNTIL_ENACTED = 2;

    private static final long NEVER = Long.MAX_VALUE;

    private Version10() {}

    /** On a private network the parameters that a node gave decide, and the votes for a hard fork where those leave a gap. */
    static long firstEpoch(Snapshot snapshot) {
        return PublicNetwork.withGenesis(snapshot.network().genesisHash())
                .map(network -> (long) network.version10Epoch())
                .orElseGet(() -> ofPrivateNetwork(snapshot));
    }

    private static long ofPrivateNetwork(Snapshot snapshot) {
        List<Record2<Long, byte[]>> stored = parameters(snapshot, 1);
        if (stored.isEmpty() || !isBefore10(stored.get(0))) {
            return 0;
        }
        long earliest = 0;
        long latest = NEVER;
        for (Record2<Long, byte[]> epoch : parameters(snapshot, Integer.MAX_VALUE)) {
            if (!isBefore10(epoch)) {
                latest = epoch.value1();
                break;
            }
            earliest = epoch.value1() + 1;
        }
        return earliest == latest ? latest : Math.max(earliest, Math.min(latest, byVotes(snapshot)));
    }

    private static List<Record2<Long, byte[]>> parameters(Snapshot snapshot, int firstEpochs) {
        return snapshot.sql()
                .select(EPOCH_PARAMETERS.EPOCH, EPOCH_PARAMETERS.CBOR)
                .from(EPOCH_PARAMETERS)
                .orderBy(EPOCH_PARAMETERS.EPOCH)
                .limit(DSL.inline(firstEpochs))
                .fetch();
    }

    private static boolean isBefore10(Record2<Long, byte[]> row) {
        return row.value1() == GenesisVersion.EPOCH
                || ProtocolParameters.decode(row.value1(), Span.of(row.value2()))
                                .version()
                                .major()
                        < VERSION;
    }

    /** Only the ledger knows the voters' stake, so a proposal that a pool has voted for is taken to pass with its last yes. */
    private static long byVotes(Snapshot snapshot) {
        return hardForks(snapshot).stream()
                .mapToLong(action -> enactment(snapshot, action))
                .min()
                .orElse(NEVER);
    }

    private static long enactment(Snapshot snapshot, ActionId action) {
        List<VoteRow> inFavour = new ArrayList<>();
        VoteRow.on(snapshot, List.of(action))
                .filter(row ->
                        row.vote().proposal().equals(action) && row.vote().choice() == YES)
                .forEach(Range.ALL, RangeScan.LARGEST_READ, inFavour::addAll);
        if (inFavour.stream().noneMatch(row -> row.vote().role() == CredentialSpelling.Role.POOL)) {
            return NEVER;
        }
        long lastSlot = inFavour.get(inFavour.size() - 1).key().slot();
        return snapshot.network().timeline().epochOf(lastSlot) + EPOCHS_UNTIL_ENACTED;
    }

    /** Proposals are few, since each costs a large deposit. */
    private static List<ActionId> hardForks(Snapshot snapshot) {
        snapshot.requireFilled(BackfillProgress.PROPOSALS);
        List<Long> positions = snapshot.sql()
                .selectDistinct(PROPOSAL_PAYEE.POSITION)
                .from(PROPOSAL_PAYEE)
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
