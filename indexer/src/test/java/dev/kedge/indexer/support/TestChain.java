package dev.kedge.indexer.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.LedgerFiles;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.io.function.Uncheck;

/** A small chain that a test writes by hand. It starts with 50 funds, each at an address of its own. */
public final class TestChain {
    public static final long FUND = 1_000_000_000;
    public static final Network NETWORK = new Network(
            "test",
            42,
            Hash.of(new byte[] {42}),
            0,
            20,
            new Timeline(Instant.parse("2024-01-01T00:00:00Z"), 20_000, 200, 0, 1_000, 1_000));

    /** Preview's parameters at protocol version 10. The ledger stops at a withdrawal or a boundary unless the test's transactions obey it. */
    private static final LedgerFiles LEDGER_FILES = ledgerFiles();

    public final Genesis genesis;
    private final List<ForgedBlock> blocks = new ArrayList<>();
    private int fundsUsed;
    private int forged;

    public TestChain() {
        this(LEDGER_FILES);
    }

    private TestChain(LedgerFiles files) {
        genesis = new Genesis(
                NETWORK,
                IntStream.range(0, 50)
                        .mapToObj(i -> new Genesis.Fund(enterprise(1_000 + i), BigInteger.valueOf(FUND)))
                        .toList(),
                Genesis.Staking.NONE,
                null,
                files);
    }

    /** Its network lacks the ledger's genesis files, so the ledger of its index has stopped from the start. */
    public static TestChain withoutLedger() {
        return new TestChain(null);
    }

    public static Credential key(int number) {
        return Credential.key(
                Blake2b.of(28).add(new CborWriter().number(number).toBytes()).finish());
    }

    public static Address enterprise(int payment) {
        return address("60" + HexFormat.of().formatHex(key(payment).hash()));
    }

    public static Address base(int payment, int stake) {
        return address("00" + HexFormat.of().formatHex(key(payment).hash())
                + HexFormat.of().formatHex(key(stake).hash()));
    }

    public static Address reward(int stake) {
        return address("e0" + HexFormat.of().formatHex(key(stake).hash()));
    }

    public static Address address(String hex) {
        return new Address(hex(hex));
    }

    public static PolicyId policy(int number) {
        return new PolicyId(key(-number).hash());
    }

    public static AssetId asset(int policy, String name) {
        return AssetId.of(policy(policy), name.getBytes(UTF_8));
    }

    public static byte[] hex(String hex) {
        return HexFormat.of().parseHex(hex);
    }

    private static LedgerFiles ledgerFiles() {
        ObjectNode files = (ObjectNode) Uncheck.get(() ->
                new ObjectMapper().readTree(PublicNetwork.PREVIEW.ledgerFiles().json()));
        files.withObject("/shelley")
                .put("securityParam", NETWORK.securityParameter())
                .put("activeSlotsCoeff", 0.1);
        files.withObject("/shelley/protocolParams/protocolVersion").put("major", 10);
        return new LedgerFiles(files.toString());
    }

    /** A genesis fund that nothing has used yet. */
    public OutputRef fund() {
        return new OutputRef(Hash.of(genesis.funds().get(fundsUsed++).address().bytes()), 0);
    }

    /** A transaction that spends such a fund. */
    public TxBuilder tx() {
        return new TxBuilder().spend(fund());
    }

    /** Adds a block ten slots after the last. */
    public ForgedBlock add(ForgedTx... transactions) {
        Header parent = blocks.isEmpty() ? null : tip().header();
        ForgedBlock block =
                BlockForge.forge(parent, parent == null ? 0 : parent.slot() + 10, List.of(transactions), forged++, 11);
        blocks.add(block);
        return block;
    }

    /** Drops the last blocks, and returns the hash of the new tip. */
    public Hash undo(int count) {
        blocks.subList(blocks.size() - count, blocks.size()).clear();
        return blocks.isEmpty() ? NETWORK.genesisHash() : tip().header().hash();
    }

    public ForgedBlock tip() {
        return blocks.get(blocks.size() - 1);
    }

    public List<ForgedBlock> blocks() {
        return List.copyOf(blocks);
    }
}
