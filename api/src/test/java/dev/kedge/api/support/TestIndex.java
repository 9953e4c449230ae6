package dev.kedge.api.support;

import dev.kedge.api.Api;
import dev.kedge.api.access.AccessFile;
import dev.kedge.api.node.NodeSettings;
import dev.kedge.api.status.HealthThresholds;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.chain.MatchedKeys;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.NodeConfig;
import dev.kedge.indexer.support.Preview;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.indexer.support.TestWriter;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.simulator.forge.ForgedBlock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A database of its own, with a writer and an API on it. */
public final class TestIndex extends TestWriter {
    public static final int CONNECTIONS = 4;

    /** Tests that run at the same time must not use up each other's connections. */
    private static final ThreadLocal<TestIndex> PREVIEW =
            ThreadLocal.withInitial(() -> new TestIndex(Preview.index().url));

    private final Map<String, Api> apis = new HashMap<>();

    public TestIndex() {}

    /** On a database that the test looks after. */
    public TestIndex(DatabaseUrl url) {
        super(url);
    }

    /** The real preview chain, for tests that only read it. */
    public static TestIndex preview() {
        return PREVIEW.get();
    }

    /** One of the small chains that lie beside the real chain data. */
    public static TestIndex ofCase(String file) {
        Genesis devnet = NodeConfig.read(SharedChain.path("genesis/devnet/config.json"));
        TestIndex index = new TestIndex();
        index.importFiles(devnet, false, 1 << 20, SharedChain.path("../cases/" + file));
        return index;
    }

    /** Started at genesis, for these keys alone. */
    public static TestIndex matching(Genesis genesis, Collection<? extends Bytes> keys) {
        TestIndex index = new TestIndex();
        index.writer().match(MatchedKeys.of(keys));
        index.writer().startAtGenesis(genesis, false);
        return index;
    }

    public static TestIndex of(TestChain chain) {
        TestIndex index = new TestIndex();
        index.writer().startAtGenesis(chain.genesis, false);
        return index.append(chain.blocks());
    }

    @Override
    public TestIndex append(List<ForgedBlock> blocks) {
        super.append(blocks);
        return this;
    }

    @Override
    public TestIndex append(ForgedBlock block) {
        return append(List.of(block));
    }

    public Http http() {
        return http(Api.DEFAULT_SCAN_BUDGET);
    }

    public Http http(int scanBudget) {
        return http(scanBudget, null);
    }

    /** Under an access file with this text, unless it is null. */
    public Http http(int scanBudget, String rules) {
        return new Http(api(scanBudget, rules).port());
    }

    /** Under an access file that says this of anonymous callers. */
    public Http under(String anonymous) {
        return http(Api.DEFAULT_SCAN_BUDGET, "anonymous: " + anonymous);
    }

    /** With a node or an Ogmios to ask. */
    public Http http(NodeSettings node, String rules) {
        return new Http(api(Api.DEFAULT_SCAN_BUDGET, rules, node).port());
    }

    public Api api(int scanBudget, String rules) {
        return api(scanBudget, rules, NodeSettings.NONE);
    }

    private synchronized Api api(int scanBudget, String rules, NodeSettings node) {
        return apis.computeIfAbsent(
                scanBudget + " " + rules + node,
                first -> new Api(
                        url,
                        TestSettings.of(
                                0,
                                scanBudget,
                                CONNECTIONS,
                                HealthThresholds.DEFAULT,
                                rules == null ? null : accessFile(rules),
                                node),
                        TestSettings.STOPPED_CLOCK));
    }

    public static AccessFile accessFile(String rules) {
        try {
            Path file = Files.writeString(Files.createTempFile("kedge-access-", ".yaml"), rules);
            file.toFile().deleteOnExit();
            return AccessFile.read(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        apis.values().forEach(Api::close);
        super.close();
    }
}
