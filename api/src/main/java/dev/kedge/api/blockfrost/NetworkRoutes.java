package dev.kedge.api.blockfrost;

import dev.kedge.api.http.Route;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.ShelleyParameters;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.Figures;
import dev.kedge.store.blocks.BlockRow;
import dev.kedge.store.ledger.LedgerAt;
import dev.kedge.store.network.NetworkFacts;
import dev.kedge.store.read.Snapshot;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** The network's constants, its eras and its lovelace. */
final class NetworkRoutes {

    record GenesisAnswer(
            double activeSlotsCoefficient,
            long updateQuorum,
            String maxLovelaceSupply,
            long networkMagic,
            long epochLength,
            long systemStart,
            long slotsPerKesPeriod,
            Number slotLength,
            long maxKesEvolutions,
            int securityParam) {}

    /** @param time in seconds since the network's start */
    record EraBound(long time, long slot, long epoch) {}

    record EraParameters(long epochLength, Number slotLength, long safeZone) {}

    record EraSummary(EraBound start, EraBound end, EraParameters parameters) {}

    record Supply(String max, String total, String circulating, String locked, String treasury, String reserves) {}

    record Stake(String live, String active) {}

    record NetworkAnswer(Supply supply, Stake stake) {}

    private NetworkRoutes() {}

    static List<Route> all(RouteFactory route) {
        return List.of(
                route.one("/genesis", NetworkRoutes::genesis),
                route.one("/network", NetworkRoutes::network),
                route.one("/network/eras", NetworkRoutes::eras));
    }

    private static NetworkAnswer network(Call call) {
        LedgerAt ledger = call.ledger();
        NetworkSupply supply = NetworkSupply.of(ledger);
        Figures figures = ledger.figures();
        return new NetworkAnswer(
                new Supply(
                        Long.toString(supply.max()),
                        Long.toString(supply.total()),
                        Long.toString(figures.get(Figure.UTXO) + figures.get(Figure.REWARDS)),
                        Long.toString(figures.get(Figure.LOCKED)),
                        Long.toString(figures.get(Figure.TREASURY)),
                        Long.toString(figures.get(Figure.RESERVES))),
                new Stake(Long.toString(figures.get(Figure.LIVE_STAKE)), Long.toString(supply.activeStake())));
    }

    private static ShelleyParameters parameters(Call call) {
        return NetworkFacts.parameters(call.snapshot())
                .orElseThrow(
                        () -> Refusal.cannotKnow(
                                "This index of a private network has not read all its constants from the Shelley genesis. Index it from genesis, with the files that its node runs with."));
    }

    private static GenesisAnswer genesis(Call call) {
        ShelleyParameters constants = parameters(call);
        Network network = call.snapshot().network();
        return new GenesisAnswer(
                constants.activeSlotsCoefficient().doubleValue(),
                constants.updateQuorum(),
                constants.maxLovelaceSupply().toString(),
                network.magic(),
                network.timeline().epochLength(),
                call.secondsAt(0),
                constants.slotsPerKesPeriod(),
                seconds(network.timeline().slotMillis()),
                constants.maxKesEvolutions(),
                network.securityParameter());
    }

    /** The last one ends where the node's forecast does: at the first epoch that is a whole safe zone past the tip. */
    private static List<EraSummary> eras(Call call) {
        call.coverage().requireWholePast();
        Snapshot snapshot = call.snapshot();
        Timeline timeline = snapshot.network().timeline();
        long k = snapshot.network().securityParameter();
        long safeZone = BigDecimal.valueOf(3 * k)
                .divide(parameters(call).activeSlotsCoefficient(), 0, RoundingMode.CEILING)
                .longValue();
        Era present = BlockRow.of(snapshot, call.until()).era();
        List<EraSummary> eras = new ArrayList<>();
        long start = 0;
        for (int number = 0; number <= present.number(); number++) {
            EraParameters parameters = number == Era.BYRON.number()
                    ? new EraParameters(timeline.byronEpochLength(), seconds(timeline.byronSlotMillis()), 2 * k)
                    : new EraParameters(timeline.epochLength(), seconds(timeline.slotMillis()), safeZone);
            long end = number == present.number()
                    ? timeline.epochOf(call.until().slot() + parameters.safeZone()) + 1
                    : BlockRow.firstEpochOf(snapshot, Era.ofNumber(number + 1), call.until());
            eras.add(new EraSummary(bound(call, start), bound(call, end), parameters));
            start = end;
        }
        return eras;
    }

    private static EraBound bound(Call call, long epoch) {
        long slot = call.snapshot().network().timeline().firstSlotOf(epoch);
        return new EraBound(call.secondsAt(slot) - call.secondsAt(0), slot, epoch);
    }

    /** Whole, as Blockfrost's description has it, unless a private network's slots are not. */
    private static Number seconds(long millis) {
        if (millis % 1_000 == 0) {
            return millis / 1_000;
        }
        return millis / 1_000.0;
    }
}
