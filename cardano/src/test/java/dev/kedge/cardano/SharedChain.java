package dev.kedge.cardano;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;

/** The real chain data that lies beside the project. A test that asks for it is skipped where it is absent. */
public final class SharedChain {
    private SharedChain() {}

    public static Path path(String relative) {
        Path chain = Path.of(System.getProperty("kedge.root")).resolveSibling("shared/chain");
        assumeTrue(Files.isDirectory(chain), "needs the real chain data in " + chain);
        return chain.resolve(relative);
    }

    /** A file's bytes, decoded from hex unless it is a .cbor file. */
    public static byte[] bytes(String relative) {
        try {
            return relative.endsWith(".cbor")
                    ? Files.readAllBytes(path(relative))
                    : HexFormat.of().parseHex(Files.readString(path(relative)).strip());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static JsonNode expected(String name) {
        try {
            return new ObjectMapper().readTree(path("expected/" + name).toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
