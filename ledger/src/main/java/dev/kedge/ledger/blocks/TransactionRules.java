package dev.kedge.ledger.blocks;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.ByronAddress;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.Pointer;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.network.LedgerGenesis;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.parameters.ParameterUpdate;
import dev.kedge.cardano.tx.Certificate;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Proposal;
import dev.kedge.cardano.tx.RareFields;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.cardano.tx.Withdrawal;
import dev.kedge.ledger.governance.GovernanceRules;
import dev.kedge.ledger.model.ChainPlace;
import dev.kedge.ledger.model.LedgerFault;
import dev.kedge.ledger.model.UpdateVoter;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Change;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.LedgerState;
import java.math.BigInteger;
import java.util.List;
import java.util.function.ToLongFunction;

/** What a transaction does to the pots, the stake and the accounts: the ledger's rules LEDGER and UTXO. */
record TransactionRules(LedgerState state, LedgerGenesis genesis, Timeline timeline, ToLongFunction<Bytes> holders) {
    void apply(LedgerBlock.Tx placed) {
        Transaction tx = placed.tx();
        if (tx.valid() && state.hasStarted()) {
            applyEffects(placed.position(), tx);
        }
        long consumed = 0;
        long locked = 0;
        for (LedgerBlock.Spent input : placed.spent()) {
            long lovelace = input.lovelace().longValueExact();
            consumed = Math.addExact(consumed, lovelace);
            locked -= input.locked() ? lovelace : 0;
            if (input.staked() || state.holders().heldApart(input.holder()) != 0) {
                state.change(new Change.MoveStake(input.holder(), -lovelace));
            }
        }
        for (Output output : tx.produces()) {
            locked += output.address().isLocked() ? output.lovelace().longValueExact() : 0;
            addStake(output);
        }
        long produced = tx.producedLovelace().longValueExact();
        state.add(Figure.UTXO, produced - consumed);
        state.add(Figure.LOCKED, locked);
        if (state.hasStarted()) {
            state.add(
                    Figure.FEES,
                    requireNonNull(tx.fee(BigInteger.valueOf(consumed))).longValueExact());
        }
    }

    void registerGenesisStaking() {
        long position = Position.firstOf(Point.GENESIS_SLOT);
        CertificateRules rules = certificateRules();
        GovernanceRules governance = new GovernanceRules(state);
        int ordinal = 0;
        for (Certificate registration : genesis.pools()) {
            rules.apply(new ChainPlace(position, ordinal++), registration);
        }
        for (LedgerGenesis.FirstDrep drep : genesis.dreps()) {
            governance.registerDrep(
                    new ChainPlace(position, ordinal++), drep.drep(), drep.deposit(), drep.expiry(), drep.anchor());
        }
        for (Delegation delegation : genesis.delegations()) {
            ChainPlace place = new ChainPlace(position, ordinal++);
            rules.register(place, delegation.staker(), Pointer.NONE);
            rules.delegate(place, delegation);
        }
    }

    private void applyEffects(long position, Transaction tx) {
        BigInteger treasury = tx.rareFields().treasuryValue();
        if (treasury != null && !treasury.equals(BigInteger.valueOf(state.get(Figure.TREASURY)))) {
            throw new LedgerFault("Transaction " + tx.hash() + " states that the treasury holds " + treasury
                    + " lovelace, and the ledger has " + state.get(Figure.TREASURY));
        }
        GovernanceRules governance = new GovernanceRules(state);
        List<Proposal> proposals = tx.rareFields().proposals();
        governance.noteActivity(tx, proposals);
        tx.withdrawals().forEach(withdrawal -> withdraw(tx, withdrawal));
        for (int index = 0; index < tx.certificates().size(); index++) {
            certificateRules()
                    .apply(new ChainPlace(position, index), tx.certificates().get(index));
        }
        governance.proposeAndVote(position, tx, proposals);
        state.add(Figure.DONATIONS, tx.donated().longValueExact());
        RareFields.Update update = tx.rareFields().update();
        if (update != null) {
            // A node takes only the epoch that fits the slot, so the one that the update states is right.
            update.parametersByGenesisKey()
                    .forEach((key, values) -> state.put(
                            Book.UPDATES,
                            new UpdateVoter(update.epoch().longValueExact(), key),
                            ParameterUpdate.read(values.reader())));
        }
    }

    /** A node takes no withdrawal but that of the whole balance, so each one checks all that the account was ever paid. */
    private void withdraw(Transaction tx, Withdrawal withdrawal) {
        int account = state.accounts().find(requireNonNull(withdrawal.account().stake()));
        long balance = account == Accounts.NONE ? 0 : state.accounts().balance(account);
        if (!withdrawal.lovelace().equals(BigInteger.valueOf(balance))) {
            // Every caller is shown the reason, and access rules may hide the account and its figures from some.
            throw new LedgerFault("A withdrawal in transaction " + tx.hash()
                    + " is not the balance that the ledger has for its account");
        }
        if (balance != 0) {
            state.change(new Change.Withdraw(account, balance));
        }
    }

    private void addStake(Output output) {
        Address address = output.address();
        Credential stake = address.stake();
        if (stake != null) {
            certificateRules().linkIfKnown(stake);
        } else if (!watch(address)) {
            return;
        }
        state.change(new Change.MoveStake(
                holders.applyAsLong(stake == null ? address : stake),
                output.lovelace().longValueExact()));
    }

    /** Returns whether the ledger still has to know what this address holds, though it has no stake credential. */
    private boolean watch(Address address) {
        long pointer = Pointer.in(address);
        if (pointer != Pointer.NONE && isBefore(Era.CONWAY)) {
            state.put(Book.POINTERS, holders.applyAsLong(address), pointer);
            return true;
        }
        if (address.isByron() && isBefore(Era.ALLEGRA) && ByronAddress.isVoucher(address)) {
            state.put(Book.VOUCHERS, holders.applyAsLong(address), true);
            return true;
        }
        return false;
    }

    private boolean isBefore(Era era) {
        return !state.hasStarted() || !state.parameters().era().atLeast(era);
    }

    private CertificateRules certificateRules() {
        return new CertificateRules(state, genesis, timeline, holders);
    }
}
