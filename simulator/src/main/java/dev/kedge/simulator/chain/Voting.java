package dev.kedge.simulator.chain;

import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.OutputRef;
import java.util.List;
import java.util.stream.Stream;

/** Votes by committee members, DReps and pools. */
record Voting(Dice dice, Population population) {
    private static final int VOTES = 19;
    private static final int COMMITTEE = 0;
    private static final int DREP = 2;
    private static final int POOL = 4;

    void addTo(Draft draft) {
        if (!dice.has(Feature.VOTE)) {
            return;
        }
        List<Integer> roles = dice.chance(0.15)
                ? List.of(COMMITTEE, DREP, POOL)
                : List.of(dice.any(List.of(COMMITTEE, DREP, DREP, POOL)));
        CborWriter out = new CborWriter().map(roles.size());
        for (int role : roles) {
            List<? extends Signer> voters =
                    role == COMMITTEE ? population.hotCommittee : role == DREP ? population.dreps : population.pools;
            Signer voter = dice.popular(voters);
            voter.sign(draft.witnesses);
            ballots(out.array(2)
                    .number(role + (voter.credential().isScript() ? 1L : 0L))
                    .bytes(voter.credential().hash()));
        }
        draft.builder.field(VOTES, out.toBytes());
    }

    private void ballots(CborWriter out) {
        List<OutputRef> actions = Stream.generate(() -> dice.popular(population.governanceActions))
                .limit(dice.between(1, 2))
                .distinct()
                .toList();
        out.map(actions.size());
        for (OutputRef action : actions) {
            out.array(2).bytes(action.tx()).number(action.index());
            out.array(2).number(dice.below(3)).raw(Words.anchorOrNull(dice));
        }
    }
}
