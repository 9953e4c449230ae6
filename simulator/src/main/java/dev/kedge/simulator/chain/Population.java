package dev.kedge.simulator.chain;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.address.Credential;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everyone who recurs on a chain. The shape alone decides them. */
final class Population {
    private static final int BUSIEST_KEY_ADDRESSES = 12;

    final Key busiestStake;
    /** The addresses of the busiest key, its main one first. */
    final List<Holder> busiest;
    /** They hold nearly all the lovelace, and top up whoever runs short. */
    final List<Holder> exchanges;

    final List<Signer> stakes;
    final List<Holder> wallets;
    final List<Holder> contracts;
    final List<Policy> policies;
    final List<Key> pools;
    final List<Signer> dreps;
    final List<Signer> coldCommittee;
    final List<Signer> hotCommittee;

    /** The first of the pools. */
    final List<Founder> founders;

    Population(ChainShape shape) {
        Dice dice = new Dice(shape, 0);
        boolean small = shape.small();
        Key busiestKey = Key.random(dice);
        busiestStake = Key.random(dice);
        busiest = several(
                small ? 3 : BUSIEST_KEY_ADDRESSES,
                i -> Holder.base(busiestKey, (i == 0 ? busiestStake : Key.random(dice)).credential()));
        exchanges = several(4, i -> i == 0 ? Holder.byron(ByronKey.random(dice)) : Holder.enterprise(Key.random(dice)));
        List<Signer> stakeParts = several(Math.max(1, shape.wallets() / 2), i -> keyOrScript(dice, i % 30 == 4));
        stakes = stakeParts;
        wallets = several(
                shape.wallets(),
                i -> wallet(dice, i, stakeParts.get(i % stakeParts.size()).credential()));
        contracts = several(small ? 3 : 12, i -> {
            // The sizes are fixed so that the mean size of a transaction does not depend on the seed.
            PlutusScript script = PlutusScript.random(dice, 1 + (i + 1) % 3, small ? 64 : 3400 + i * 3 % 7 * 600);
            return i % 2 == 0
                    ? Holder.enterprise(script)
                    : Holder.base(script, dice.any(stakeParts).credential());
        });
        policies = several(small ? 3 : 300, i -> Policy.random(dice, i % 3 == 0));
        pools = several(small ? 3 : 200, i -> Key.random(dice));
        dreps = several(small ? 5 : 60, i -> keyOrScript(dice, i % 6 == 2));
        coldCommittee = several(small ? 3 : 8, i -> keyOrScript(dice, i % 2 == 1));
        hotCommittee = several(small ? 3 : 8, i -> keyOrScript(dice, i % 2 == 1));
        founders = pools.stream()
                .limit(small ? 2 : 8)
                .map(pool -> Founder.random(dice, pool))
                .toList();
    }

    /** A recurring wallet, or an address that the chain has not seen. */
    Holder recipient(Dice dice) {
        if (!dice.has(Feature.FRESH_ADDRESS)) {
            return dice.popular(wallets);
        }
        int kind = dice.below(100);
        if (kind < 2) {
            return Holder.byron(ByronKey.random(dice));
        }
        Key key = Key.random(dice);
        return kind < 14
                ? Holder.enterprise(key)
                : Holder.base(key, (kind < 30 ? Key.random(dice) : dice.popular(stakes)).credential());
    }

    Holder busiestHolder(Dice dice) {
        return dice.has(Feature.BUSIEST_KEY_ELSEWHERE) ? dice.any(busiest) : busiest.get(0);
    }

    /** A recurring wallet that one Shelley key controls. */
    Holder keyHolder(Dice dice) {
        Holder wallet = dice.any(wallets);
        return wallet.signer() instanceof Key ? wallet : wallets.get(0);
    }

    /** A stake credential that acts: the busiest address's, a recurring one, or now and then a fresh one. */
    Signer staker(Dice dice) {
        if (dice.chance(0.1)) {
            return busiestStake;
        }
        return dice.has(Feature.FRESH_ADDRESS) ? Key.random(dice) : dice.popular(stakes);
    }

    /** The first never retires, so there always is one. */
    Key registeredPool(Dice dice, Facts facts) {
        return requireNonNull(
                facts.popular(dice, pools, pool -> facts.unrecorded().registeredPool(pool.credential()) != null));
    }

    @Nullable
    Signer registeredDrep(Dice dice, Facts facts) {
        return facts.popular(dice, dreps, drep -> facts.unrecorded().registeredDrep(drep.credential()) != null);
    }

    @Nullable
    Founder founderOf(Credential pool) {
        return founders.stream()
                .filter(founder -> founder.pool().credential().equals(pool))
                .findFirst()
                .orElse(null);
    }

    /** The founder whose stake a leading DRep votes with. Null for any other DRep. */
    @Nullable
    Founder founderBehind(Signer drep) {
        int rank = dreps.indexOf(drep);
        return rank < founders.size() ? founders.get(rank) : null;
    }

    /** All but the idle and the retiring one. The first are the leaders, one for each founder. */
    List<Signer> votingDreps() {
        return dreps.subList(0, dreps.size() - 2);
    }

    Signer idleDrep() {
        return dreps.get(dreps.size() - 2);
    }

    Signer retiringDrep() {
        return dreps.get(dreps.size() - 1);
    }

    /** Those that every chain registers early on. */
    List<Signer> firstDreps() {
        return Stream.concat(dreps.stream().limit(founders.size()), Stream.of(idleDrep(), retiringDrep()))
                .toList();
    }

    Signer lastOfCommittee() {
        return coldCommittee.get(coldCommittee.size() - 1);
    }

    Cast cast() {
        return new Cast(
                busiest.get(0).address(),
                busiest.get(0).signer().credential(),
                busiestStake.credential(),
                busiest.stream().map(Holder::address).toList(),
                wallets.stream().map(Holder::address).toList(),
                credentials(stakes),
                policies.stream().map(Policy::id).toList(),
                credentials(pools),
                credentials(dreps),
                founders.stream().map(founder -> founder.owner().credential()).toList());
    }

    private static Holder wallet(Dice dice, int rank, Credential stake) {
        return switch (rank % 25) {
            case 3, 13, 23 -> Holder.enterprise(Key.random(dice));
            case 9 -> Holder.base(NativeScript.random(dice), stake);
            case 11 -> Holder.byron(ByronKey.random(dice));
            default -> Holder.base(Key.random(dice), stake);
        };
    }

    private static Signer keyOrScript(Dice dice, boolean script) {
        return script ? NativeScript.random(dice) : Key.random(dice);
    }

    private static List<Credential> credentials(List<? extends Signer> signers) {
        return signers.stream().map(Signer::credential).toList();
    }

    private static <T> List<T> several(int count, IntFunction<T> make) {
        return IntStream.range(0, count).mapToObj(make).toList();
    }
}
