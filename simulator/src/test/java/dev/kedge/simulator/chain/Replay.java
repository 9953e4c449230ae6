package dev.kedge.simulator.chain;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Relation;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.simulator.forge.ForgedBlock;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Reads generated blocks back and holds them to the ledger's rules, on a plain map. */
final class Replay {
    /** An output, with the height of the block that created it. */
    record Unspent(Output output, long height) {}

    final ChainGenerator generator;
    final List<Block> blocks = new ArrayList<>();
    final Map<OutputRef, Unspent> unspent = new HashMap<>();
    /** For every output that was spent, how many blocks it lasted. */
    final List<Long> lifetimes = new ArrayList<>();

    /** What each transaction's value left over for deposits. {@link Registry} checks that. */
    final Map<Hash, Long> deposits = new HashMap<>();

    int mostOfBusiest;

    private final Deque<Map<OutputRef, Unspent>> spentByBlock = new ArrayDeque<>();
    private final Credential busiestKey;
    private int ofBusiest;

    Replay(ChainShape shape) {
        generator = new ChainGenerator(shape);
        busiestKey = generator.cast().busiestKey();
        generator.genesis().block().transactions().forEach(tx -> create(tx, -1));
    }

    Replay extend(int count) {
        for (int i = 0; i < count; i++) {
            apply(generator.next());
        }
        return this;
    }

    Block apply(ForgedBlock forged) {
        Network network = generator.genesis().network();
        Block block = network.blockReader().read(Span.of(forged.cbor()));
        Header header = block.header();
        assertThat(header).isEqualTo(forged.header()).isEqualTo(generator.tip());
        assertThat(header.era()).isEqualTo(Era.CONWAY);
        assertThat(network.objectionTo(block)).isEmpty();
        assertThat(header.height()).isEqualTo(blocks.size());
        Header parent = blocks.isEmpty() ? null : blocks.get(blocks.size() - 1).header();
        assertThat(header.previous()).isEqualTo(parent == null ? null : parent.hash());
        assertThat(header.slot()).isGreaterThan(parent == null ? -1 : parent.slot());

        Map<OutputRef, Unspent> spent = new HashMap<>();
        for (Transaction tx : block.transactions()) {
            checkValidity(tx, header.slot());
            checkValue(tx);
            checkWitnesses(tx);
            for (OutputRef ref : tx.consumes()) {
                spent.put(ref, remove(ref));
                lifetimes.add(header.height() - spent.get(ref).height());
            }
            create(tx, header.height());
            mostOfBusiest = Math.max(mostOfBusiest, ofBusiest);
        }
        spentByBlock.push(spent);
        blocks.add(block);
        return block;
    }

    /** Returns the undone blocks, oldest first. */
    List<Block> undo(int depth) {
        generator.undo(depth);
        List<Block> undone = new ArrayList<>();
        for (int i = 0; i < depth; i++) {
            Block block = blocks.remove(blocks.size() - 1);
            spentByBlock.pop().forEach(this::put);
            block.transactions()
                    .forEach(tx -> tx.produces().forEach(out -> remove(new OutputRef(tx.hash(), out.index()))));
            undone.add(0, block);
        }
        return undone;
    }

    List<Transaction> transactions() {
        return blocks.stream().flatMap(block -> block.transactions().stream()).toList();
    }

    List<Output> outputs() {
        return transactions().stream().flatMap(tx -> tx.outputs().stream()).toList();
    }

    private void checkValidity(Transaction tx, long slot) {
        check(!tx.inputs().isEmpty(), tx, "has no input");
        check(
                Stream.of(tx.inputs(), tx.collateral(), tx.references())
                        .flatMap(List::stream)
                        .allMatch(unspent::containsKey),
                tx,
                "uses an output that is not unspent");
        check(Collections.disjoint(tx.inputs(), tx.references()), tx, "spends what it refers to");
        check(tx.validFrom() == null || tx.validFrom().longValueExact() <= slot, tx, "is early");
        check(tx.ttl() == null || slot < tx.ttl().longValueExact(), tx, "is late");
        check(tx.valid() || !tx.collateral().isEmpty(), tx, "failed without collateral");
    }

    private void checkValue(Transaction tx) {
        Map<Object, BigInteger> balance = balance(tx.inputs(), tx.outputs());
        tx.withdrawals().forEach(withdrawal -> add(balance, "lovelace", withdrawal.lovelace()));
        tx.declaredMint().forEach((asset, quantity) -> add(balance, asset, quantity));
        add(balance, "lovelace", tx.declaredFee().negate());
        if (!tx.certificates().isEmpty() || !tx.rareFields().proposals().isEmpty()) {
            deposits.put(
                    tx.hash(), balance.getOrDefault("lovelace", BigInteger.ZERO).longValueExact());
            balance.remove("lovelace");
        }
        check(balance.isEmpty(), tx, "does not conserve value");
        if (!tx.collateral().isEmpty()) {
            Map<Object, BigInteger> atStake = balance(
                    tx.collateral(), Stream.ofNullable(tx.collateralReturn()).toList());
            check(atStake.keySet().equals(Set.of("lovelace")), tx, "puts assets at stake");
            check(atStake.get("lovelace").compareTo(tx.declaredFee()) > 0, tx, "has too little collateral");
            check(
                    tx.totalCollateral() == null || tx.totalCollateral().equals(atStake.get("lovelace")),
                    tx,
                    "misstates its collateral");
        }
    }

    private void checkWitnesses(Transaction tx) {
        Set<Credential> shown = new HashSet<>();
        tx.witnesses().stream()
                .filter(mention -> mention.relation() == Relation.WITNESS)
                .forEach(mention -> check(shown.add(mention.credential()), tx, "repeats a witness"));
        for (OutputRef ref : tx.references()) {
            CborReader.Items script =
                    unspent.get(ref).output().script().reader().array();
            shown.add(Credential.script(Blake2b.of(Credential.HASH_SIZE)
                    .add(script.item().smallNumber())
                    .add(script.item().bytes())
                    .finish()));
        }
        List<Credential> needed = new ArrayList<>(tx.requiredSigners());
        Stream.concat(tx.inputs().stream(), tx.collateral().stream())
                .map(ref -> unspent.get(ref).output().address())
                .filter(address -> !address.isByron())
                .forEach(address -> needed.add(address.payment()));
        tx.declaredMint()
                .keySet()
                .forEach(asset -> needed.add(Credential.script(asset.policy().bytes())));
        tx.withdrawals().forEach(withdrawal -> needed.add(withdrawal.account().stake()));
        tx.votes().forEach(vote -> needed.add(vote.voter()));
        check(shown.containsAll(needed), tx, "lacks a witness");
    }

    private Map<Object, BigInteger> balance(List<OutputRef> inputs, List<Output> outputs) {
        Map<Object, BigInteger> balance = new HashMap<>();
        for (OutputRef ref : inputs) {
            add(balance, "lovelace", unspent.get(ref).output().lovelace());
            unspent.get(ref).output().assets().forEach((asset, quantity) -> add(balance, asset, quantity));
        }
        for (Output output : outputs) {
            add(balance, "lovelace", output.lovelace().negate());
            output.assets().forEach((asset, quantity) -> add(balance, asset, quantity.negate()));
        }
        return balance;
    }

    private void create(Transaction tx, long height) {
        tx.produces().forEach(out -> put(new OutputRef(tx.hash(), out.index()), new Unspent(out, height)));
    }

    private void put(OutputRef ref, Unspent output) {
        assertThat(unspent.put(ref, output)).isNull();
        ofBusiest += busiestKey.equals(output.output().address().payment()) ? 1 : 0;
    }

    private Unspent remove(OutputRef ref) {
        Unspent output = unspent.remove(ref);
        ofBusiest -= busiestKey.equals(output.output().address().payment()) ? 1 : 0;
        return output;
    }

    private static void add(Map<Object, BigInteger> balance, Object unit, BigInteger quantity) {
        balance.merge(unit, quantity, BigInteger::add);
        balance.remove(unit, BigInteger.ZERO);
    }

    private static void check(boolean holds, Transaction tx, String otherwise) {
        if (!holds) {
            throw new AssertionError(tx.hash() + " " + otherwise);
        }
    }
}
