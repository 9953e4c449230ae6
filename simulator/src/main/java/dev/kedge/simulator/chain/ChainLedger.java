package dev.kedge.simulator.chain;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.ledger.blocks.Ledger;
import dev.kedge.ledger.blocks.LedgerBlock;
import dev.kedge.ledger.state.Change;
import dev.kedge.ledger.state.Holders;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.simulator.forge.ForgedTx;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The ledger of a generated chain. It takes a block one transaction at a time, so that each can be made to fit the state before it. */
public final class ChainLedger {
    private static final long FNV_OFFSET = 0xcbf29ce484222325L;
    private static final long FNV_PRIME = 0x100000001b3L;

    private final Ledger ledger;
    private List<Change> ofOpenBlock = new ArrayList<>();
    private long slot;
    private int transactions;

    ChainLedger(Genesis genesis) {
        ledger = new Ledger(
                requireNonNull(genesis.ledger()).read(), genesis.network().timeline(), new LedgerState());
        List<LedgerBlock.Tx> funds = new ArrayList<>();
        for (Genesis.Fund fund : genesis.funds()) {
            funds.add(new LedgerBlock.Tx(Position.of(Point.GENESIS_SLOT, funds.size()), fund.transaction(), List.of()));
        }
        ledger.apply(new LedgerBlock(Point.GENESIS_SLOT, Era.BYRON, null, funds, ChainLedger::holderOf));
    }

    /** The state after the tip, or so far into the block that is being made. It is only to be read. */
    public LedgerState state() {
        return ledger.state();
    }

    /** Adds a transaction to the block that is being made or {@link #trying tried}. */
    public void apply(Transaction tx, List<Output> consumed) {
        add(
                tx,
                consumed.stream()
                        .map(output -> LedgerBlock.Spent.of(output, ChainLedger::holderOf))
                        .toList());
    }

    /** Runs the trial as if a block had begun in this slot, and then takes back that and all that the trial applied. */
    public <T> T trying(long slot, Supplier<T> trial) {
        openBlock(slot);
        try {
            return trial.get();
        } finally {
            undo(closeBlock());
        }
    }

    /** Crosses the boundaries before this slot. */
    void openBlock(long slot) {
        this.slot = slot;
        transactions = 0;
        ofOpenBlock.addAll(ledger.advanceTo(slot, Era.CONWAY));
    }

    void countBlockOf(Credential pool) {
        ofOpenBlock.addAll(ledger.apply(new LedgerBlock(slot, Era.CONWAY, pool, List.of(), ChainLedger::holderOf)));
    }

    void apply(Candidate candidate) {
        ForgedTx tx = candidate.tx();
        // The ledger reads only the body, and most of the cost of decoding is in the witnesses.
        byte[] bare = new CborWriter(tx.body().length + 4)
                .array(4)
                .raw(tx.body())
                .map(0)
                .bool(tx.valid())
                .nil()
                .toBytes();
        add(
                Transaction.decode(bare, tx.hash()),
                candidate.effect().consumed().stream().map(ChainLedger::spent).toList());
    }

    /** Returns what {@link #undo} needs to take the block back. */
    List<Change> closeBlock() {
        List<Change> changes = ofOpenBlock;
        ofOpenBlock = new ArrayList<>();
        return changes;
    }

    void undo(List<Change> ofLastBlock) {
        state().undo(ofLastBlock);
    }

    private void add(Transaction tx, List<LedgerBlock.Spent> spent) {
        ofOpenBlock.addAll(
                ledger.apply(new LedgerBlock.Tx(Position.of(slot, transactions), tx, spent), ChainLedger::holderOf));
        transactions++;
    }

    private static LedgerBlock.Spent spent(Coin coin) {
        Address address = coin.payout().holder.address();
        Credential stake = address.stake();
        return new LedgerBlock.Spent(
                holderOf(stake == null ? address : stake),
                stake != null,
                address.isLocked(),
                BigInteger.valueOf(coin.payout().lovelace));
    }

    /** A hash serves as the number, so that no table of every credential is kept. It is never 0, which stands for none. */
    private static long holderOf(Bytes key) {
        long hash = FNV_OFFSET;
        for (byte next : key.bytes()) {
            hash = (hash ^ (next & 0xff)) * FNV_PRIME;
        }
        return hash == Holders.NONE ? 1 : hash;
    }
}
