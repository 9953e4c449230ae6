package dev.kedge.api.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One seed's run: open walks take turns with each other and with the chain. */
final class Scenario implements AutoCloseable {
    private static final int TURNS = 800;
    private static final int OPEN_WALKS = 6;
    /** A walk that is still open so long after the last one began is not making progress. */
    private static final int TURNS_TO_FINISH = 1_000;

    /** What the indexes keep, and who may see it. */
    enum Setting {
        OPEN,
        WITH_RULES,
        MATCHED,
        PRUNED
    }

    private final long seed;
    private final int turns;
    private final Matching matching;
    private final boolean prunes;
    /** Null on servers without rules. */
    private final Sights sights;

    private final Coverage coverage;
    private final Dice dice;
    private final ForkingChain chain;
    private final Instance leader;
    /** Catches up only now and then, so it lags, stays on dead branches and never sees others. */
    private final Instance laggard;
    /** Each way of being behind comes once, since it costs the server's wait of a second. */
    private final Set<Case> behindsMet = new HashSet<>();

    Scenario(long seed, Setting setting, Coverage coverage) {
        this.seed = seed;

        this.coverage = coverage;
        dice = new Dice(seed);
        prunes = setting == Setting.PRUNED;
        chain = new ForkingChain(seed, dice, prunes ? Pruning.SETTLED_BLOCKS : 0);
        turns = prunes || setting == Setting.MATCHED ? TURNS / 2 : TURNS;
        matching = setting == Setting.MATCHED ? Matching.drawn(chain, dice) : Matching.NONE;
        sights = setting == Setting.WITH_RULES ? new Sights(seed, chain) : null;
        leader = new Instance("leader", chain, matching);
        laggard = new Instance("laggard", chain, matching);
    }

    void run() {
        Questions questions = new Questions(chain, dice);
        List<Walk> open = new ArrayList<>();
        for (int turn = 0; turn < turns || !open.isEmpty(); turn++) {
            while (turn < turns && open.size() < OPEN_WALKS) {
                open.add(new Walk(
                        prunes ? Pruning.next(questions, chain) : answerable(questions::next),
                        nextKey(),
                        dice,
                        coverage));
            }
            if (turn < turns && dice.chance(0.08)) {
                moveChain();
            }
            if (prunes && turn % Pruning.TURNS_TO_A_STEP == 0) {
                dice.among(List.of(leader, leader, laggard)).pruneOn(dice.between(1, 5), Pruning.LAST_HEIGHT);
            }
            Walk walk = dice.among(open);
            int taken = turn;
            explained(turn, walk::log, () -> {
                assertThat(taken).as("turns taken").isLessThan(turns + TURNS_TO_FINISH);
                walk.step(instanceFor(walk));
                if (taken < turns) {
                    forkUnder(walk);
                }
            });
            if (turn < turns && dice.chance(0.1)) {
                Requests requests = nextKey();
                BalanceCheck balance = new BalanceCheck(answerable(questions::ofABalance), requests, dice, coverage);
                explained(turn, requests::log, () -> balance.run(dice.chance(0.7) ? leader : laggard));
            }
            open.removeIf(Walk::isOver);
        }
    }

    /** On the way, a matched index must refuse those that are about strangers. */
    private Question answerable(Supplier<Question> drawn) {
        return Stream.generate(drawn)
                .limit(1_000)
                .flatMap(question -> {
                    if (matching.refuses(question) && dice.chance(0.3)) {
                        Requests requests = nextKey();
                        assertThat(requests.send(leader, null, question.list().path(), new Spelling(dice).of(question))
                                        .code())
                                .as("seed %d: %s", seed, requests.log())
                                .isEqualTo(question.list().isOfTheLedger() ? "no_ledger" : "not_indexed");
                    }
                    return matching.narrowed(question).stream();
                })
                .findFirst()
                .orElseThrow();
    }

    private Requests nextKey() {
        Sight sight = sights == null ? Sight.withoutRules(matching) : sights.next();
        return new Requests(sight, sights == null ? null : sights.rules(sight), dice, coverage);
    }

    private void explained(int turn, Supplier<String> log, Runnable check) {
        try {
            check.run();
        } catch (AssertionError | RuntimeException e) {
            throw new AssertionError(
                    "Seed " + seed + ", turn " + turn + " (-Dkedge.model.seed=" + seed + " repeats it): "
                            + e.getMessage() + "\nThe requests:\n" + log.get(),
                    e);
        }
    }

    /**
     * Left to chance, a second fork would seldom come before a resume cursor is used, and a state list would seldom meet
     * a fork that is shallow enough to ride out, least of all on an instance that never saw its block. Nor would a fork often
     * take a boundary whose rows a walk has.
     */
    private void forkUnder(Walk walk) {
        ModelBlock state = walk.chosenState();
        if (walk.resumesAt() != null && dice.chance(0.3)) {
            chain.forkBelow(walk.resumesAt(), dice.between(0, 2));
            leader.moveTo(chain.tip());
        } else if (walk.lastBoundary() != null && dice.chance(0.2)) {
            chain.forkBelow(walk.lastBoundary(), dice.between(0, 1));
            leader.moveTo(chain.tip());
        } else if (state != null && dice.chance(0.25)) {
            chain.forkBelow(state, 0);
            boolean unseen = !laggard.saw(state) && !chain.tip().holds(state) && dice.chance(0.75);
            if (unseen) {
                chain.growPast(state);
            }
            leader.moveTo(chain.tip());
            if (unseen) {
                laggard.moveTo(chain.tip());
                walk.step(laggard);
            }
        }
    }

    private void moveChain() {
        chain.move();
        leader.moveTo(chain.tip());
        if (dice.chance(0.4)) {
            laggard.moveTo(chain.tip().back(dice.chance(0.8) ? 0 : 1));
        }
    }

    private Instance instanceFor(Walk walk) {
        double share = laggard.tip().holds(leader.tip()) ? 0.1 : 0.3;
        return dice.chance(share)
                        && (!walk.isAheadOf(laggard)
                                || behindsMet.add(walk.foreseenOn(laggard).why()))
                ? laggard
                : leader;
    }

    @Override
    public void close() {
        try (leader;
                sights) {
            laggard.close();
        }
    }
}
