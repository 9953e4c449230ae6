package dev.kedge.query.paging;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.query.scan.RowKey;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A block in a tree of forks.
 *
 * @param spent the names of the earlier items that it takes out of the state list
 */
record Link(BlockRef ref, @Nullable Link parent, List<Item> items, Set<String> spent) {
    static final int K = 12;
    static final Network NETWORK = new Network(
            "memory", 42, Hash.of(new byte[0]), 0, K, new Timeline(Instant.EPOCH, 1_000, 100, 0, 1_000, 100));
    static final Link GENESIS =
            new Link(new BlockRef(NETWORK.genesisHash(), Point.GENESIS_SLOT, -1), null, List.of(), Set.of());

    /** Adds a block in the next slot. A word is an item's name, with its weight after a colon, or a minus and a name that it spends. */
    Link then(String... words) {
        return after(1, List.of(words));
    }

    /** Two items share each transaction, so that pages also end within one. */
    Link after(int slots, List<String> words) {
        long slot = ref.slot() + slots;
        List<Item> added = new ArrayList<>();
        Set<String> gone = new HashSet<>();
        for (String word : words) {
            String[] parts = word.split(":", -1);
            if (word.startsWith("-")) {
                gone.add(word.substring(1));
            } else {
                RowKey key = new RowKey(Position.of(slot, added.size() / 2), added.size() % 2);
                added.add(new Item(key, parts[0], parts.length == 1 ? 0 : Integer.parseInt(parts[1])));
            }
        }
        Hash hash = Hash.of((ref.hash() + " " + slot + words).getBytes(UTF_8));
        return new Link(new BlockRef(hash, slot, ref.height() + 1), this, added, gone);
    }

    Link thenEmpty(int blocks) {
        return blocks == 0 ? this : then().thenEmpty(blocks - 1);
    }

    Link down(int blocks) {
        return blocks == 0 || parent == null ? this : parent.down(blocks - 1);
    }

    /** The blocks from genesis to this one. */
    List<Link> chain() {
        List<Link> chain = parent == null ? new ArrayList<>() : parent.chain();
        chain.add(this);
        return chain;
    }

    String hash() {
        return ref.hash().hex();
    }
}
