package dev.kedge.api.node;

import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.node.LocalNode;
import dev.kedge.query.Problem;
import dev.kedge.query.fairness.Caller;
import dev.kedge.store.network.EpochParameters;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import java.util.Optional;
import java.util.function.Function;

/** Protocol parameters, from the node where there is one, and else as the writer stored them. */
public record ParameterSource(NodeGateway gateway, Snapshots snapshots) {
    private record Stored(Optional<ProtocolParameters> parameters, long tipEpoch) {}

    /** It never gives those of an epoch that the index has left: a transaction that was built with them could be refused. */
    public ProtocolParameters current(Caller caller) {
        Stored stored = read(caller, EpochParameters::newest);
        Optional<ProtocolParameters> stillInForce =
                stored.parameters().filter(newest -> newest.epoch() >= stored.tipEpoch());
        if (gateway.hasNode()) {
            try {
                ProtocolParameters answer = gateway.ask(caller, LocalNode::parameters);
                if (answer.epoch() < stored.tipEpoch()) {
                    throw gateway.unavailable(
                            "is in epoch " + answer.epoch() + ", and the index in " + stored.tipEpoch(),
                            "Try again once it has caught up.");
                }
                return answer;
            } catch (Problem trouble) {
                return stillInForce.orElseThrow(() -> trouble);
            }
        }
        if (stillInForce.isPresent()) {
            return stillInForce.get();
        }
        throw stored.parameters()
                .map(
                        newest -> new Problem(
                                Problem.Code.NODE_UNAVAILABLE,
                                "The index is in epoch " + stored.tipEpoch() + ", and has the parameters of "
                                        + newest.epoch()
                                        + " at the latest. Try again shortly; if it lasts, the writer or this server needs --node-socket PATH."))
                .orElseGet(
                        () -> new Problem(
                                Problem.Code.NO_NODE,
                                "This server has no node to ask for the parameters, and the index holds none. Its operator must start it, or the writer, with --node-socket PATH."));
    }

    /** Empty for an epoch that neither the index nor the node has reached. */
    public Optional<ProtocolParameters> of(Caller caller, long epoch) {
        Stored stored = read(caller, snapshot -> EpochParameters.of(snapshot, epoch));
        if (stored.parameters().isPresent()) {
            return stored.parameters();
        }
        if (epoch == stored.tipEpoch() || (epoch > stored.tipEpoch() && gateway.hasNode())) {
            ProtocolParameters current = current(caller);
            if (epoch >= current.epoch()) {
                return Optional.of(current).filter(any -> epoch == current.epoch());
            }
        } else if (epoch > stored.tipEpoch()) {
            return Optional.empty();
        }
        throw notStored(epoch);
    }

    public static Problem notStored(long epoch) {
        return new Problem(
                Problem.Code.NO_NODE,
                "The index lacks the parameters of epoch " + epoch
                        + ". No block tells them, so it has only those of the epochs during which its writer ran with --node-socket PATH.");
    }

    private Stored read(Caller caller, Function<Snapshot, Optional<ProtocolParameters>> which) {
        return snapshots.readUnfinished(
                caller,
                snapshot -> new Stored(
                        which.apply(snapshot),
                        snapshot.network().timeline().epochOf(snapshot.tip().slot())));
    }
}
