package dev.kedge.indexer.write;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.cbor.Span;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.sql.Sql;
import dev.kedge.store.transactions.StoredCbor;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The formats that make the index small, and what an upgraded one keeps of the old. */
class CompressionTest {
    private final ChainGenerator generator = new ChainGenerator(ChainShape.mainnetLike(1));
    private final List<byte[]> written = new ArrayList<>();
    private final TestWriter index = new TestWriter();

    @BeforeEach
    void start() {
        index.writer().startAtGenesis(generator.genesis(), false);
    }

    @AfterEach
    void close() {
        index.close();
    }

    @Test
    void transactionsComeBackWholeFromBeforeAndAfterEachDictionary() throws Exception {
        grow(5);
        assertThat(count("SELECT count(*) FROM tx_dictionary")).isZero();
        long lastWithout = count("SELECT max(position) FROM tx");
        grow(70);
        // This makes the table seem to have grown a lot since its dictionary was trained.
        index.execute("UPDATE tx_dictionary SET table_bytes = table_bytes / 64");
        grow(5);

        assertThat(count("SELECT count(*) FROM tx_dictionary WHERE id <> 0")).isEqualTo(2);
        assertThat(stored()).containsExactlyElementsOf(written);
        assertThat(count("SELECT sum(length(zstd)) FROM tx_cbor WHERE position > " + lastWithout))
                .isLessThan(written.stream().mapToLong(cbor -> cbor.length).sum() / 2);
    }

    private void grow(int count) {
        List<ForgedBlock> blocks = Stream.generate(generator::next).limit(count).toList();
        blocks.forEach(block -> generator
                .genesis()
                .network()
                .blockReader()
                .read(Span.of(block.cbor()))
                .transactions()
                .forEach(tx -> written.add(tx.cbor())));
        index.append(blocks);
    }

    private List<byte[]> stored() throws SQLException {
        try (Connection connection = index.url.connect()) {
            return Sql.of("SELECT " + StoredCbor.COLUMNS + " FROM tx_cbor WHERE position >= 0 ORDER BY position")
                    .fetch(connection, row -> StoredCbor.read(row, 1));
        }
    }

    private long count(String query) {
        return Sessions.read(index.url, sql -> sql.fetchSingle(query).get(0, Long.class));
    }
}
