package dev.kedge.indexer.ledger.rules;

import static dev.kedge.indexer.ledger.rules.Act.ABSTAIN;
import static dev.kedge.indexer.ledger.rules.Act.authorise;
import static dev.kedge.indexer.ledger.rules.Act.delegate;
import static dev.kedge.indexer.ledger.rules.Act.delegateVote;
import static dev.kedge.indexer.ledger.rules.Act.deregister;
import static dev.kedge.indexer.ledger.rules.Act.donate;
import static dev.kedge.indexer.ledger.rules.Act.fee;
import static dev.kedge.indexer.ledger.rules.Act.instantReward;
import static dev.kedge.indexer.ledger.rules.Act.pay;
import static dev.kedge.indexer.ledger.rules.Act.proposeHardFork;
import static dev.kedge.indexer.ledger.rules.Act.proposeInfo;
import static dev.kedge.indexer.ledger.rules.Act.proposeWithdrawal;
import static dev.kedge.indexer.ledger.rules.Act.register;
import static dev.kedge.indexer.ledger.rules.Act.registerAgain;
import static dev.kedge.indexer.ledger.rules.Act.registerDrep;
import static dev.kedge.indexer.ledger.rules.Act.registerPool;
import static dev.kedge.indexer.ledger.rules.Act.retireDrep;
import static dev.kedge.indexer.ledger.rules.Act.retirePool;
import static dev.kedge.indexer.ledger.rules.Act.toOtherPot;
import static dev.kedge.indexer.ledger.rules.Act.voteYes;
import static dev.kedge.indexer.ledger.rules.Act.withdraw;
import static dev.kedge.indexer.ledger.rules.EraChain.ADA;
import static dev.kedge.indexer.support.TestChain.key;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.indexer.ledger.rules.Act.Pot;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Book;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/** A seeded chain from Byron to Conway's version 10, with every kind of act that its eras have, and a silence of several epochs. */
final class RandomChain {
    private static final int STAKERS = 8;
    private static final int POOLS = 3;
    private static final int FIRST_DREP = 20;

    private final Random random;
    private final EraChain chain;
    private final List<Address> addresses = new ArrayList<>();

    private RandomChain(long seed) {
        random = new Random(seed);
        List<Genesis.Fund> vouchers = List.of(EraChain.voucher(1, 900 * ADA), EraChain.voucher(2, 80 * ADA));
        chain = EraChain.fromByron(vouchers, files -> {
            EraChain.needingNoVotes(files);
            files.withObject("/conway").put("govActionLifetime", 1);
            files.withObject("/shelley/protocolParams").put("decentralisationParam", 0.3);
        });
        chain.every(7)
                .madeBy(1, 2, 3)
                .addByron(vouchers.get(0).address(), EraChain.voucher(3, 0).address(), 1_000);
        IntStream.rangeClosed(1, STAKERS).forEach(staker -> addresses.add(TestChain.base(0, staker)));
    }

    static EraChain of(long seed) {
        return new RandomChain(seed).grow();
    }

    private EraChain grow() {
        TwoPools.on(chain);
        for (int version = 3; version <= 9; version++) {
            if (version == 3 || random.nextBoolean()) {
                finishEpoch();
            }
            chain.forkTo(version);
            finishEpoch();
        }
        finishEpoch();
        chain.add(proposeHardFork(1, 10));
        IntStream.range(0, 3).forEach(epoch -> finishEpoch());
        chain.skipTo(chain.epoch() + 2 + random.nextInt(3));
        finishEpoch();
        return chain;
    }

    /** An epoch's first block stays empty, since an act is chosen by the state before its block. */
    private void finishEpoch() {
        while (slotInEpoch() < 85) {
            chain.add(chain.state().parameters().era() == Era.CONWAY && random.nextBoolean() ? inConway() : inAnyEra());
        }
        chain.growInto(chain.epoch() + 1);
    }

    private Act inAnyEra() {
        int staker = 1 + random.nextInt(STAKERS);
        int pool = 1 + random.nextInt(POOLS);
        Address address = addresses.get(random.nextInt(addresses.size()));
        boolean hasPool = chain.state().registeredPool(EraChain.pool(pool)) != null;
        Terms terms = new Terms(pool, pool, TestChain.reward(staker), 0, 340 * ADA, random.nextInt(101));
        return switch (random.nextInt(8)) {
            case 0 -> pay(address, 1 + random.nextLong(50_000_000 * ADA)).and(fee(random.nextInt(900_000)));
            case 1 -> chain.spend(address);
            case 2 ->
                isRegistered(staker)
                        ? withdraw(staker, chain.balance(staker)).and(deregister(staker))
                        : joining(staker);
            case 3 -> isRegistered(staker) ? withdraw(staker, chain.balance(staker)) : joining(staker);
            case 4, 5 ->
                !hasPool ? registerPool(terms) : isRegistered(staker) ? delegate(staker, pool) : joining(staker);
            case 6 ->
                !hasPool
                        ? registerPool(terms)
                        : random.nextBoolean()
                                ? registerAgain(terms)
                                : retirePool(pool, chain.epoch() + 1 + random.nextInt(2));
            default ->
                chain.state().parameters().era() == Era.CONWAY
                        ? donate(1 + random.nextInt(1_000))
                        : beforeConway(staker);
        };
    }

    /** It also pays a pointer to its own certificate. */
    private Act joining(int staker) {
        Address pointer = EraChain.pointer(chain.nextSlot(), 0, 0);
        addresses.add(pointer);
        return register(staker).and(pay(pointer, 1 + random.nextLong(1_000_000 * ADA)));
    }

    private Act beforeConway(int staker) {
        if (slotInEpoch() > 60) {
            return fee(1);
        }
        return chain.state().parameters().hasScripts() && random.nextBoolean()
                ? toOtherPot(Pot.RESERVES, random.nextInt(1_000))
                : instantReward(Pot.RESERVES, staker, random.nextInt(1_000));
    }

    private Act inConway() {
        int staker = 1 + random.nextInt(STAKERS);
        int drep = FIRST_DREP + random.nextInt(2);
        boolean hasDrep = chain.state().registeredDrep(key(drep)) != null;
        boolean bootstrapping = chain.state().parameters().version().major() == 9;
        Optional<ActionId> open = chain.state().book(Book.PROPOSALS).entrySet().stream()
                .filter(proposal -> proposal.getValue().status() == TrackedProposal.Status.OPEN)
                .map(Map.Entry::getKey)
                .findFirst();
        return switch (random.nextInt(6)) {
            case 0 -> hasDrep ? retireDrep(drep) : registerDrep(drep);
            case 1, 2 ->
                isRegistered(staker)
                        ? delegateVote(staker, hasDrep || bootstrapping ? drep : ABSTAIN)
                        : joining(staker);
            case 3 ->
                bootstrapping || random.nextBoolean()
                        ? proposeInfo(staker)
                        : proposeWithdrawal(staker, 1 + random.nextInt(STAKERS), 5);
            case 4 -> open.map(proposal -> voteYes(1, proposal)).orElse(proposeInfo(staker));
            default -> authorise(30, staker);
        };
    }

    private boolean isRegistered(int staker) {
        return chain.state().accounts().findRegistered(key(staker)) != Accounts.NONE;
    }

    private long slotInEpoch() {
        return chain.slot() - chain.genesis.network().timeline().firstSlotOf(chain.epoch());
    }
}
