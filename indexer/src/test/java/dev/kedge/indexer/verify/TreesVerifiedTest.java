package dev.kedge.indexer.verify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.indexer.support.StoredTree;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.holdings.HoldingEntries;
import dev.kedge.store.outputs.Lifetime;
import dev.kedge.store.packed.FieldReader;
import dev.kedge.store.packed.Tree;
import dev.kedge.store.write.Indexes;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Damage to any packed tree is reported, and never ends the run. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TreesVerifiedTest {
    private static final String LEAVES = "The leaves of each packed tree";
    private static final String SECOND_LEAF = " WHERE bound = (SELECT bound FROM %1$s ORDER BY bound OFFSET 1 LIMIT 1)";

    private final ChainGenerator generator = new ChainGenerator(ChainShape.small(3));
    private final TestWriter index = new TestWriter();

    /** The chain is longer than the blocks that a sweep takes off by itself, so that the ranges count too. */
    @BeforeAll
    void load() {
        // Without its genesis files the ledger stops, and no run spends time on it.
        index.writer()
                .startAtGenesis(
                        new Genesis(
                                generator.genesis().network(),
                                generator.genesis().funds()),
                        false);
        index.append(Stream.generate(generator::next).limit(30).toList());
        // The generator seldom ends a holding that an account has in several outputs.
        Map<AssetId, BigInteger> one = Map.of(TestChain.asset(9, "split"), BigInteger.ONE);
        ForgedTx split = new TxBuilder()
                .mint(Map.of(TestChain.asset(9, "split"), BigInteger.TWO))
                .pay(TestChain.base(1, 2), 5, one)
                .pay(TestChain.base(1, 2), 5, one)
                .build();
        Header tip = generator.tip();
        for (ForgedTx tx : List.of(
                split,
                new TxBuilder()
                        .spend(split.output(0))
                        .pay(TestChain.enterprise(3), 5, one)
                        .build())) {
            ForgedBlock block = BlockForge.forge(tip, tip.slot() + 1, List.of(tx), 0, 10);
            index.append(List.of(block));
            tip = block.header();
        }
        index.assertSound();
    }

    @AfterAll
    void close() {
        index.close();
    }

    /** The holdings have tests of their own, and PruningTest has those of the trees that only pruning fills. */
    static Stream<String> tables() {
        return Indexes.TREES.stream().map(Tree::table).filter(table -> !table.matches("holding|gone_tx|named_tx"));
    }

    @ParameterizedTest
    @MethodSource("tables")
    void aMissingAnExtraAndAnAlteredEntryAreReported(String table) {
        List<byte[]> entries = new StoredTree(index.url, table).entries();
        byte[] last = entries.get(entries.size() - 1);
        // The log's first entries may have left the window.
        byte[] middle = table.equals("holding_change") ? last : entries.get(entries.size() / 2);

        assertReported(table, List.of(middle), List.of());
        assertReported(table, List.of(last), List.of(altered(last)));
        assertReported(
                table,
                List.of(),
                List.of(StoredTree.with(last, table.matches("asset_name|mint_tally") ? 2 : 0, first -> first + 1)));
    }

    /** Each list is tried with a current entry and with one that has ended. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9})
    void soAreThoseOfEachListOfHoldings(int list) {
        Map<Boolean, byte[]> lastByIsCurrent = new HashMap<>();
        for (byte[] entry : new StoredTree(index.url, "holding").entries()) {
            if (new FieldReader(entry).skip(1).number() == list) {
                lastByIsCurrent.put(new FieldReader(entry).number() == Lifetime.CURRENT, entry);
            }
        }
        assertReported("holding", List.of(lastByIsCurrent.get(list % 2 == 0)), List.of());
        assertReported("holding", List.of(), List.of(altered(lastByIsCurrent.get(list % 2 != 0))));
    }

    @Test
    void soIsAHoldingThatIsWrongInEveryList() {
        List<byte[]> sums = new StoredTree(index.url, "holding")
                .entries().stream().filter(HoldingEntries::isCurrentSum).toList();
        byte[] ofAnAsset =
                sums.stream().filter(HoldingEntries::hasEnds).findFirst().orElseThrow();

        assertReported("holding", HoldingEntries.inEveryList(ofAnAsset), List.of());
        assertReported(
                "holding",
                HoldingEntries.inEveryList(ofAnAsset),
                HoldingEntries.inEveryList(HoldingEntries.withOneMore(ofAnAsset)));
        assertReported(
                "holding",
                HoldingEntries.inEveryList(ofAnAsset),
                HoldingEntries.inEveryList(HoldingEntries.withOtherEnds(ofAnAsset)));
    }

    static Stream<Arguments> damagedLeaves() {
        return Stream.of(
                Arguments.of("history", "DELETE FROM history" + SECOND_LEAF),
                Arguments.of("tx_input", "DELETE FROM tx_input" + SECOND_LEAF),
                Arguments.of("holding", "DELETE FROM holding WHERE low = ''"),
                Arguments.of("holding", "DELETE FROM holding WHERE bound = '\\xff'"),
                Arguments.of("history", "UPDATE history SET low = ''" + SECOND_LEAF),
                Arguments.of("history", "INSERT INTO history VALUES ('', '\\x11', '')"),
                Arguments.of("history", "UPDATE history SET label = '\\x1111'" + SECOND_LEAF),
                Arguments.of("tx_input", "UPDATE tx_input SET entries = entries || '\\xff'" + SECOND_LEAF),
                Arguments.of("holding", "UPDATE holding SET entries = sha512(entries)"),
                Arguments.of("received", "UPDATE received SET entries = entries || entries"));
    }

    @ParameterizedTest
    @MethodSource("damagedLeaves")
    void aDamagedAnOverlappingAndAMissingLeafAreReported(String table, String damage) {
        assertThat(Damages.brokenBy(index, table, () -> index.execute(damage.formatted(table)), 10_000))
                .anyMatch(statement -> statement.startsWith(LEAVES));
    }

    private void assertReported(String table, List<byte[]> removed, List<byte[]> added) {
        List<String> broken =
                Damages.brokenBy(index, table, () -> new StoredTree(index.url, table).change(removed, added), 10_000);
        assertThat(broken)
                .as("%s without %s and with %s", table, hex(removed), hex(added))
                .isNotEmpty()
                .noneMatch(statement -> statement.startsWith(LEAVES));
    }

    /** Flips the last bit of the last number, or of the last bytes before their end. */
    private static byte[] altered(byte[] entry) {
        byte[] copy = entry.clone();
        copy[copy.length - (copy[copy.length - 1] == 0 ? 2 : 1)] ^= 1;
        return copy;
    }

    private static List<String> hex(List<byte[]> entries) {
        return entries.stream().map(HexFormat.of()::formatHex).toList();
    }
}
