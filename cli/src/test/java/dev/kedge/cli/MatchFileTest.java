package dev.kedge.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.indexer.support.TestChain;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keys to match, as people write and save them. */
class MatchFileTest {
    private static final Address ADDRESS = TestChain.base(1, 2);
    private static final AssetId ASSET = TestChain.asset(1, "coin");

    @TempDir
    private Path folder;

    @Test
    void everyWayToSaveAndSpellThemGivesTheSameKeys() throws IOException {
        Hash expected =
                MatchedKeys.of(List.of(ADDRESS, TestChain.key(3), ASSET)).digest();
        String plain = ADDRESS + "\n" + TestChain.reward(3) + "\n" + ASSET.fingerprint();
        String untidy = "\ufeff# wallets\r\n\r\n  \"" + ASSET.policy() + "." + ASSET.nameHex() + "\",\r\n" + ASSET.hex()
                + "\u00a0\r0x" + ADDRESS.hex().toUpperCase(Locale.ROOT) + " # Ann's\r\n\t"
                + TestChain.key(3).hashHex() + ";;\r\n";

        assertThat(keysOf(plain, UTF_8).digest()).isEqualTo(expected);
        assertThatThrownBy(() -> keysOf(plain, StandardCharsets.UTF_16LE))
                .hasMessageContainingAll("Line 1 of", "in UTF-8");
        for (Charset charset : List.of(UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
            assertThat(keysOf("\ufeff" + plain, charset).digest()).isEqualTo(expected);
            assertThat(keysOf(untidy, charset).digest()).isEqualTo(expected);
        }
    }

    @Test
    void aWrongLineIsNamedAndASecretIsNotRepeated() {
        assertThatThrownBy(() -> keysOf(ADDRESS + "\n\n" + ADDRESS + "q", UTF_8))
                .hasMessageContainingAll("Line 3 of", "not a key");
        assertThatThrownBy(() -> keysOf(Address.reward(TestChain.key(3), 1).toString(), UTF_8))
                .hasMessageContaining("another network");
        assertThatThrownBy(() -> keysOf("01" + ADDRESS.hex().substring(2), UTF_8))
                .hasMessageContaining("another network");
        assertThatThrownBy(() -> keysOf("addr_sk1secret", UTF_8))
                .hasMessageContaining("signing key")
                .hasMessageNotContaining("sk1secret");
        assertThatThrownBy(() -> keysOf("# none yet\n", UTF_8)).hasMessageContaining("has no key");
    }

    private MatchedKeys keysOf(String text, Charset charset) throws IOException {
        Path file = Files.writeString(folder.resolve("keys.txt"), text, charset);
        return MatchedKeys.of(MatchFile.read(file).stream()
                .map(key -> key.on(TestChain.NETWORK))
                .toList());
    }
}
