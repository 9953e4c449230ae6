package dev.kedge.e2e.promises;

import static dev.kedge.e2e.support.Checkout.ROOT;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.NodeConfig;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.TestDatabase;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;

/** What {@link RecordRelease} kept of a released version. */
record Release(Path folder) {
    static final ObjectMapper JSON = new ObjectMapper();

    static List<Release> all() throws IOException {
        try (Stream<Path> folders = Files.list(ROOT.resolve("e2e/src/test/releases"))) {
            return folders.sorted().map(Release::new).toList();
        }
    }

    Path config() {
        return folder.resolve("config.json");
    }

    Path blocks() {
        return folder.resolve("blocks.cbor.gz");
    }

    Path database() {
        return folder.resolve("database.sql.gz");
    }

    /** The releases after the first also have an index that starts mid-chain. */
    Path partialDatabase() {
        return folder.resolve("partial.sql.gz");
    }

    /** The releases after the first also have an index of a few keys. */
    Path matchedDatabase() {
        return folder.resolve("matched.sql.gz");
    }

    Path description() {
        return folder.resolve("openapi.json.gz");
    }

    /** Requests, some with cursors, and what the release answered. */
    Path answers() {
        return folder.resolve("answers.json.gz");
    }

    Path signatures() {
        return folder.resolve("client.txt");
    }

    Path flags() {
        return folder.resolve("flags.txt");
    }

    /** A new database that holds what the release wrote. */
    static TestIndex restore(Path dump) {
        return new TestIndex(TestDatabase.filled(dump.toString(), url -> restore(dump, url)));
    }

    private static void restore(Path dump, DatabaseUrl url) {
        try (Connection connection = url.connect();
                Statement statement = connection.createStatement()) {
            statement.execute(new String(read(dump), UTF_8));
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    Path unpackBlocks(Path into) throws IOException {
        return Files.write(into.resolve("blocks.cbor"), read(blocks()));
    }

    /** Writes a file of the blocks between these heights. */
    Path unpackBlocks(Path into, long firstHeight, long lastHeight) throws IOException {
        Path file = into.resolve("some-blocks.cbor");
        BlockReader blocks = NodeConfig.read(config()).network().blockReader();
        try (OutputStream out = Files.newOutputStream(file)) {
            for (CborReader all = new CborReader(read(blocks())); !all.atEnd(); ) {
                Span block = all.span();
                long height = blocks.read(block).header().height();
                if (firstHeight <= height && height <= lastHeight) {
                    out.write(block.copy());
                }
            }
        }
        return file;
    }

    static JsonNode json(Path packed) throws IOException {
        return JSON.readTree(read(packed));
    }

    static void write(Path packed, byte[] content) throws IOException {
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
            out.write(content);
        }
    }

    private static byte[] read(Path packed) {
        try (InputStream in = new GZIPInputStream(Files.newInputStream(packed))) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public String toString() {
        return folder.getFileName().toString();
    }
}
