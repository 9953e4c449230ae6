package dev.kedge.store.decoded;

import dev.kedge.cardano.Bytes;
import java.util.Map;

/** The addresses, credentials, policies and assets in one transaction, each once and with its relation bits. */
public final class NamedKeys {
    // Arrays, since a batch holds these for long enough that a map's many objects would burden the collector.
    private final Bytes[] keys;
    private final int[] relations;

    NamedKeys(Map<Bytes, Integer> relationsByKey) {
        keys = relationsByKey.keySet().toArray(new Bytes[0]);
        relations = new int[keys.length];
        int place = 0;
        for (int bits : relationsByKey.values()) {
            relations[place++] = bits;
        }
    }

    public int size() {
        return keys.length;
    }

    public Bytes key(int place) {
        return keys[place];
    }

    public int relations(int place) {
        return relations[place];
    }
}
