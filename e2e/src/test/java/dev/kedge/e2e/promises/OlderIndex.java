package dev.kedge.e2e.promises;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.NodeConfig;
import dev.kedge.store.migration.Migrator;
import dev.kedge.store.network.StoredMatch;
import dev.kedge.store.sql.Sessions;
import java.io.IOException;
import java.nio.file.Path;
import org.flywaydb.core.Flyway;

/** The kinds of index that the releases can have left. */
enum OlderIndex {
    FULL_1(0),
    FULL_2(1),
    /** The first release recorded none, so this is its full index with the start cut off the record. */
    PARTIAL_1(0),
    PARTIAL_2(1),
    MATCHED_2(1),
    IN_A_FIRST_SYNC_1(0),
    IN_A_FIRST_SYNC_2(1),
    /** The second release has migrated an index of the first, and was stopped with its tables half filled and a B-tree pending. */
    IN_A_BACKFILL_2(0);

    private static final String CUT_OFF_THE_START = """
            UPDATE chain SET start_hash = hash, base_hash = hash, base_slot = NULL FROM block WHERE height = %1$d - 1;
            DELETE FROM block WHERE height < %1$d;
            DELETE FROM tx_cbor WHERE position >> 20 < (SELECT min(slot) FROM block)""";

    private static final String PUT_OFF_THE_TREES = """
            INSERT INTO deferred_index SELECT indexname, indexdef FROM pg_indexes WHERE indexname ~ '_(read|undo)$' AND schemaname = 'public';
            DO $$ BEGIN EXECUTE (SELECT 'DROP INDEX ' || string_agg(name, ', ') FROM deferred_index); END $$""";

    private final int releaseNumber;

    OlderIndex(int releaseNumber) {
        this.releaseNumber = releaseNumber;
    }

    Release release() throws IOException {
        return Release.all().get(releaseNumber);
    }

    Genesis genesis() throws IOException {
        return NodeConfig.read(release().config());
    }

    /** The caller drops its database. */
    TestIndex restore() throws IOException {
        Release release = release();
        TestIndex index = Release.restore(
                switch (this) {
                    case PARTIAL_2 -> release.partialDatabase();
                    case MATCHED_2 -> release.matchedDatabase();
                    default -> release.database();
                });
        switch (this) {
            case PARTIAL_1 -> index.execute(CUT_OFF_THE_START.formatted(RecordRelease.FIRST_OF_PARTIAL));
            case IN_A_FIRST_SYNC_1, IN_A_FIRST_SYNC_2 -> index.execute(PUT_OFF_THE_TREES);
            case IN_A_BACKFILL_2 -> {
                Flyway.configure()
                        .dataSource(index.url.dataSource())
                        .table(Migrator.HISTORY_TABLE)
                        .locations("classpath:dev/kedge/store/migration")
                        .target("2")
                        .load()
                        .migrate();
                index.execute("""
                        UPDATE backfill SET next_position = last_position / 2;
                        INSERT INTO block_total SELECT slot, 1, 1 FROM block WHERE height < 10""");
                assertThat(Sessions.<Integer>read(
                                index.url,
                                sql -> sql.fetch("SELECT FROM pending_index").size()))
                        .isOne();
            }
            default -> {}
        }
        return index;
    }

    /** Gives the upgraded index the headers that the first format lacks, and holds it to a fresh import of the same blocks. */
    void assertSameAsAFreshImport(TestIndex upgraded, Path folder) throws IOException {
        boolean partial = this == PARTIAL_1 || this == PARTIAL_2;
        Path blocks = release().unpackBlocks(folder, partial ? RecordRelease.FIRST_OF_PARTIAL : 0, Integer.MAX_VALUE);
        assertThat(upgraded.importFiles(genesis(), partial, 1 << 20, blocks).blocks())
                .isZero();
        try (TestIndex fresh = new TestIndex()) {
            MatchedKeys keys = Sessions.read(upgraded.url, StoredMatch::read);
            assertThat(keys.isEverything()).isEqualTo(this != MATCHED_2);
            fresh.writer().match(keys);
            fresh.importFiles(genesis(), partial, 1 << 20, blocks);
            assertThat(upgraded.tables()).isEqualTo(fresh.tables());
        }
        upgraded.assertSound();
    }
}
