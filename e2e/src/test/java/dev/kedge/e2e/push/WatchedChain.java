package dev.kedge.e2e.push;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.block.Block;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.indexer.support.TestNode;
import dev.kedge.simulator.chain.ChainShape;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A node whose chain forks, and what a watchlist's movements on it must be. It works those out from the blocks alone. */
final class WatchedChain {
    private record Change(Address address, boolean adds, int blocksBefore) {}

    final TestNode node;
    private final List<Change> changes = new ArrayList<>();

    WatchedChain(ChainShape shape) {
        node = new TestNode(shape, null).grow(10);
    }

    /** The index must be at the node's tip. */
    void noteChange(Address address, boolean adds) {
        changes.add(new Change(address, adds, node.blocks.size()));
    }

    void fork(int depth, int count) {
        int kept = node.blocks.size() - depth;
        changes.replaceAll(change -> new Change(change.address, change.adds, Math.min(kept, change.blocksBefore)));
        node.fork(depth, count);
    }

    /** Each is "SLOT KIND TX OUTPUT". */
    List<String> movements() {
        Map<OutputRef, Address> owners = new HashMap<>();
        node.genesis()
                .funds()
                .forEach(fund -> owners.put(new OutputRef(fund.transaction().hash(), 0), fund.address()));
        List<String> rows = new ArrayList<>();
        for (int place = 0; place < node.blocks.size(); place++) {
            Set<Address> watched = watchedIn(place);
            Block block = node.genesis()
                    .network()
                    .blockReader()
                    .read(Span.of(node.blocks.get(place).cbor()));
            for (Transaction tx : block.transactions()) {
                String start = block.header().slot() + " %s " + tx.hash() + " ";
                tx.consumes().stream()
                        .filter(input -> watched.contains(owners.get(input)))
                        .forEach(input -> rows.add(start.formatted("spent") + input));
                for (Output output : tx.produces()) {
                    OutputRef ref = new OutputRef(tx.hash(), output.index());
                    owners.put(ref, output.address());
                    if (watched.contains(output.address())) {
                        rows.add(start.formatted("created") + ref);
                    }
                }
            }
        }
        return rows;
    }

    private Set<Address> watchedIn(int place) {
        Set<Address> watched = new HashSet<>();
        for (Change change : changes) {
            if (change.blocksBefore <= place && change.adds) {
                watched.add(change.address);
            } else if (change.blocksBefore <= place) {
                watched.remove(change.address);
            }
        }
        return watched;
    }
}
