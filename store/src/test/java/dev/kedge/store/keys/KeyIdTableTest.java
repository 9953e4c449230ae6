package dev.kedge.store.keys;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.store.batch.KeyIds;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KeyIdTableTest {
    @Test
    void agreesWithAMapOnKeysOfEveryKindAndLength() {
        Random random = new Random(1);
        KeyIdTable table = new KeyIdTable();
        Map<Bytes, Long> expected = new HashMap<>();
        for (long id = 1; id <= 60_000; id++) {
            // Nearly all zeros, so that keys recur, and differ only in their kind, their length or one byte.
            byte[] bytes = new byte[id % 5_000 == 0 ? 70_000 : PolicyId.SIZE + random.nextInt(33)];
            bytes[1 + random.nextInt(bytes.length - 1)] = (byte) random.nextInt(32);
            Bytes key = bytes.length == PolicyId.SIZE && random.nextBoolean()
                    ? new PolicyId(bytes)
                    : bytes.length > 60 || random.nextBoolean() ? new Address(bytes) : new AssetId(bytes);

            assertThat(table.get(key)).isEqualTo(expected.getOrDefault(key, KeyIds.NONE));
            if (expected.putIfAbsent(key, id) == null) {
                table.put(key, id);
            }
        }
        expected.forEach((key, id) -> assertThat(table.get(key)).isEqualTo(id));
    }
}
