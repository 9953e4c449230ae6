package dev.kedge.api.v1;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.api.Api;
import dev.kedge.api.http.RequestArguments;
import dev.kedge.api.http.RequestText;
import dev.kedge.api.items.ListVisibility;
import dev.kedge.api.support.TestIndex;
import dev.kedge.api.work.BusyLedger;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.anchor.Anchors;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.query.paging.PageReader;
import dev.kedge.query.params.Arguments;
import dev.kedge.simulator.chain.Cast;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.TestDatabase;
import dev.kedge.store.batch.Rollback;
import dev.kedge.store.holdings.OutputSum;
import dev.kedge.store.keys.Owners;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.pool.Snapshots;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sessions;
import dev.kedge.store.write.Indexes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.jooq.DSLContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.ResourceLock;

/**
 * What PostgreSQL reads for a request, by its own counters, and how many packed entries the request takes. The chain has some 30,000 transactions, half of them on one
 * key, so that a plan which follows the history cannot stay within these bounds.
 */
@ResourceLock(TestDatabase.QUIET_SERVER)
class ListWorkTest {
    private static final int LIMIT = 10;
    private static final int BUDGET = 50;
    private static final String COUNTERS =
            """
            SELECT sum(pg_stat_get_xact_tuples_returned(oid)), sum(pg_stat_get_xact_blocks_fetched(oid)),
                   sum(pg_stat_get_xact_numscans(oid)) FILTER (WHERE relkind = 'r' AND relname NOT IN ('chain', 'deferred_index', 'holding_window', 'balance_mark_progress', 'header_gap', 'nonce_gap', 'ledger_fault', 'pruned', 'pending_state')),
                   sum(pg_stat_get_xact_tuples_returned(oid)) FILTER (WHERE relname ~ '^(%s)(_pkey|_label)?$')
            FROM pg_class WHERE relnamespace = 'public'::regnamespace""".formatted(Indexes.TREES.stream().map(Tree::table).collect(Collectors.joining("|")));

    /** @param leaves those of the rows that are of packed trees. A look-up there reads one even if it finds no entry. */
    private record Work(long rows, long buffers, long tableScans, long leaves, long entries) {}

    private static final ChainGenerator GENERATOR = new ChainGenerator(ChainShape.mainnetLike(6));
    private static final List<Header> HEADERS = new ArrayList<>();
    private static TestIndex index;

    @BeforeAll
    static void load() {
        index = startedAt(GENERATOR.genesis());
        while (GENERATOR.transactionCount() < 30_000) {
            List<ForgedBlock> batch =
                    Stream.generate(GENERATOR::next).limit(300).toList();
            batch.forEach(block -> HEADERS.add(block.header()));
            index.append(batch);
        }
        index.writer().buildIndexes();
    }

    @AfterAll
    static void drop() {
        index.close();
        TestDatabase.drop(index.url);
    }

    @Test
    void workFollowsThePageOrTheBudgetWithAndWithoutStatistics() {
        assertBounded();
        index.execute("ANALYZE");
        assertBounded();
    }

    @Test
    void soDoesTheWorkOfTheLedgersLists() {
        BusyLedger ledger = new BusyLedger(6);
        String pool = "pool=" + BusyLedger.id(BusyLedger.BUSY_POOL);
        String account = "account=" + BusyLedger.stakeAddress(BusyLedger.SAVER);
        String epoch = "epoch=" + ledger.middleEpoch;
        Map<String, Integer> entries = new LinkedHashMap<>();
        Stream.of(
                        "blocks?" + epoch,
                        "blocks?producer=" + BusyLedger.id(BusyLedger.BUSY_POOL),
                        "blocks?producer=" + BusyLedger.id(BusyLedger.RARE_POOL),
                        "stakes?",
                        "stakes?" + epoch,
                        "stakes?" + epoch + "&" + account,
                        "stakes?" + pool,
                        "rewards?",
                        "rewards?" + epoch,
                        "rewards?" + pool,
                        "rewards?type=refund")
                .forEach(list -> entries.put(list, LIMIT));
        // An epoch adds up the blocks outside its tallies, and a pool's figures those since the last whole row.
        Stream.of(
                        "epochs?",
                        "pools?",
                        "pools?" + pool,
                        "pools?status=retiring",
                        "dreps?",
                        "dreps?status=inactive",
                        "proposals?status=expired",
                        "proposals?type=parameter_change",
                        "stakes?" + account,
                        "stakes?account=" + BusyLedger.stakeAddress(BusyLedger.VISITOR),
                        "stakes?pool=" + BusyLedger.id(BusyLedger.RARE_POOL),
                        "rewards?" + account,
                        "rewards?type=leader",
                        "rewards?" + account + "&pool=" + BusyLedger.id(BusyLedger.RARE_POOL))
                .forEach(list -> entries.put(list, BUDGET));
        Header middle = ledger.chain.blocks().stream()
                .map(ForgedBlock::header)
                .filter(header -> header.slot() == ledger.middleEpoch * LedgerChain.EPOCH_LENGTH)
                .findFirst()
                .orElseThrow();
        TestIndex following = startedAt(ledger.chain.genesis);
        try (following) {
            following.append(ledger.chain.blocks()).writer().buildIndexes();
            assertWithin(following, entries, middle);
            following.execute("ANALYZE");
            assertWithin(following, entries, middle);
        }
        TestDatabase.drop(following.url);
    }

    private static void assertBounded() {
        Cast cast = GENERATOR.cast();
        String key = cast.busiestKey().toString();
        String policy = cast.policies().get(0).hex();
        String asset =
                index.http().walk("/v1/assets?policy=" + policy, "/fingerprint").get(0);
        String fifty = key + ","
                + cast.addresses().stream().limit(49).map(Address::toString).collect(Collectors.joining(","));
        Header middle = HEADERS.get(HEADERS.size() / 2);
        String someTx = index.http()
                .get("/v1/utxos?limit=1&fromSlot=" + middle.slot())
                .ok()
                .at("/items/0/tx")
                .asText();
        Map<String, Integer> entries = new LinkedHashMap<>();
        Stream.of(
                        "blocks?",
                        "transactions?",
                        "transactions?address=" + key,
                        "transactions?include=cbor,inputs&address=" + cast.busiestAddress(),
                        "transactions?policy=" + policy,
                        "transactions?asset=" + asset,
                        "transactions?block=" + middle.hash(),
                        "addresses?",
                        "addresses?credential=" + key,
                        "credentials?",
                        "assets?",
                        "assets?include=supply&policy=" + policy,
                        "mints?",
                        "mints?policy=" + cast.policies().get(1),
                        "mints?asset=" + asset,
                        "utxos?",
                        "utxos?part=any&address=" + key,
                        "utxos?part=stake&address=" + cast.busiestStake(),
                        "transactions?include=change&part=any&address=" + key,
                        "transactions?hash=" + someTx,
                        "assets?include=token&policy=" + cast.policies().get(1),
                        "holdings?part=any&address=" + key,
                        "holdings?policy=" + cast.policies().get(1),
                        "holdings?asset=" + asset,
                        "certificates?credential=" + cast.pools().get(0),
                        "certificates?type=stake_delegation",
                        "votes?",
                        "votes?voter=" + CredentialSpelling.spell(cast.dreps().get(0), CredentialSpelling.Role.DREP))
                .forEach(list -> entries.put(list, LIMIT));
        Stream.of(
                        "transactions?valid=false",
                        "transactions?relation=vote&address=" + key,
                        "transactions?metadataLabel=3&policy=" + policy,
                        "transactions?policy=" + policy + "&address=" + key,
                        "transactions?address=" + fifty,
                        "credentials?type=script",
                        "credentials?pairedWith=" + key,
                        "utxos?minLovelace=999999999999999",
                        "utxos?policy=" + policy,
                        "utxos?asset=" + asset,
                        "utxos?part=any&address=" + key + "&until=" + middle.hash(),
                        "utxos?until=" + middle.hash(),
                        "utxos?confirmations=2&part=any&address=" + key,
                        "utxos?confirmations=500&asset=" + asset,
                        "utxos?tx=" + someTx,
                        "movements?",
                        "movements?part=any&address=" + key,
                        "movements?asset=" + asset,
                        "holdings?sort=-quantity&asset=" + asset,
                        "holdings?sort=quantity&asset=" + asset,
                        "holdings?confirmations=500&asset=" + asset,
                        "holdings?confirmations=500&part=any&address=" + key,
                        "certificates?",
                        "votes?action="
                                + index.http()
                                        .get("/v1/votes?limit=1")
                                        .ok()
                                        .at("/items/0/action")
                                        .asText()
                                        .replace("#", "%23"))
                .forEach(list -> entries.put(list, BUDGET));

        assertWithin(index, entries, middle);

        long slot = HEADERS.get(HEADERS.size() - 3).slot();
        Work undoing = Sessions.read(index.url, sql -> {
            sql.execute("BEGIN; " + Sessions.INDEX_PLANS);
            Work work = measure(
                    sql,
                    () -> sql.connection(connection ->
                            Indexes.undo(new Rollback(connection, MatchedKeys.EVERYTHING, slot), Indexes.ALL)));
            sql.execute("ROLLBACK");
            return work;
        });
        int undone =
                index.http().walk("/v1/transactions?fromSlot=" + (slot + 1)).size();
        assertThat(undoing.tableScans()).isZero();
        // With statistics, the planner reads the end of a B-tree for each statement, however much is undone.
        int statements =
                Indexes.ALL.stream().mapToInt(one -> one.undoAfter(slot).size()).sum();
        assertThat(undoing.rows() - undoing.leaves())
                .as("rows read to undo %d transactions", undone)
                .isBetween((long) undone, 50L * undone + statements);
        // Each entry is looked up, and a holding has up to eight.
        assertThat(undoing.leaves())
                .as("leaves read to undo %d transactions", undone)
                .isBetween((long) undone, 300L * undone);
    }

    @Test
    void aBalanceReadsItsAnswerAndNotItsOutputs() {
        Owners all = new Owners(Set.copyOf(GENERATOR.cast().stakeCredentials().subList(0, 3)), Owners.Part.EITHER);
        try (Snapshots snapshots = Snapshots.single(index.url)) {
            for (int confirmations : List.of(0, 500)) {
                snapshots.read(Ticket.UNRESTRICTED, snapshot -> {
                    BlockRef until = new Anchors(snapshot).chosen(confirmations);
                    Work work = measure(
                            snapshot,
                            () -> assertThat(OutputSum.of(snapshot, all, until, false, ListVisibility.UTXOS)
                                            .utxos())
                                    .isGreaterThan(300));
                    assertThat(work.rows() - work.leaves() + work.entries()).isBetween(1L, 100L);
                    // Each of three credentials is looked up in three roles, in each node.
                    assertThat(work.leaves())
                            .isLessThanOrEqualTo(20
                                    + 9L
                                            * Lifetime.nodesAt(
                                                            until.slot(),
                                                            snapshot.tip().slot())
                                                    .size());
                    assertThat(work.tableScans()).isZero();
                    return work;
                });
            }
        }
    }

    /** Loading the whole transaction behind each of the 3,000 inputs takes 17,000 buffers. */
    @Test
    void inputsCostTheirOutputsAndCountTowardsThePagesSize() {
        TestChain chain = new TestChain();
        OutputRef coin = chain.fund();
        List<OutputRef> scattered = new ArrayList<>();
        for (int block = 0; block < 600; block++) {
            ForgedTx[] payments = new ForgedTx[5];
            for (int i = 0; i < payments.length; i++) {
                payments[i] = new TxBuilder()
                        .spend(coin)
                        .pay(TestChain.enterprise(1), 1)
                        .pay(TestChain.base(10 + block, i), 1)
                        .build();
                coin = payments[i].output(0);
                scattered.add(payments[i].output(1));
            }
            chain.add(payments);
        }
        Collections.shuffle(scattered, new Random(1));
        for (int row = 0; row < 100; row++) {
            TxBuilder sweep = new TxBuilder().pay(TestChain.enterprise(2), 1);
            scattered.subList(30 * row, 30 * row + 30).forEach(sweep::spend);
            chain.add(sweep.build());
        }
        TransactionList list = new TransactionList();
        Arguments arguments = RequestArguments.of(
                list.parameters(), RequestText.form("include=inputs&limit=100&address=" + TestChain.enterprise(2)));
        try (TestIndex swept = TestIndex.of(chain);
                Snapshots snapshots = Snapshots.single(swept.url)) {
            Work work = snapshots.read(
                    Ticket.UNRESTRICTED,
                    snapshot -> measure(
                            snapshot,
                            () -> assertThat(new PageReader<>(
                                                    list,
                                                    arguments.on(snapshot.network(), snapshot::accepts),
                                                    snapshot,
                                                    Api.DEFAULT_SCAN_BUDGET)
                                            .read()
                                            .items())
                                    .hasSize(67)));
            assertThat(work.buffers()).isBetween(1L, 1_500L);
        }
    }

    /** Each list may read a few rows and packed entries for each of the entries that it is allowed. */
    private static void assertWithin(TestIndex index, Map<String, Integer> entries, Header middle) {
        SoftAssertions softly = new SoftAssertions();
        try (Snapshots snapshots = Snapshots.single(index.url)) {
            entries.forEach((list, allowed) -> {
                ListDefinition<Snapshot, ?> definition = ListRoutes.LISTS.stream()
                        .filter(one -> list.startsWith(one.name() + "?"))
                        .findFirst()
                        .orElseThrow();
                for (String variant : List.of(
                        "",
                        "&fromSlot=" + middle.slot(),
                        "&sort=-" + definition.sorts().get(0))) {
                    Arguments arguments = RequestArguments.of(
                            definition.parameters(),
                            RequestText.form(list.substring(list.indexOf('?') + 1) + variant + "&limit=" + LIMIT));
                    Work work = snapshots.read(
                            Ticket.UNRESTRICTED,
                            snapshot -> measure(
                                    snapshot,
                                    () -> new PageReader<>(
                                                    definition,
                                                    arguments.on(snapshot.network(), snapshot::accepts),
                                                    snapshot,
                                                    BUDGET)
                                            .read()));
                    String what = list.substring(0, Math.min(list.length(), 110)) + variant + ": " + work;

                    softly.assertThat(work.rows()).as(what).isBetween(1L, 12L * allowed);
                    softly.assertThat(work.entries()).as(what).isLessThanOrEqualTo(12L * allowed);
                    softly.assertThat(work.buffers()).as(what).isBetween(1L, 20L * allowed);
                    softly.assertThat(work.tableScans()).as(what).isZero();
                }
            });
        }
        softly.assertAll();
    }

    /** An index whose tables have no statistics until a test gathers them. */
    private static TestIndex startedAt(Genesis genesis) {
        TestIndex started = new TestIndex(TestDatabase.quiet());
        Sessions.read(
                        started.url,
                        sql -> sql.fetch("SELECT tablename::text FROM pg_tables WHERE schemaname = 'public'"))
                .getValues(0, String.class)
                .forEach(table -> started.execute("ALTER TABLE " + table + " SET (autovacuum_enabled = false)"));
        started.writer().startAtGenesis(genesis, true);
        return started;
    }

    private static Work measure(Snapshot snapshot, Runnable request) {
        long before = snapshot.leaves().entriesRead();
        Work work = measure(snapshot.sql(), request);
        return new Work(
                work.rows,
                work.buffers,
                work.tableScans,
                work.leaves,
                snapshot.leaves().entriesRead() - before);
    }

    private static Work measure(DSLContext sql, Runnable request) {
        long[] before = counters(sql);
        request.run();
        long[] after = counters(sql);
        return new Work(after[0] - before[0], after[1] - before[1], after[2] - before[2], after[3] - before[3], 0);
    }

    private static long[] counters(DSLContext sql) {
        return Arrays.stream(sql.fetchSingle(COUNTERS).intoArray())
                .mapToLong(sum -> ((Number) sum).longValue())
                .toArray();
    }
}
