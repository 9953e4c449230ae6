package dev.kedge.simulator.chain.calibration;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One pass over a generated chain: samples that are laid out like a real one, the chain's two ends, and its totals. */
public final class Survey {
    private static final int MOST_SAMPLES = 20;
    /** The training and the test set are each this fraction of the chain, up to {@link #LONGEST_END}. */
    private static final int ENDS = 10;

    private static final int LONGEST_END = 10_000;

    private final int length;
    private final List<Integer> runLengths;
    private final List<Sample> samples;
    /** Transactions from the start of one run to that of the next. The samples take turns. */
    private final int stride;

    private final List<Transaction> early = new ArrayList<>();
    private final List<Transaction> late = new ArrayList<>();
    private final Set<AssetId> assets = new HashSet<>();
    private final Set<Address> addresses = new HashSet<>();
    private long unspent;

    /** Reads {@code length} transactions. Only the totals count those before {@link ChainShape#CALIBRATED_FROM}. */
    public Survey(Iterator<Transaction> chain, int length, Sample like) {
        this.length = length;
        runLengths = like.runs().stream().map(List::size).toList();
        int roomForOne = runLengths.size() * runLengths.stream().reduce(1, Math::max);
        int usable = length - ChainShape.CALIBRATED_FROM;
        if (usable < 4 * roomForOne) {
            throw new IllegalArgumentException(
                    "A chain of " + length + " transactions is too short to sample. Give at least "
                            + (ChainShape.CALIBRATED_FROM + 4 * roomForOne) + ".");
        }
        samples = Stream.generate(() -> emptySample(runLengths.size()))
                .limit(Math.min(MOST_SAMPLES, usable / roomForOne))
                .toList();
        stride = usable / (samples.size() * runLengths.size());

        for (int number = 0; number < length; number++) {
            add(chain.next(), number);
        }
    }

    public static Survey of(ChainShape shape, int length, Sample like) {
        ChainGenerator generator = new ChainGenerator(shape);
        BlockReader reader = generator.genesis().network().blockReader();
        return new Survey(
                Stream.generate(generator::next)
                        .flatMap(block -> reader.read(Span.of(block.cbor())).transactions().stream())
                        .iterator(),
                length,
                like);
    }

    public List<Sample> samples() {
        return samples;
    }

    /** Stored / raw at the chain's end, with a dictionary that was trained near its start on more than a sample. */
    public double compressedFarFromTraining() {
        return Compression.withDictionary(early, late);
    }

    public double unspentPerTransaction() {
        return (double) unspent / length;
    }

    public double assetsPerTransaction() {
        return (double) assets.size() / length;
    }

    public double addressesPerTransaction() {
        return (double) addresses.size() / length;
    }

    private void add(Transaction tx, int number) {
        unspent += tx.produces().size() - tx.consumes().size();
        assets.addAll(tx.mints().keySet());
        addresses.addAll(tx.addresses());
        int place = number - ChainShape.CALIBRATED_FROM;
        if (place < 0) {
            return;
        }
        int end = Math.min(LONGEST_END, length / ENDS);
        if (place < end) {
            early.add(tx);
        } else if (number >= length - end) {
            late.add(tx);
        }
        int turn = place / stride;
        int run = turn / samples.size();
        if (run < runLengths.size() && place % stride < runLengths.get(run)) {
            samples.get(turn % samples.size()).runs().get(run).add(tx);
        }
    }

    private static Sample emptySample(int runs) {
        return new Sample(IntStream.range(0, runs)
                .<List<Transaction>>mapToObj(run -> new ArrayList<>())
                .toList());
    }
}
