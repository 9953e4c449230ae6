package dev.kedge.store.staking;

import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.ledger.staking.Version10;
import dev.kedge.query.Problem;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.ExhaustiveScan;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowKey;
import dev.kedge.query.scan.RowSource;
import dev.kedge.store.governance.Proposals;
import dev.kedge.store.governance.VoteRow;
import dev.kedge.store.network.EpochParameters;
import dev.kedge.store.network.NetworkFacts;
import dev.kedge.store.read.Snapshot;
import java.util.ArrayList;
import java.util.List;

/** Finds out from the stored parameters and votes when a network reached protocol version 10. */
final class Version10Search {
    private Version10Search() {}

    /** On a private network the parameters that a node gave decide. Where they leave a gap, the votes up to this key narrow it. */
    static Version10 asOf(Snapshot snapshot, RowKey last) {
        return PublicNetwork.withGenesis(snapshot.network().genesisHash())
                .map(network -> new Version10(network.version10Epoch(), network.version10Epoch()))
                .orElseGet(() -> ofPrivateNetwork(snapshot, last));
    }

    /** The refusal for a delegation that depends on which of the epochs it was. */
    static Problem undecided(Version10 epochs) {
        return new Problem(
                Problem.Code.NOT_INDEXED,
                "This staker's DRep depends on whether and when the network reached protocol version 10, which may have been in epoch "
                        + epochs.earliest()
                        + " or later. No block tells that. The index learns the version of each epoch during which its writer runs"
                        + " with --node-socket PATH; for an epoch that has passed, ask the node for the staker's delegation.");
    }

    private static Version10 ofPrivateNetwork(Snapshot snapshot, RowKey last) {
        Timeline timeline = snapshot.network().timeline();
        Version10 stored = byParameters(snapshot);
        boolean hasEveryVote =
                snapshot.coverage().hasWholePast() && snapshot.coverage().hasEverySubject();
        if (stored.earliest() == stored.latest()
                || stored.earliest() > timeline.epochOf(last.slot())
                || !hasEveryVote) {
            return stored;
        }
        List<ActionId> hardForks = new ArrayList<>();
        Proposals.upTo(snapshot, last.position()).forEachRemaining(tx -> hardForks.addAll(Version10.hardForksIn(tx)));
        RowSource<VoteRow> inFavour = VoteRow.on(snapshot, hardForks)
                .filter(row -> hardForks.contains(row.vote().proposal()) && Version10.isAPoolsYes(row.vote()));
        List<VoteRow> first = ExhaustiveScan.rows(inFavour, Range.ALL.notAfter(last), Direction.ASCENDING, 1);
        return stored.afterFirstYes(
                first.stream().findFirst().map(row -> timeline.epochOf(row.key().slot())));
    }

    /** The version never falls, so a binary search finds the two stored epochs between which it rose. */
    private static Version10 byParameters(Snapshot snapshot) {
        ProtocolParameters before = EpochParameters.oldest(snapshot).orElse(null);
        if (before == null || Version10.isReachedBy(before)) {
            return NetworkFacts.startsBeforeVersion10(snapshot)
                    ? new Version10(0, before == null ? Version10.NEVER : before.epoch())
                    : Version10.FROM_THE_START;
        }
        ProtocolParameters newest = EpochParameters.newest(snapshot).orElseThrow();
        if (!Version10.isReachedBy(newest)) {
            return new Version10(newest.epoch() + 1, Version10.NEVER);
        }
        long latest = newest.epoch();
        for (long searched = before.epoch(); latest - searched > 1; ) {
            long middle = (searched + latest) >> 1;
            ProtocolParameters found =
                    EpochParameters.newestUpTo(snapshot, middle).orElseThrow();
            if (Version10.isReachedBy(found)) {
                latest = found.epoch();
            } else {
                before = found;
                searched = middle;
            }
        }
        return new Version10(before.epoch() + 1, latest);
    }
}
