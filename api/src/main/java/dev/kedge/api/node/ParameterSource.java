package dev.kedge.api.node;

import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.node.LocalNode;
import dev.kedge.query.Problem;
import dev.kedge.query.coverage.Gap;
import dev.kedge.query.fairness.Caller;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.network.EpochParameters;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;

/** Protocol parameters: from the ledger, and without one from the node, or as the writer stored them from its own. */
public record ParameterSource(NodeGateway gateway, Snapshots snapshots) {

    /**
     * What one snapshot has.
     *
     * @param behind whether the clock is in a later epoch than the tip
     * @param noLedger why the parameters are not the ledger's
     */
    private record Stored(
            Optional<ProtocolParameters> parameters, long tipEpoch, boolean behind, Optional<Gap> noLedger) {}

    /** It never gives those of an epoch that the index has left: a transaction that was built with them could be refused. */
    public ProtocolParameters current(Caller caller) {
        Stored stored = read(
                caller,
                snapshot -> snapshot.coverage().ledger().isFollowing()
                        ? inIndex(snapshot, tipEpoch(snapshot))
                        : EpochParameters.newest(snapshot));
        Optional<ProtocolParameters> stillInForce =
                stored.parameters().filter(newest -> newest.epoch() >= stored.tipEpoch());
        if (gateway.hasNode() && (stored.noLedger().isPresent() || stored.behind())) {
            try {
                return fromNode(caller, stored.tipEpoch());
            } catch (Problem trouble) {
                return stillInForce.orElseThrow(() -> trouble);
            }
        }
        return stillInForce.orElseThrow(() -> noneInForce(stored));
    }

    /** Empty for an epoch of Byron, and for one that neither the index nor the node has reached. */
    public Optional<ProtocolParameters> of(Caller caller, long epoch) {
        Stored stored = read(caller, snapshot -> inIndex(snapshot, epoch));
        if (stored.parameters().isPresent() || (stored.noLedger().isEmpty() && epoch <= stored.tipEpoch())) {
            return stored.parameters();
        }
        if (epoch > stored.tipEpoch() && !gateway.hasNode()) {
            return Optional.empty();
        }
        if (epoch >= stored.tipEpoch()) {
            ProtocolParameters current = current(caller);
            if (epoch >= current.epoch()) {
                return Optional.of(current).filter(any -> epoch == current.epoch());
            }
        }
        if (stored.noLedger().isPresent()) {
            throw notStored(stored.noLedger().get(), epoch);
        }
        return Optional.empty();
    }

    /** The ledger's, and without one those that the writer had from its node. */
    public static Optional<ProtocolParameters> inIndex(Snapshot snapshot, long epoch) {
        return LedgerAt.find(snapshot, snapshot.tip())
                .map(ledger -> ledger.parametersOf(epoch))
                .orElseGet(() -> EpochParameters.of(snapshot, epoch));
    }

    /** The refusal for an epoch that an index with no ledger has reached, and has no parameters of. */
    public static Problem notStored(Snapshot snapshot, long epoch) {
        return notStored(snapshot.coverage().gapInLedger().orElseThrow(), epoch);
    }

    private static Problem notStored(Gap noLedger, long epoch) {
        return new Problem(
                Problem.Code.NO_LEDGER,
                noLedger.getMessage()
                        + " Without it the index has only the parameters that its writer had through --node-socket PATH, and"
                        + " lacks those of epoch " + epoch + ".");
    }

    private ProtocolParameters fromNode(Caller caller, long tipEpoch) {
        ProtocolParameters answer = gateway.ask(caller, LocalNode::parameters);
        if (answer.epoch() < tipEpoch) {
            throw gateway.unavailable(
                    "is in epoch " + answer.epoch() + ", and the index in " + tipEpoch,
                    "Try again once it has caught up.");
        }
        return answer;
    }

    private static Problem noneInForce(Stored stored) {
        if (stored.noLedger().isEmpty()) {
            return new Problem(
                    Problem.Code.NOT_READY,
                    "The index is still in Byron, which has no such parameters. Try again once it has caught up.");
        }
        return stored.parameters()
                .map(
                        newest -> new Problem(
                                Problem.Code.NODE_UNAVAILABLE,
                                "The index is in epoch " + stored.tipEpoch() + ", and has the parameters of "
                                        + newest.epoch()
                                        + " at the latest. Try again shortly; if it lasts, the writer or this server needs --node-socket PATH."))
                .orElseGet(() -> notStored(stored.noLedger().get(), stored.tipEpoch()));
    }

    private Stored read(Caller caller, Function<Snapshot, Optional<ProtocolParameters>> which) {
        return snapshots.readUnfinished(
                caller,
                snapshot -> new Stored(
                        which.apply(snapshot),
                        tipEpoch(snapshot),
                        endOfTipEpoch(snapshot).isBefore(Instant.now()),
                        snapshot.coverage().gapInLedger()));
    }

    private static Instant endOfTipEpoch(Snapshot snapshot) {
        Timeline timeline = snapshot.network().timeline();
        return timeline.timeOf(timeline.firstSlotOf(tipEpoch(snapshot) + 1));
    }

    private static long tipEpoch(Snapshot snapshot) {
        return snapshot.network().timeline().epochOf(snapshot.tip().slot());
    }
}
