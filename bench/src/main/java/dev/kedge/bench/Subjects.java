package dev.kedge.bench;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;

/** Different addresses, transactions and assets from all over a chain, each in a seeded random order. */
record Subjects(List<String> addresses, List<String> transactions, List<String> assets) {
    private static final int SAMPLED_TRANSACTIONS = 20_000;

    static Subjects of(SampleChain chain) throws IOException {
        Random random = new Random(1);
        double share = (double) SAMPLED_TRANSACTIONS / chain.transactions();
        Set<String> addresses = new TreeSet<>();
        Set<String> transactions = new TreeSet<>();
        Set<String> assets = new TreeSet<>();
        chain.blocks()
                .flatMap(block -> block.transactions().stream())
                .filter(tx -> random.nextDouble() < share)
                .forEach(tx -> {
                    transactions.add(tx.hash().hex());
                    tx.produces().forEach(output -> {
                        addresses.add(output.address().toString());
                        output.assets().keySet().forEach(asset -> assets.add(asset.hex()));
                    });
                });
        return new Subjects(shuffled(addresses, random), shuffled(transactions, random), shuffled(assets, random));
    }

    /** Blockfrost's three commonest single requests, each with the ratio to the release's rate that it must reach. */
    Map<RoutePaths, Double> commonest() {
        Map<RoutePaths, Double> goals = new LinkedHashMap<>();
        goals.put(new RoutePaths("/api/v0/addresses/{a}", addresses), 3.3);
        goals.put(new RoutePaths("/api/v0/txs/{h}", transactions), 1.7);
        goals.put(new RoutePaths("/api/v0/assets/{a}", assets), 1.8);
        return goals;
    }

    private static List<String> shuffled(Set<String> subjects, Random random) {
        List<String> list = new ArrayList<>(subjects);
        Collections.shuffle(list, random);
        return list;
    }
}
