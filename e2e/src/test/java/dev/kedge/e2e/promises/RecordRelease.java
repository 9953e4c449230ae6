package dev.kedge.e2e.promises;

import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.key;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.support.Http;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cli.support.KedgeProcess;
import dev.kedge.e2e.support.DebianPostgres;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.postgres.ScratchFolder;
import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/** Makes a {@link Release} by running a released version's own programs. It takes that version's launcher, its client's jar and a new folder. */
public final class RecordRelease {
    /** Gives every kind of row, and is small. */
    private static final ChainShape SHAPE = ChainShape.small(3);

    static final AssetId NAMED_IN_HEX = AssetId.of(TestChain.policy(1), hex("c0ffee"));
    static final Address LOST_ITS_DREP = TestChain.reward(1);
    static final Address STAKES_SINCE_GENESIS = TestChain.reward(5);

    static final int FIRST_OF_PARTIAL = 15;

    private final Path launcher;
    private final Release release;
    private final ChainGenerator generator = new ChainGenerator(SHAPE);
    private final List<ForgedBlock> blocks = new ArrayList<>();

    private RecordRelease(Path launcher, Release release) {
        this.launcher = launcher;
        this.release = release;
    }

    public static void main(String[] args) throws Exception {
        RecordRelease recorder = new RecordRelease(
                Path.of(args[0]).toAbsolutePath(), new Release(Path.of(args[2]).toAbsolutePath()));
        recorder.writeConfig();
        try (DebianPostgres server = DebianPostgres.start();
                ScratchFolder scratch = ScratchFolder.create("kedge-release-")) {
            recorder.recordIndex(server.url().withPassword(), scratch.path().resolve("blocks.cbor"));
            Release.write(recorder.release.database(), server.dump().getBytes(UTF_8));
        }
        recorder.recordOtherKinds();
        recorder.recordSurface(Path.of(args[1]));
    }

    private void writeConfig() throws IOException {
        Path shelley = ChainFiles.writeConfig(release.folder(), SHAPE).resolveSibling("shelley-genesis.json");
        ObjectNode genesis = (ObjectNode) Release.JSON.readTree(shelley.toFile());
        genesis.withObjectProperty("initialFunds").put(TestChain.enterprise(7).hex(), 900);
        ObjectNode pools = genesis.withObject("/staking/pools");
        ObjectNode terms = (ObjectNode) pools.elements().next();
        pools.set(
                key(2).hashHex(),
                terms.deepCopy()
                        .put("publicKey", key(2).hashHex())
                        .put("vrf", Hash.of(key(2).hash()).hex()));
        genesis.withObject("/staking/stake").put(key(5).hashHex(), key(2).hashHex());
        Files.writeString(shelley, genesis.toPrettyString() + "\n");
    }

    /** Takes cursors before and after a fork, and records what they all give after it. */
    private void recordIndex(String url, Path file) throws IOException {
        Stream.generate(generator::next).limit(60).forEach(blocks::add);
        ForgedTx lastOfAll = awkwardTransaction();
        forge(lastOfAll, 1);
        importInto(url, file);
        try (KedgeProcess serve = KedgeProcess.from(launcher, "serve", "--port", 0, "--db-url", url)) {
            Http http = serve.http();
            List<String> requests = new ArrayList<>(withCursors(http));
            KedgeProcess.from(launcher, "rollback", "--blocks", 1, "--db-url", url)
                    .succeed();
            blocks.remove(blocks.size() - 1);
            forge(lastOfAll, 2);
            importInto(url, file);
            requests.addAll(withCursors(http));
            requests.addAll(singleThings(http));
            ArrayNode answers = Release.JSON.createArrayNode();
            requests.stream()
                    .distinct()
                    .forEach(path -> answers.addObject()
                            .put("path", path)
                            .set("body", http.get(path).body()));
            Release.write(release.answers(), answers.toString().getBytes(UTF_8));
            Release.write(
                    release.description(),
                    http.get("/openapi.json").raw().body().getBytes(UTF_8));
        }
        Release.write(release.blocks(), Files.readAllBytes(file));
    }

    private void recordOtherKinds() throws IOException {
        String keys = generator.cast().busiestAddress() + "," + STAKES_SINCE_GENESIS;
        recordImport(release.partialDatabase(), FIRST_OF_PARTIAL, "--partial");
        recordImport(release.matchedDatabase(), 0, "--match=" + keys);
    }

    private void recordImport(Path dump, long firstHeight, String option) throws IOException {
        try (DebianPostgres server = DebianPostgres.start();
                ScratchFolder scratch = ScratchFolder.create("kedge-release-")) {
            Path file = release.unpackBlocks(scratch.path(), firstHeight, Long.MAX_VALUE);
            KedgeProcess.from(
                            launcher,
                            "import",
                            file,
                            option,
                            "--node-config",
                            release.config(),
                            "--db-url",
                            server.url().withPassword())
                    .succeed();
            Release.write(dump, server.dump().getBytes(UTF_8));
        }
    }

    /** It has what version 1 stored wrongly, or not at all. */
    private static ForgedTx awkwardTransaction() {
        String joinsPool = "8302" + key(1) + "581c" + key(2).hashHex();
        TxBuilder tx = new TxBuilder()
                .spend(new OutputRef(Hash.of(TestChain.enterprise(7).bytes()), 0))
                .pay(TestChain.base(1, 5), 900, Map.of(NAMED_IN_HEX, BigInteger.ONE))
                .mint(Map.of(NAMED_IN_HEX, BigInteger.ONE))
                .metadata(
                        BigInteger.valueOf(721),
                        new CborWriter()
                                .map(1)
                                .text(NAMED_IN_HEX.policy().hex())
                                .map(1)
                                .text("c0ffee")
                                .number(1)
                                .toBytes());
        Stream.of("8410" + key(3) + "00f6", "8309" + key(1) + key(3), "8311" + key(3) + "00", joinsPool, joinsPool)
                .forEach(certificate -> tx.certificate(hex(certificate)));
        return tx.build();
    }

    private void forge(ForgedTx tx, int slotsLater) {
        Header parent = blocks.get(blocks.size() - 1).header();
        blocks.add(BlockForge.forge(parent, parent.slot() + slotsLater, List.of(tx), 0, 10));
    }

    private void importInto(String url, Path file) throws IOException {
        try (OutputStream out = Files.newOutputStream(file)) {
            for (ForgedBlock block : blocks) {
                out.write(block.cbor());
            }
        }
        KedgeProcess.from(launcher, "import", file, "--node-config", release.config(), "--db-url", url)
                .succeed();
    }

    private List<String> withCursors(Http http) {
        String key = generator.cast().busiestKey().toString();
        List<String> requests = new ArrayList<>();
        for (String list : List.of(
                "blocks?",
                "transactions?",
                "transactions?sort=-chain",
                "transactions?sort=-fee,ttl",
                "transactions?include=cbor,inputs,outputs,metadata&address=" + key,
                "transactions?relation=input&address=" + generator.cast().busiestAddress(),
                "addresses?",
                "credentials?type=script",
                "credentials?pairedWith=" + key,
                "assets?sort=name",
                "assets?include=supply",
                "mints?policy=" + generator.cast().policies().get(0),
                "utxos?",
                "utxos?sort=-lovelace&part=any&address=" + key,
                "utxos?confirmations=20",
                "transactions?confirmations=3&include=change&part=payment&address=" + key,
                "transactions?include=change&part=any&address=" + key,
                "assets?include=token",
                "movements?part=any&address=" + key,
                "holdings?part=any&address=" + key,
                "holdings?sort=-quantity&policy=" + generator.cast().policies().get(0),
                "certificates?",
                "votes?")) {
            String path = "/v1/" + list + "&limit=4";
            List<JsonNode> pages = http.pages(path);
            requests.add(path);
            Stream.of(pages.get(0), pages.get(pages.size() / 2), pages.get(pages.size() - 1))
                    .flatMap(page -> Stream.of("nextCursor", "prevCursor", "followCursor")
                            .map(page::get))
                    .filter(JsonNode::isTextual)
                    .forEach(cursor -> requests.add(Http.withCursor(path, cursor.asText())));
        }
        return requests;
    }

    private List<String> singleThings(Http http) {
        return Stream.of(
                        Stream.of(
                                "/v1/blocks/7",
                                "/v1/accounts/" + STAKES_SINCE_GENESIS,
                                "/v1/accounts/" + LOST_ITS_DREP,
                                "/v1/balance?part=any&address="
                                        + generator.cast().busiestKey(),
                                "/v1/balance?confirmations=30&part=any&address="
                                        + generator.cast().busiestStake()),
                        http.walk("/v1/transactions", "/hash").stream()
                                .filter(hash -> hash.matches("[0-3].*"))
                                .map(hash -> "/v1/transactions/" + hash),
                        http
                                .walk(
                                        "/v1/assets?policy="
                                                + generator.cast().policies().get(0),
                                        "/fingerprint")
                                .stream()
                                .map(asset -> "/v1/assets/" + asset))
                .flatMap(paths -> paths)
                .toList();
    }

    private void recordSurface(Path clientJar) throws Exception {
        Files.write(release.flags(), PublicSurface.flags(args -> KedgeProcess.from(launcher, args)));
        List<String> signatures = new ArrayList<>();
        try (URLClassLoader loader =
                        new URLClassLoader(classPathBeside(clientJar), ClassLoader.getPlatformClassLoader());
                JarFile jar = new JarFile(clientJar.toFile())) {
            for (String name : jar.stream()
                    .map(JarEntry::getName)
                    .filter(entry -> entry.endsWith(".class"))
                    .toList()) {
                PublicSurface.of(loader.loadClass(name.replace(".class", "").replace('/', '.')))
                        .forEach(signatures::add);
            }
        }
        Files.write(release.signatures(), signatures.stream().sorted().toList());
    }

    /** The jar comes first, so this process's own class path gives only its libraries. */
    private static URL[] classPathBeside(Path jar) throws IOException {
        List<URL> urls = new ArrayList<>(List.of(jar.toUri().toURL()));
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            urls.add(Path.of(entry).toUri().toURL());
        }
        return urls.toArray(URL[]::new);
    }
}
