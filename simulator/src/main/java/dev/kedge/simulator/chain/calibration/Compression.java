package dev.kedge.simulator.chain.calibration;

import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDictTrainer;
import dev.kedge.cardano.tx.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Stored bytes over raw bytes, when zstd compresses each transaction by itself. */
final class Compression {
    static final int FOLDS = 5;

    private static final int LEVEL = 3;
    private static final int DICTIONARY_SIZE = 110 * 1024;

    private Compression() {}

    static double alone(List<Transaction> transactions) {
        try (ZstdCompressCtx zstd = new ZstdCompressCtx()) {
            return (double) stored(zstd, transactions) / raw(transactions);
        }
    }

    static double withDictionary(List<Transaction> training, List<Transaction> test) {
        return (double) stored(training, test) / raw(test);
    }

    /** Each fifth of the runs is compressed with a dictionary that was trained on the rest. */
    static double crossValidated(Sample sample) {
        long stored = IntStream.range(0, FOLDS)
                .parallel()
                .mapToLong(fold -> storedOfFold(sample, fold))
                .sum();
        return (double) stored / raw(sample.transactions());
    }

    static long raw(List<Transaction> transactions) {
        return transactions.stream().mapToLong(tx -> tx.cbor().length).sum();
    }

    private static long storedOfFold(Sample sample, int fold) {
        List<Transaction> training = new ArrayList<>();
        List<Transaction> test = new ArrayList<>();
        for (int run = 0; run < sample.runs().size(); run++) {
            (run * FOLDS / sample.runs().size() == fold ? test : training)
                    .addAll(sample.runs().get(run));
        }
        return stored(training, test);
    }

    private static long stored(List<Transaction> training, List<Transaction> test) {
        ZstdDictTrainer trainer = new ZstdDictTrainer(Math.toIntExact(raw(training)), DICTIONARY_SIZE, LEVEL);
        training.forEach(tx -> trainer.addSample(tx.cbor()));
        try (ZstdCompressCtx zstd = new ZstdCompressCtx()) {
            return stored(zstd.loadDict(trainer.trainSamples()), test);
        }
    }

    private static long stored(ZstdCompressCtx zstd, List<Transaction> transactions) {
        zstd.setLevel(LEVEL);
        return transactions.stream()
                .mapToLong(tx -> zstd.compress(tx.cbor()).length)
                .sum();
    }
}
