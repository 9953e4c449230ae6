package dev.kedge.indexer.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.indexer.files.ImportFiles;
import dev.kedge.indexer.files.Importer;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.store.TestDatabase;
import dev.kedge.store.decoded.ChainLink;
import dev.kedge.store.decoded.DecodedBlock;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.upgrade.BackfillProgress;
import dev.kedge.store.verify.Verifier;
import dev.kedge.store.write.IndexWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A database of its own, with a writer on it. */
public class TestWriter implements AutoCloseable {
    public final DatabaseUrl url;
    private final boolean ownsDatabase;
    private IndexWriter writer;

    public TestWriter() {
        url = TestDatabase.migrated();
        ownsDatabase = true;
    }

    /** On a database that the test looks after. */
    public TestWriter(DatabaseUrl url) {
        this.url = url;
        ownsDatabase = false;
    }

    public static TestWriter of(TestChain chain) {
        TestWriter index = new TestWriter();
        index.writer().startAtGenesis(chain.genesis, false);
        return index.append(chain.blocks());
    }

    public IndexWriter writer() {
        if (writer == null) {
            writer = IndexWriter.open(url);
        }
        return writer;
    }

    /** Frees the lock for another writer. */
    public void closeWriter() {
        if (writer != null) {
            writer.close();
            writer = null;
        }
    }

    public TestWriter append(List<ForgedBlock> blocks) {
        writer().append(decoded(blocks));
        return this;
    }

    public TestWriter append(ForgedBlock block) {
        return append(List.of(block));
    }

    public void rollBackTo(Hash hash) {
        writer().rollBackTo(writer().read(chain -> chain.find(hash)).orElseThrow());
    }

    /** As a follower changes forks: no reader sees the rollback without the new branch. */
    public void switchTo(Hash forkPoint, List<ForgedBlock> branch) {
        ChainLink fork = writer().read(chain -> chain.find(forkPoint)).orElseThrow();
        writer().switchTo(fork, writer().read(chain -> chain.depthOf(fork)), decoded(branch));
    }

    public Importer.Result importFiles(Genesis genesis, boolean partial, long batchBytes, Path... paths) {
        try {
            return new Importer(writer(), genesis.network(), (tip, bytes) -> {}, batchBytes)
                    .run(ImportFiles.under(List.of(paths)), () -> genesis, partial);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Leaves the tables that version 1 lacked as its migration does: empty, and waiting to be filled. */
    public void forgetNewerIndexes() {
        closeWriter();
        execute("""
                TRUNCATE datum, redeemer_datum, metadata_entry, metadata_label, registration, script, script_output, certificate,
                    proposal_payee, block_total, holding, holding_output,
                         block_tally, mint_tally, reward_tally, guardrail_use, dex_event, projected_nft, script_policy;
                UPDATE holding_window SET horizon = -2, slot = -2;
                UPDATE address SET first_paid = NULL;
                UPDATE vote SET action_key = NULL;
                DELETE FROM delegation WHERE target_id = previous_id;
                INSERT INTO backfill SELECT name, min(position), max(position) FROM tx,
                    unnest(ARRAY['block_totals', 'certificates', 'datums', 'delegations', 'holdings', 'metadata', 'proposals', 'scripts', 'votes',
                                      'dex_events', 'guardrails', 'held_outputs', 'keys', 'mint_tallies', 'projected_nfts', 'reward_tallies', 'script_policies']) name
                GROUP BY name""");
    }

    public List<BackfillProgress> backfills() {
        return Sessions.read(url, BackfillProgress::read);
    }

    public Map<String, String> tables() {
        return Tables.of(url);
    }

    public void execute(String sql) {
        Sessions.read(url, database -> database.execute(sql));
    }

    public void assertSound() {
        assertSound(url);
    }

    public static void assertSound(DatabaseUrl url) {
        assertThat(Verifier.run(url, (checked, inAll) -> {}))
                .isNotEmpty()
                .allSatisfy(
                        check -> assertThat(check.breaches()).as("%s", check).isZero());
    }

    private List<DecodedBlock> decoded(List<ForgedBlock> blocks) {
        BlockReader reader = new BlockReader(21_600);
        return blocks.stream()
                .map(block -> DecodedBlock.of(reader.read(Span.of(block.cbor())), writer().keys()))
                .toList();
    }

    @Override
    public void close() {
        closeWriter();
        if (ownsDatabase) {
            TestDatabase.drop(url);
        }
    }
}
