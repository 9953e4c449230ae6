package dev.kedge.indexer.support;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.block.Production;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.LedgerFiles;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.ledger.blocks.Ledger;
import dev.kedge.ledger.blocks.LedgerBlock;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Change;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.commons.io.function.Uncheck;

/**
 * A Conway chain that a test writes by hand, and that obeys the ledger. It has preview's parameters at protocol version 10, and short
 * epochs. Every transaction is paid for by one fund, so they must be added to blocks in the order in which they were made. Stakers and
 * pools go by small numbers: see {@link TestChain#key} and {@link #pool}.
 */
public final class LedgerChain {
    public static final int K = 5;
    public static final long SLOTS_PER_BLOCK = 2;
    public static final long EPOCH_LENGTH = 10L * K * SLOTS_PER_BLOCK;
    public static final long ADA = 1_000_000;
    public static final long FEE = 200_000;
    public static final long STAKE_DEPOSIT = 2 * ADA;
    public static final long POOL_DEPOSIT = 500 * ADA;

    private static final long FUND = 30_000_000_000L * ADA;
    private static final Address BANK = TestChain.enterprise(999_999);

    private record Bank(OutputRef output, long lovelace) {}

    private record Step(ForgedBlock block, List<Change> changes, Bank bank) {}

    public final Genesis genesis;

    private final Ledger ledger;
    private final List<Step> steps = new ArrayList<>();
    private final Map<Bytes, Long> holders = new HashMap<>();
    private final Map<OutputRef, Output> outputs = new HashMap<>();
    private final Bank firstBank = new Bank(new OutputRef(Hash.of(BANK.bytes()), 0), FUND);
    private Bank bank = firstBank;
    private int forged;

    public LedgerChain() {
        this(files -> {});
    }

    /** The argument may change the JSON of the ledger's genesis files. */
    public LedgerChain(Consumer<ObjectNode> change) {
        ObjectNode files = (ObjectNode) Uncheck.get(() ->
                new ObjectMapper().readTree(PublicNetwork.PREVIEW.ledgerFiles().json()));
        files.withObject("/shelley").put("securityParam", K).put("activeSlotsCoeff", 1.0 / SLOTS_PER_BLOCK);
        files.withObject("/shelley/protocolParams/protocolVersion").put("major", 10);
        change.accept(files);
        Timeline timeline =
                new Timeline(Instant.parse("2024-01-01T00:00:00Z"), 20_000, 10L * K, 0, 1_000, EPOCH_LENGTH);
        LedgerFiles ledgerFiles = new LedgerFiles(files.toString());
        genesis = new Genesis(
                new Network("test", 42, Hash.of(new byte[] {43}), 0, K, timeline),
                List.of(new Genesis.Fund(BANK, BigInteger.valueOf(FUND))),
                Genesis.Staking.NONE,
                PublicNetwork.PREVIEW.parameters(),
                ledgerFiles);
        ledger = new Ledger(ledgerFiles.read(), timeline, new LedgerState());
        ledger.apply(forLedger(genesis.block()));
    }

    /** Two pools and four stakers, who earn and withdraw. It ends in the second block of epoch 9, at whose start a pool retires. */
    public static LedgerChain earning() {
        LedgerChain chain = new LedgerChain();
        chain.add(1, chain.registerPool(1, 1, 5), chain.registerPool(2, 2, 10));
        chain.add(1, chain.stake(1, 1_000_000 * ADA, 1), chain.stake(2, 2_000_000 * ADA, 2));
        chain.add(2, chain.stake(3, 30_000_000 * ADA, 1), chain.stake(4, 40_000_000 * ADA, 2));
        chain.growInto(6, 1, 2);
        chain.add(1, chain.withdraw(3), chain.retirePool(2, 9));
        chain.growInto(9, 1, 2).add(1);
        return chain;
    }

    public static Credential pool(int number) {
        return Credential.ofVerificationKey(Span.of(coldKey(number)));
    }

    /** The ledger after the last block. */
    public LedgerState state() {
        return ledger.state();
    }

    /** A transaction that takes this much from the fund besides its fee, for its outputs and deposits. Its change is its last output. */
    public ForgedTx tx(long lovelace, Consumer<TxBuilder> content) {
        TxBuilder builder = new TxBuilder().spend(bank.output).fee(FEE);
        content.accept(builder);
        long left = bank.lovelace - lovelace - FEE;
        ForgedTx tx = builder.pay(BANK, left).build();
        bank = new Bank(tx.output(Transaction.decode(tx.whole()).outputs().size() - 1), left);
        return tx;
    }

    /** Registers a staker, gives it stake and delegates that. */
    public ForgedTx stake(int staker, long lovelace, int pool) {
        return tx(
                lovelace + STAKE_DEPOSIT,
                tx -> tx.pay(TestChain.base(staker, staker), lovelace)
                        .certificate(ofStaker(2, 0, staker).toBytes())
                        .certificate(
                                ofStaker(3, 2, staker).bytes(pool(pool).hash()).toBytes()));
    }

    public ForgedTx delegate(int staker, int pool) {
        return tx(
                0,
                tx -> tx.certificate(
                        ofStaker(3, 2, staker).bytes(pool(pool).hash()).toBytes()));
    }

    /** It withdraws the balance that the staker has after the last block, so its own block must not cross a boundary. */
    public ForgedTx withdraw(int staker) {
        return tx(-balance(staker), tx -> tx.withdraw(TestChain.reward(staker), balance(staker)));
    }

    /** It withdraws too. */
    public ForgedTx deregister(int staker) {
        return tx(
                -balance(staker) - STAKE_DEPOSIT,
                tx -> tx.withdraw(TestChain.reward(staker), balance(staker))
                        .certificate(ofStaker(2, 1, staker).toBytes()));
    }

    /** Registers a pool, or registers it again, with no pledge and a cost of 340 ada. Its owner's account gets its rewards. */
    public ForgedTx registerPool(int pool, int owner, int marginPercent) {
        CborWriter certificate = new CborWriter()
                .array(10)
                .number(3)
                .bytes(pool(pool).hash())
                .bytes(Hash.of(coldKey(pool)))
                .number(0)
                .number(340 * ADA)
                .tag(30)
                .array(2)
                .number(marginPercent)
                .number(100)
                .bytes(TestChain.reward(owner))
                .array(1)
                .bytes(TestChain.key(owner).hash())
                .array(1)
                .array(3)
                .number(1)
                .number(3001)
                .text("relay.invalid")
                .nil();
        return tx(
                state().registeredPool(pool(pool)) == null ? POOL_DEPOSIT : 0,
                tx -> tx.certificate(certificate.toBytes()));
    }

    public ForgedTx retirePool(int pool, long epoch) {
        return tx(
                0,
                tx -> tx.certificate(new CborWriter()
                        .array(3)
                        .number(4)
                        .bytes(pool(pool).hash())
                        .number(epoch)
                        .toBytes()));
    }

    public long balance(int staker) {
        int account = state().accounts().find(TestChain.key(staker));
        return account == Accounts.NONE ? 0 : state().accounts().balance(account);
    }

    /** Adds the next block, made by this pool. */
    public ForgedBlock add(int pool, ForgedTx... transactions) {
        return addAt(nextSlot(), pool, transactions);
    }

    public ForgedBlock addAt(long slot, int pool, ForgedTx... transactions) {
        ForgedBlock block = forgeAt(slot, pool, transactions);
        steps.add(new Step(
                block, ledger.apply(forLedger(genesis.network().blockReader().read(Span.of(block.cbor())))), bank));
        return block;
    }

    /** Makes a block after the tip without adding it, for one that the ledger would refuse. */
    public ForgedBlock forgeAt(long slot, int pool, ForgedTx... transactions) {
        return BlockForge.forge(
                steps.isEmpty() ? null : tip().header(), slot, List.of(transactions), forged++, 10, coldKey(pool));
    }

    /** Adds empty blocks by these pools in turn, up to and including the first block of the epoch. */
    public LedgerChain growInto(long epoch, int... pools) {
        while (state().epoch() < epoch) {
            add(pools[steps.size() % pools.length]);
        }
        return this;
    }

    public long nextSlot() {
        return steps.isEmpty() ? 0 : tip().header().slot() + SLOTS_PER_BLOCK;
    }

    /** Drops the last blocks, and returns the hash of the new tip. */
    public Hash undo(int count) {
        for (int left = count; left > 0; left--) {
            state().undo(steps.remove(steps.size() - 1).changes);
        }
        bank = steps.isEmpty() ? firstBank : steps.get(steps.size() - 1).bank;
        return steps.isEmpty()
                ? genesis.network().genesisHash()
                : tip().header().hash();
    }

    public ForgedBlock tip() {
        return steps.get(steps.size() - 1).block;
    }

    public List<ForgedBlock> blocks() {
        return steps.stream().map(Step::block).toList();
    }

    /** Starts an empty index with this chain. */
    public <W extends TestWriter> W writeTo(W index) {
        index.writer().startAtGenesis(genesis, false);
        index.append(blocks());
        return index;
    }

    private LedgerBlock forLedger(Block block) {
        List<LedgerBlock.Tx> transactions = new ArrayList<>();
        for (Transaction tx : block.transactions()) {
            transactions.add(new LedgerBlock.Tx(
                    Position.of(block.header().slot(), transactions.size()),
                    tx,
                    tx.consumes().stream()
                            .map(input -> LedgerBlock.Spent.of(outputs.get(input), this::holder))
                            .toList()));
            tx.produces().forEach(output -> outputs.put(new OutputRef(tx.hash(), output.index()), output));
        }
        Production made = block.production();
        return new LedgerBlock(
                block.header().slot(),
                block.header().era(),
                made == null ? null : made.issuer(),
                transactions,
                this::holder);
    }

    private long holder(Bytes key) {
        return holders.computeIfAbsent(key, first -> holders.size() + 1L);
    }

    private static CborWriter ofStaker(int fields, int kind, int staker) {
        return new CborWriter()
                .array(fields)
                .number(kind)
                .raw(TestChain.key(staker).cbor());
    }

    private static byte[] coldKey(int pool) {
        return Hash.of(new CborWriter().number(pool).toBytes()).bytes();
    }
}
