package dev.kedge.simulator.audit;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.ledger.model.RewardType;
import dev.kedge.ledger.state.Change;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.forge.ForgedBlock;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAccumulator;
import org.jspecify.annotations.Nullable;

/** Every block that a generator has made, on any fork, with what four lists must hold as of it. */
public final class Ledger {
    /** A row of a list, by its slot and its name. */
    record Entry(long slot, String name) {}

    /** The lists that it knows. */
    enum Kind {
        BLOCKS,
        PAYMENTS,
        UTXOS,
        REWARDS
    }

    private record Known(
            @Nullable Known parent,
            long slot,
            String hash,
            List<Entry> payments,
            Set<Entry> utxos,
            List<Entry> rewards) {}

    private final ChainGenerator generator;
    private final Address watched;
    private final Credential leader;
    private final BlockReader reader;
    private final Known genesis;
    private final Map<String, Known> blocks = new ConcurrentHashMap<>();
    private volatile long latestSlot;
    private final LongAccumulator highestSlot = new LongAccumulator(Math::max, 0);

    public Ledger(ChainGenerator generator) {
        this.generator = generator;
        leader = generator.cast().poolOwners().get(0);
        watched = generator.cast().busiestAddress();
        reader = generator.genesis().network().blockReader();
        genesis = add(generator.genesis().block(), null, List.of());
    }

    /** Call it while the block is the generator's tip, and before it is served. */
    public ForgedBlock add(ForgedBlock forged) {
        Hash previous = forged.header().previous();
        latestSlot = add(
                        reader.read(Span.of(forged.cbor())),
                        previous == null ? genesis : requireNonNull(blocks.get(previous.hex())),
                        leadersRewards(forged.header().slot()))
                .slot();
        highestSlot.accumulate(latestSlot);
        return forged;
    }

    Address watched() {
        return watched;
    }

    Address leader() {
        return Address.reward(leader, watched.networkId());
    }

    long latestSlot() {
        return latestSlot;
    }

    /** Of a block on any fork. */
    long highestSlot() {
        return highestSlot.get();
    }

    /** Oldest first; empty for a block that was never made. */
    Optional<List<Entry>> list(Kind kind, long fromSlot, String until) {
        return Optional.ofNullable(blocks.get(until)).map(tip -> {
            if (kind == Kind.UTXOS) {
                return tip.utxos().stream()
                        .filter(utxo -> utxo.slot() >= fromSlot)
                        .toList();
            }
            List<Entry> rows = new ArrayList<>();
            for (Known block = tip; block != null && block.slot() >= fromSlot; block = block.parent()) {
                rows.addAll(
                        0,
                        switch (kind) {
                            case BLOCKS -> List.of(new Entry(block.slot(), block.hash()));
                            case REWARDS -> block.rewards();
                            default -> block.payments();
                        });
            }
            return rows;
        });
    }

    private List<Entry> leadersRewards(long slot) {
        int account = generator.ledger().state().accounts().find(leader);
        List<Entry> rewards = new ArrayList<>();
        for (Change change : generator.changesOfTip()) {
            if (change instanceof Change.Pay pay && pay.account() == account && pay.type() == RewardType.LEADER) {
                rewards.add(new Entry(slot, pay.epoch() + ": " + pay.lovelace()));
            }
        }
        return rewards;
    }

    private Known add(Block block, @Nullable Known parent, List<Entry> rewards) {
        long slot = block.header().slot();
        List<Entry> payments = new ArrayList<>();
        Set<Entry> utxos = new LinkedHashSet<>(parent == null ? Set.of() : parent.utxos());
        for (Transaction tx : block.transactions()) {
            tx.consumes().forEach(ref -> utxos.removeIf(utxo -> utxo.name().equals(ref.toString())));
            List<Entry> paid = tx.produces().stream()
                    .filter(output -> output.address().equals(watched))
                    .map(output -> new Entry(slot, tx.hash() + "#" + output.index()))
                    .toList();
            utxos.addAll(paid);
            if (!paid.isEmpty()) {
                payments.add(new Entry(slot, tx.hash().hex()));
            }
        }
        Known known = new Known(parent, slot, block.header().hash().hex(), payments, utxos, rewards);
        blocks.put(known.hash(), known);
        return known;
    }
}
