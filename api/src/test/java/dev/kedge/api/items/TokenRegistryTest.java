package dev.kedge.api.items;

import static dev.kedge.indexer.support.TestChain.asset;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.asset.AssetId;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The registry's files as they are found in its repository, and as people save them. */
class TokenRegistryTest {
    private static final AssetId GOOD = asset(1, "good");
    private static final AssetId OTHER = asset(1, "other");
    private static final String ENTRY =
            "{\"subject\": \"%s\", \"name\": {\"value\": \"Café\"}, \"decimals\": {\"value\": 6}}";

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"UTF-8, ''", "UTF-8, \uFEFF", "UTF-16LE, \uFEFF"})
    void anEncodingAndCapitalsChangeNothing(String charset, String mark) throws IOException {
        String capitals = GOOD.hex().toUpperCase(Locale.ROOT);
        Files.writeString(
                folder.resolve(capitals + ".JSON"),
                mark + ENTRY.formatted(capitals) + "\r\n",
                Charset.forName(charset));
        assertThat(TokenRegistry.read(folder).find(GOOD))
                .get()
                .extracting("name", "decimals", "ticker")
                .containsExactly("Café", 6, null);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "[]",
                "{\"subject\": \"%s\"",
                "{\"subject\": \"%s\"}",
                "{\"subject\": \"%s00\", \"name\": {\"value\": \"a\"}}",
                "{\"subject\": \"%s\", \"name\": {\"value\": \"a\"}, \"decimals\": 6}",
                "{\"subject\": \"%s\", \"name\": {\"value\": \"a\"}, \"decimals\": {\"value\": -1}}",
                "{\"subject\": \"%s\", \"name\": {\"value\": \"a\"}, \"decimals\": {\"value\": 6.5}}",
                "{\"subject\": \"%s\", \"name\": {\"value\": \"a\"}, \"decimals\": {\"value\": 256}}"
            })
    void aBadFileIsSkippedAndTheOthersAreRead(String bad) throws IOException {
        Files.writeString(folder.resolve(GOOD.hex() + ".json"), ENTRY.formatted(GOOD.hex()));
        Files.writeString(folder.resolve(OTHER.hex() + ".json"), bad.formatted(OTHER.hex()));
        TokenRegistry registry = TokenRegistry.read(folder);
        assertThat(registry.find(GOOD)).isPresent();
        assertThat(registry.find(OTHER)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"6.0", "\"6\""})
    void decimalsMayHaveAPointOrQuotes(String six) throws IOException {
        Files.writeString(
                folder.resolve(GOOD.hex() + ".json"), ENTRY.replace("6", six).formatted(GOOD.hex()));

        assertThat(TokenRegistry.read(folder).find(GOOD).orElseThrow().decimals())
                .isEqualTo(6);
    }

    @Test
    void aFolderWithNoTokensIsAnError() {
        assertThatThrownBy(() -> TokenRegistry.read(folder)).hasMessageContaining("has no token's file");
        assertThatThrownBy(() -> TokenRegistry.read(folder.resolve("missing"))).hasMessageContaining("is no folder");
    }
}
