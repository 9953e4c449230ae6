package dev.kedge.ledger.blocks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.Pointer;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.network.LedgerGenesis;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.cardano.tx.InstantRewards;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.ledger.governance.GovernanceRules;
import dev.kedge.ledger.governance.VoteDelegations;
import dev.kedge.ledger.model.ChainPlace;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.model.InstantPayee;
import dev.kedge.ledger.model.LedgerFault;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.PoolTerms;
import dev.kedge.ledger.model.Standing;
import dev.kedge.ledger.rewards.RewardUpdate;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Change;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.Holders;
import dev.kedge.ledger.state.LedgerState;
import java.math.BigInteger;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;

/** What each certificate does: the ledger's rules DELEG and POOL. */
record CertificateRules(LedgerState state, LedgerGenesis genesis, Timeline timeline, ToLongFunction<Bytes> holders) {
    /** From this version on, an account's instant rewards of one epoch add up. Before it, the last one replaces the others. */
    private static final int ADDS_INSTANT_REWARDS = 5;

    void apply(ChainPlace place, Certificate certificate) {
        GovernanceRules governance = new GovernanceRules(state);
        switch (certificate.type()) {
            case POOL_REGISTRATION -> registerPool(subject(certificate), PoolTerms.of(place, certificate));
            case POOL_RETIREMENT ->
                retirePool(
                        subject(certificate),
                        new Pool.Retirement(
                                place,
                                requireNonNull(certificate.retirementEpoch()).longValueExact()));
            case INSTANT_REWARDS -> promise(requireNonNull(certificate.instantRewards()));
            case COMMITTEE_HOT_AUTHORIZATION ->
                governance.setHotKey(
                        subject(certificate), certificate.mentions().get(1).credential(), null);
            case COMMITTEE_RESIGNATION -> governance.setHotKey(subject(certificate), null, certificate.anchor());
            case DREP_REGISTRATION -> governance.registerDrep(place, subject(certificate), certificate.anchor());
            case DREP_UPDATE -> governance.updateDrep(subject(certificate), certificate.anchor());
            case DREP_RETIREMENT -> governance.retireDrep(place, subject(certificate));
            case STAKE_DEREGISTRATION -> deregister(place, subject(certificate));
            // Updates are proposed in the names of the genesis keys, whoever their delegates are.
            case GENESIS_DELEGATION -> {}
            case UNKNOWN ->
                throw new LedgerFault("A certificate is of kind " + certificate.kind()
                        + ", which the ledger does not know. Upgrade Kedge");
            default -> {
                if (certificate.named(Relation.STAKE_REGISTRATION) != null) {
                    register(
                            place,
                            subject(certificate),
                            Pointer.of(place.slot(), Position.index(place.position()), place.ordinal()));
                }
                Delegation.in(certificate, place.ordinal()).forEach(delegation -> delegate(place, delegation));
            }
        }
    }

    void register(ChainPlace place, Credential staker, long pointer) {
        Accounts accounts = state.accounts();
        if (accounts.find(staker) == Accounts.NONE) {
            state.change(new Change.OpenAccount(accounts.size(), staker));
        }
        linkIfKnown(staker);
        int account = accounts.find(staker);
        if (!accounts.isRegistered(account)) {
            long deposit = state.parameters().stakeDeposit().longValueExact();
            changeStanding(place, account, standing -> standing.registering(deposit, pointer));
        }
    }

    void delegate(ChainPlace place, Delegation delegation) {
        int account = state.accounts().findRegistered(delegation.staker());
        if (account == Accounts.NONE) {
            return;
        }
        if (delegation.log() == Delegation.Log.DREP) {
            new VoteDelegations(state)
                    .delegate(place, account, DrepChoice.of(delegation.target(), delegation.stance()));
            return;
        }
        Pool pool = state.registeredPool(requireNonNull(delegation.target()));
        if (pool != null) {
            state.change(
                    new Change.DelegateStake(place, account, state.accounts().pool(account), pool.number()));
        }
    }

    /** Joins a credential's outputs to its account, once it has both an account and a holder. A staker of genesis has no holder at first. */
    void linkIfKnown(Credential staker) {
        long holder = holders.applyAsLong(staker);
        if (holder != Holders.NONE && !state.holders().hasAccount(holder)) {
            int account = state.accounts().find(staker);
            if (account != Accounts.NONE) {
                state.change(
                        new Change.LinkHolder(holder, account, state.holders().heldApart(holder)));
            }
        }
    }

    private void deregister(ChainPlace place, Credential staker) {
        int account = state.accounts().findRegistered(staker);
        if (account == Accounts.NONE) {
            return;
        }
        if (state.accounts().balance(account) != 0) {
            throw new LedgerFault(
                    "An account deregisters, which a node allows only once it is empty, and the ledger has rewards in it");
        }
        if (state.accounts().pool(account) != Accounts.NONE) {
            state.change(
                    new Change.DelegateStake(place, account, state.accounts().pool(account), Accounts.NONE));
        }
        new VoteDelegations(state).delegate(place, account, null);
        changeStanding(place, account, Standing::deregistering);
    }

    /** Before Babbage, rewards go by who was registered when a node started on them, so a later change keeps that too. */
    private void changeStanding(ChainPlace place, int account, UnaryOperator<Standing> change) {
        Standing before = state.accounts().standing(account);
        boolean late = RewardUpdate.isTooLate(state, genesis, place.slot() - timeline.firstSlotOf(state.epoch()));
        Standing after = change.apply(late ? before.seenByRewardsOf(state.epoch()) : before);
        state.change(new Change.Register(account, before, after));
        state.add(Figure.DEPOSITS, after.deposit() - before.deposit());
    }

    private void registerPool(Credential id, PoolTerms terms) {
        Pool known = state.get(Book.POOLS, id);
        if (known != null && !known.retired()) {
            state.put(Book.POOLS, id, known.registeredAgain(terms));
            return;
        }
        long deposit = state.parameters().poolDeposit().longValueExact();
        state.put(
                Book.POOLS,
                id,
                known == null
                        ? new Pool(state.book(Book.POOLS).size(), terms.place(), terms, null, deposit, null, false)
                        : new Pool(known.number(), known.firstSeen(), terms, null, deposit, null, false));
        state.add(Figure.DEPOSITS, deposit);
    }

    private void retirePool(Credential id, Pool.Retirement retirement) {
        Pool pool = state.registeredPool(id);
        if (pool != null) {
            state.put(Book.POOLS, id, pool.retiring(retirement));
        }
    }

    private void promise(InstantRewards move) {
        if (state.parameters().era().atLeast(Era.CONWAY)) {
            return;
        }
        BigInteger transfer = move.toOtherPot();
        if (transfer != null) {
            state.add(
                    Figure.TRANSFER_TO_TREASURY, (move.fromTreasury() ? transfer.negate() : transfer).longValueExact());
        }
        boolean adds = state.parameters().version().major() >= ADDS_INSTANT_REWARDS;
        move.rewards().forEach((account, lovelace) -> {
            InstantPayee payee = new InstantPayee(move.fromTreasury(), account);
            Long earlier = adds ? state.get(Book.INSTANT_REWARDS, payee) : null;
            state.put(Book.INSTANT_REWARDS, payee, lovelace.longValueExact() + (earlier == null ? 0 : earlier));
        });
    }

    private static Credential subject(Certificate certificate) {
        return certificate.mentions().get(0).credential();
    }
}
