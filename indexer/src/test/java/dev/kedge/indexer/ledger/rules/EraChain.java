package dev.kedge.indexer.ledger.rules;

import static dev.kedge.indexer.support.TestChain.key;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.ByronAddress;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.block.Header;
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
import dev.kedge.ledger.model.Pots;
import dev.kedge.ledger.model.StakeSnapshot;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.apache.commons.lang3.ArrayUtils;

/**
 * A chain of any eras that a ledger follows in memory. It has mainnet's genesis files, but for {@code d} = 0 and epochs of 100 slots.
 * With k = 5 and f = 1/2, rewards are worked out after slot 40, and the stability window is 30 slots. One fund pays for all
 * transactions, which have no fee unless they say so. Nothing that it writes depends on the ledger's answers.
 */
final class EraChain {
    static final long ADA = 1_000_000;
    static final long SUPPLY = 45_000_000_000L * ADA;
    static final long FUND = 30_000_000_000L * ADA;
    static final int EPOCH_LENGTH = 100;
    static final int FULL_EPOCH_BLOCKS = 50;

    private static final int K = 5;
    private static final Address BANK =
            ByronAddress.ofExtendedKey(new byte[64], OptionalLong.empty()).address();
    private static final NavigableMap<Integer, Era> ERAS = new TreeMap<>(
            Map.of(2, Era.SHELLEY, 3, Era.ALLEGRA, 4, Era.MARY, 5, Era.ALONZO, 7, Era.BABBAGE, 9, Era.CONWAY));

    private record Made(long epoch, long slotInEpoch, int pool) {}

    final Genesis genesis;
    private final Timeline timeline;
    private final Ledger ledger;
    private final NavigableMap<Long, Era> erasByEpoch = new TreeMap<>();
    private final List<ForgedBlock> blocks = new ArrayList<>();
    private final List<LedgerBlock> applied = new ArrayList<>();
    private final List<Made> made = new ArrayList<>();
    private final Map<Bytes, Long> holders = new HashMap<>();
    private final Map<OutputRef, Output> unspent = new LinkedHashMap<>();
    private Header tip;
    private OutputRef bank;
    private long banked = FUND;
    private int slotsPerBlock = 2;
    private int[] makers = {1, 2, 2, 2, 2};

    private EraChain(int shelleyEpoch, int version, List<Genesis.Fund> others, Consumer<ObjectNode> change) {
        ObjectNode files = (ObjectNode) Uncheck.get(() ->
                new ObjectMapper().readTree(PublicNetwork.MAINNET.ledgerFiles().json()));
        files.withObject("/shelley").put("securityParam", K).put("activeSlotsCoeff", 0.5);
        files.withObject("/shelley/protocolParams").put("decentralisationParam", 0);
        files.withObject("/shelley/protocolParams/protocolVersion").put("major", version);
        change.accept(files);
        timeline =
                new Timeline(Instant.parse("2024-01-01T00:00:00Z"), 20_000, 10 * K, shelleyEpoch, 1_000, EPOCH_LENGTH);
        genesis = new Genesis(
                new Network("test", EraBlocks.MAGIC, Hash.of(new byte[] {44}), 0, K, timeline),
                Stream.concat(Stream.of(new Genesis.Fund(BANK, BigInteger.valueOf(FUND))), others.stream())
                        .toList(),
                Genesis.Staking.NONE,
                PublicNetwork.MAINNET.parameters(),
                new LedgerFiles(files.toString()));
        erasByEpoch.put((long) shelleyEpoch, ERAS.floorEntry(version).getValue());
        ledger = newLedger();
        bank = new OutputRef(Hash.of(BANK.bytes()), 0);
        follow(genesis.block());
    }

    /** Starts in the era of this protocol version. */
    static EraChain at(int version) {
        return at(version, files -> {});
    }

    static EraChain at(int version, Consumer<ObjectNode> changeOfFiles) {
        return new EraChain(0, version, List.of(), changeOfFiles);
    }

    /** Has one epoch of Byron, with these funds besides its own. */
    static EraChain fromByron(List<Genesis.Fund> funds, Consumer<ObjectNode> changeOfFiles) {
        return new EraChain(1, 2, funds, changeOfFiles);
    }

    /** Changes the files so that every proposal but one for information is ratified with no vote. */
    static void needingNoVotes(ObjectNode files) {
        files.withObject("/conway")
                .put("committeeMinSize", 0)
                .withObject("/committee")
                .put("threshold", 0);
        for (String body : List.of("/conway/poolVotingThresholds", "/conway/dRepVotingThresholds")) {
            ObjectNode thresholds = files.withObject(body);
            thresholds.propertyStream().map(Map.Entry::getKey).toList().forEach(name -> thresholds.put(name, 0));
        }
    }

    /** Changes the files so that the reserves add nothing to the rewards. */
    static void withoutExpansion(ObjectNode files) {
        files.withObject("/shelley/protocolParams").put("rho", 0);
    }

    static Credential pool(int number) {
        return Credential.ofVerificationKey(Span.of(EraBlocks.coldKey(number)));
    }

    static Genesis.Fund voucher(int number, long lovelace) {
        return new Genesis.Fund(
                ByronAddress.redeem(EraBlocks.coldKey(number), OptionalLong.empty()), BigInteger.valueOf(lovelace));
    }

    /** An address whose stake part has these numbers, which may be of any size. */
    static Address pointer(BigInteger... numbers) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(0x40);
        out.writeBytes(key(0).hash());
        for (BigInteger number : numbers) {
            for (int shift = Math.max(0, number.bitLength() - 1) / 7 * 7; shift >= 0; shift -= 7) {
                out.write((number.shiftRight(shift).intValue() & 0x7f) | (shift > 0 ? 0x80 : 0));
            }
        }
        return new Address(out.toByteArray());
    }

    static Address pointer(long slot, long transaction, long certificate) {
        return pointer(BigInteger.valueOf(slot), BigInteger.valueOf(transaction), BigInteger.valueOf(certificate));
    }

    /** From now on a block is made in every so many slots. */
    EraChain every(int slots) {
        slotsPerBlock = slots;
        return this;
    }

    /** From now on these pools take turns, from the start of each epoch. */
    EraChain madeBy(int... pools) {
        makers = pools.clone();
        return this;
    }

    /** Adds the next block, with a transaction for each act. */
    EraChain add(Act... acts) {
        return forge(nextSlot(), Stream.of(acts).map(this::transaction).toList());
    }

    /** Goes on with empty blocks, up to one with these acts in this slot of the present epoch. */
    EraChain addInSlot(int slotInEpoch, Act... acts) {
        long slot = timeline.firstSlotOf(epoch()) + slotInEpoch;
        while (nextSlot() < slot) {
            add();
        }
        return forge(slot, Stream.of(acts).map(this::transaction).toList());
    }

    /** Adds a transaction whose scripts fail. Its collateral is all that an address holds, less what it returns there. */
    EraChain addFailed(Act act, Address collateral, long returned) {
        TxBuilder tx = new TxBuilder().spend(bank).failed();
        act.content().accept(tx);
        outputsAt(collateral).keySet().forEach(tx::collateral);
        return forge(nextSlot(), List.of((returned == 0 ? tx : tx.collateralReturn(collateral, returned)).build()));
    }

    /** Adds a Byron block, which moves all that an address holds to another. */
    EraChain addByron(Address from, Address to, long fee) {
        byte[] body = EraBlocks.byronTransaction(
                List.copyOf(outputsAt(from).keySet()),
                List.of(new Genesis.Fund(to, BigInteger.valueOf(heldAt(from) - fee))));
        return append(EraBlocks.ofByron(tip, tip.slot() + 1, body));
    }

    /** Goes on with empty blocks, up to and including the first of this epoch. */
    EraChain growInto(long epoch) {
        while (epoch() < epoch) {
            add();
        }
        return this;
    }

    /** Adds the first block of this epoch, and none before it. */
    EraChain skipTo(long epoch) {
        return forge(timeline.firstSlotOf(epoch), List.of());
    }

    /** The genesis keys agree on this protocol version, and the next epoch's blocks are of its era. */
    EraChain forkTo(int version) {
        add(Act.update(epoch(), Act.version(version)));
        erasByEpoch.put(epoch() + 1, ERAS.floorEntry(version).getValue());
        return this;
    }

    /** Spends all that an address holds. */
    Act spend(Address address) {
        Set<OutputRef> inputs = outputsAt(address).keySet();
        return new Act(-heldAt(address), tx -> inputs.forEach(tx::spend));
    }

    long heldAt(Address address) {
        return outputsAt(address).values().stream()
                .mapToLong(output -> output.lovelace().longValueExact())
                .sum();
    }

    long epoch() {
        return timeline.epochOf(tip.slot());
    }

    long slot() {
        return tip.slot();
    }

    /** How many blocks a pool has forged in an epoch, in the slots that pass the test. */
    long forged(long epoch, int pool, LongPredicate slotInEpoch) {
        return made.stream()
                .filter(block -> block.epoch == epoch && block.pool == pool && slotInEpoch.test(block.slotInEpoch))
                .count();
    }

    List<ForgedBlock> blocks() {
        return List.copyOf(blocks);
    }

    /** Genesis and the blocks, as a ledger takes them. */
    List<LedgerBlock> ledgerBlocks() {
        return List.copyOf(applied);
    }

    Ledger newLedger() {
        return new Ledger(genesis.ledger().read(), timeline, new LedgerState());
    }

    LedgerState state() {
        return ledger.state();
    }

    /** The ledger's pots on entering an epoch. */
    Pots pots(long epoch) {
        return state().get(Book.EPOCHS, epoch).pots();
    }

    long balance(int staker) {
        int account = state().accounts().find(key(staker));
        return account == Accounts.NONE ? 0 : state().accounts().balance(account);
    }

    /** A staker's stake in the snapshot of the last boundary, or null if it is not in that. */
    Long markedStake(int staker) {
        StakeSnapshot mark = state().snapshot(epoch() + 1);
        int rank = ArrayUtils.indexOf(mark.accounts(), state().accounts().find(key(staker)));
        return rank < 0 ? null : mark.stakes()[rank];
    }

    long nextSlot() {
        long start = timeline.shelleySlot();
        return tip.slot() < start ? start : start + ((tip.slot() - start) / slotsPerBlock + 1) * slotsPerBlock;
    }

    private Map<OutputRef, Output> outputsAt(Address address) {
        Map<OutputRef, Output> found = new LinkedHashMap<>(unspent);
        found.values().removeIf(output -> !output.address().equals(address));
        return found;
    }

    private ForgedTx transaction(Act act) {
        banked -= act.cost();
        TxBuilder builder = new TxBuilder().spend(bank).pay(BANK, banked);
        act.content().accept(builder);
        ForgedTx tx = builder.build();
        bank = tx.output(0);
        return tx;
    }

    private EraChain forge(long slot, List<ForgedTx> transactions) {
        long epoch = timeline.epochOf(slot);
        long slotInEpoch = slot - timeline.firstSlotOf(epoch);
        int pool = makers[(int) (slotInEpoch / slotsPerBlock % makers.length)];
        made.add(new Made(epoch, slotInEpoch, pool));
        return append(EraBlocks.afterByron(erasByEpoch.floorEntry(epoch).getValue(), tip, slot, pool, transactions));
    }

    private EraChain append(byte[] cbor) {
        Block block = genesis.network().blockReader().read(Span.of(cbor));
        blocks.add(new ForgedBlock(block.header(), cbor));
        follow(block);
        return this;
    }

    private void follow(Block block) {
        tip = block.header();
        List<LedgerBlock.Tx> transactions = new ArrayList<>();
        for (Transaction tx : block.transactions()) {
            List<LedgerBlock.Spent> spent = tx.consumes().stream()
                    .map(input -> LedgerBlock.Spent.of(unspent.remove(input), this::holder))
                    .toList();
            transactions.add(new LedgerBlock.Tx(Position.of(tip.slot(), transactions.size()), tx, spent));
            tx.produces().forEach(output -> unspent.put(new OutputRef(tx.hash(), output.index()), output));
        }
        Credential issuer =
                block.production() == null ? null : block.production().issuer();
        applied.add(new LedgerBlock(tip.slot(), tip.era(), issuer, transactions, this::holder));
        ledger.apply(applied.get(applied.size() - 1));
    }

    private long holder(Bytes key) {
        return holders.computeIfAbsent(key, first -> holders.size() + 1L);
    }
}
