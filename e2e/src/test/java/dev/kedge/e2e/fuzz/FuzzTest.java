package dev.kedge.e2e.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Point;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.parameters.NumberedParameters;
import dev.kedge.cardano.wire.BlockFetch;
import dev.kedge.cardano.wire.ChainSync;
import dev.kedge.cardano.wire.Handshake;
import dev.kedge.cardano.wire.KeepAlive;
import dev.kedge.cardano.wire.LocalStateQuery;
import dev.kedge.cardano.wire.MiniProtocol;
import dev.kedge.cardano.wire.Mux;
import dev.kedge.cardano.wire.WireHeader;
import dev.kedge.postgres.Jvm;
import dev.kedge.simulator.chain.Cast;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.ForgedBlock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs Jazzer on each parser of our own, from a fixed seed. {@code -Dkedge.fuzz.seconds=N} runs each for that long instead,
 * from a random seed, and {@code -Dkedge.fuzz.blocks=DIR} adds real blocks in binary to start from.
 */
class FuzzTest {
    private static final int RUNS = 15_000;

    /** Jazzer starts by reading every class on its path, and no parser uses these large libraries. */
    private static final Pattern UNUSED_LIBRARY = Pattern.compile(
            ":[^:]*/(selenium|testcontainers|docker-java|byte-buddy|netty|archunit|flyway|opentelemetry|reactor|swagger-ui)[^:/]*[.]jar");

    @TempDir
    Path folder;

    private final ChainGenerator generator = new ChainGenerator(ChainShape.small(5));
    private final List<ForgedBlock> blocks =
            Stream.generate(generator::next).limit(30).toList();

    @Test
    void blocks() throws Exception {
        fuzz(
                Blocks.class,
                blocks.stream().map(ForgedBlock::cbor),
                Stream.ofNullable(System.getProperty("kedge.fuzz.blocks")).toList());
    }

    @Test
    void frames() throws Exception {
        ForgedBlock block = blocks.get(0);
        Point point = block.header().point();
        BlockRef tip = new BlockRef(point, 7);
        Span parameters =
                Span.of(new CborWriter().array(2).number(2).bool(false).toBytes());
        fuzz(
                Frames.class,
                Stream.of(
                        framed(
                                MiniProtocol.HANDSHAKE,
                                Handshake.Propose.nodeToNode(2).encode()),
                        framed(MiniProtocol.HANDSHAKE, new Handshake.Accept(14, parameters).encode()),
                        framed(MiniProtocol.HANDSHAKE, new Handshake.Refuse(14, "no").encode()),
                        framed(
                                MiniProtocol.CHAIN_SYNC,
                                new ChainSync.RollForward(Span.of(WireHeader.of(Span.of(block.cbor()))), tip).encode()),
                        framed(MiniProtocol.CHAIN_SYNC, new ChainSync.RollBackward(point, tip).encode()),
                        framed(
                                MiniProtocol.LOCAL_CHAIN_SYNC,
                                new ChainSync.RollForward(
                                                Span.of(new CborWriter()
                                                        .embedded(block.cbor())
                                                        .toBytes()),
                                                tip)
                                        .encode()),
                        framed(MiniProtocol.LOCAL_CHAIN_SYNC, new ChainSync.Intersect(point, tip).encode()),
                        framed(MiniProtocol.BLOCK_FETCH, new BlockFetch.Body(Span.of(block.cbor())).encode()),
                        framed(
                                MiniProtocol.LOCAL_STATE_QUERY,
                                new LocalStateQuery.Result(NumberedParameters.conway()).encode()),
                        framed(
                                MiniProtocol.LOCAL_TX_SUBMISSION,
                                HexFormat.of().parseHex("8202818206828201820083050903820182008302828081090a")),
                        framed(MiniProtocol.KEEP_ALIVE, new KeepAlive(true, 9).encode())),
                List.of());
    }

    @Test
    void parametersAndCursors() throws Exception {
        Cast cast = generator.cast();
        Stream<String> queries = Stream.concat(
                cast.addresses().stream()
                        .flatMap(address -> Stream.of(address, address.hex()))
                        .map(address -> "address=" + address),
                Stream.of(
                        "address=" + cast.busiestKey(),
                        "fromTime=2024-05-01&toTime=2024-05-01T12:00:00.5%2B02:00",
                        "fromTime=1714564800&toSlot=9&fromSlot=-1",
                        "toTime=2024-05-01+12:00",
                        "asset=" + cast.policies().get(0) + ".6161&sort=-ttl,fee&page=2&limit=5",
                        "after=" + blocks.get(0).header().hash() + "&metadataLabel=721&block=3&valid=true"));
        fuzz(
                Requests.class,
                Stream.concat(queries.map(query -> query.getBytes(UTF_8)), Stream.of(Requests.someCursor())),
                List.of());
    }

    private void fuzz(Class<?> target, Stream<byte[]> seeds, List<String> moreSeeds)
            throws IOException, InterruptedException {
        Path corpus = Files.createDirectory(folder.resolve("corpus"));
        for (byte[] seed : seeds.toList()) {
            Files.write(corpus.resolve(Hash.of(seed).hex()), seed);
        }
        Integer seconds = Integer.getInteger("kedge.fuzz.seconds");
        // A short run is over before the full compiler pays.
        String compiler = "-XX:TieredStopAtLevel=" + (seconds == null ? 1 : 4);
        List<String> command =
                Jvm.command("com.code_intelligence.jazzer.Jazzer", "-Xmx256m", "-XX:+UseSerialGC", compiler);
        command.replaceAll(word -> UNUSED_LIBRARY.matcher(word).replaceAll(""));
        command.addAll(List.of(
                "--target_class=" + target.getName(),
                "--instrumentation_includes=dev.kedge.**",
                "--custom_hook_includes=dev.kedge.**",
                "-timeout=30",
                // On Linux libFuzzer would count the test JVM's memory, which a child inherits as its peak. The heap
                // has its own limit.
                "-rss_limit_mb=0",
                "-max_len=40000",
                "-print_final_stats=1"));
        command.addAll(seconds == null ? List.of("-seed=1", "-runs=" + RUNS) : List.of("-max_total_time=" + seconds));
        command.add(corpus.toString());
        command.addAll(moreSeeds);
        Process jazzer = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String output = new String(jazzer.getInputStream().readAllBytes(), UTF_8);
        String end = output.substring(Math.max(0, output.length() - 60_000));
        assertThat(jazzer.waitFor()).as(end).isZero();
        String summary =
                output.lines().filter(line -> line.contains("DONE")).findFirst().orElseThrow();
        System.out.println(target.getSimpleName() + " " + summary);
        assertThat(Integer.parseInt(summary.replaceAll(".*cov: (\\d+).*", "$1")))
                .as("edges reached")
                .isGreaterThan(200);
    }

    private static byte[] framed(MiniProtocol protocol, byte[] message) {
        ByteBuffer frames = new Mux(true).frame(protocol, message);
        // Without its timestamp, so that a run repeats.
        byte[] bytes = new byte[frames.limit()];
        frames.putInt(0, 0).get(bytes);
        return bytes;
    }
}
