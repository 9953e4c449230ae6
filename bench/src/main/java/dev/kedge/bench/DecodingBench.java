package dev.kedge.bench;

import com.bloxbean.cardano.yaci.core.model.serializers.BlockSerializer;
import dev.kedge.cardano.block.BlockReader;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.store.decoded.DecodedBlock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Decoding real blocks on one thread. Kedge's side includes the body hash and every key that the indexer needs. */
@State(Scope.Thread)
public class DecodingBench {
    private static final String FOLDER = "kedge.blocks";

    private final BlockReader reader = new BlockReader(21_600);
    private List<byte[]> blocks = List.of();

    static void measure(Path folder, Report report, int repeats) throws Exception {
        List<byte[]> blocks = load(folder);
        double megabytes = blocks.stream().mapToInt(block -> block.length).sum() / 1e6;
        report.atLeast(
                5,
                "Decoding " + blocks.size() + " real blocks on one thread",
                "yaci",
                Turns.take(repeats, () -> roundsPerSecond("kedge", folder), () -> roundsPerSecond("yaci", folder))
                        .of(rounds -> megabytes * rounds),
                "MB/s");
    }

    private static double roundsPerSecond(String method, Path folder) throws RunnerException {
        return new Runner(new OptionsBuilder()
                        .include(DecodingBench.class.getName() + "." + method)
                        .forks(1)
                        .warmupIterations(8)
                        .warmupTime(TimeValue.seconds(1))
                        .measurementIterations(7)
                        .measurementTime(TimeValue.seconds(1))
                        .jvmArgs("-D" + FOLDER + "=" + folder.toAbsolutePath(), "-Xmx1g", "-XX:+UseSerialGC")
                        .verbosity(VerboseMode.SILENT)
                        .shouldFailOnError(true)
                        .build())
                .runSingle()
                .getPrimaryResult()
                .getStatistics()
                .getPercentile(50);
    }

    @Setup
    public void load() throws IOException {
        blocks = load(Path.of(System.getProperty(FOLDER)));
    }

    @Benchmark
    public void kedge(Blackhole sink) {
        blocks.forEach(block -> sink.consume(DecodedBlock.of(reader.read(Span.of(block)))));
    }

    @Benchmark
    public void yaci(Blackhole sink) {
        blocks.forEach(block -> sink.consume(BlockSerializer.INSTANCE.deserialize(block)));
    }

    /** Loads only the blocks that yaci can read too, so that both decoders do the same work. */
    private static List<byte[]> load(Path folder) throws IOException {
        List<byte[]> blocks = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path file : files.sorted().toList()) {
                byte[] block = file.toString().endsWith(".cbor")
                        ? Files.readAllBytes(file)
                        : HexFormat.of().parseHex(Files.readString(file).strip());
                if (block[1] > 1 && yaciReads(block)) {
                    blocks.add(block);
                }
            }
        }
        return blocks;
    }

    private static boolean yaciReads(byte[] block) {
        try {
            return BlockSerializer.INSTANCE.deserialize(block) != null;
        } catch (Exception undeclared) {
            return false;
        }
    }
}
