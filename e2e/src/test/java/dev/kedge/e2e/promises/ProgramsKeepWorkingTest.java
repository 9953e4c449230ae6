package dev.kedge.e2e.promises;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cli.support.KedgeProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A program that was written against a release works with this version. */
class ProgramsKeepWorkingTest {
    private static final String RELEASES = "dev.kedge.e2e.promises.Release#all";

    private static List<String> flags;

    @ParameterizedTest
    @MethodSource(RELEASES)
    void theDescriptionOffersAllThatItDid(Release release) throws IOException {
        try (TestIndex index = new TestIndex()) {
            JsonNode released = Release.json(release.description());
            JsonNode present = index.http().get("/openapi.json").ok();
            assertThat(DescriptionChanges.breaks(released, present))
                    .as("the one break that the changelog names")
                    .containsExactlyInAnyOrder(
                            "get /v1/utxos 200 has another type", "post /v1/utxos/query 200 has another type");
            JsonNode unspent = present.at("/components/schemas/UnspentItem");
            assertThat(unspent.get("required")).isEqualTo(present.at("/components/schemas/UtxoItem/required"));
            assertThat(unspent.get("properties")
                            .<ObjectNode>deepCopy()
                            .without(List.of("block", "pending"))
                            .toString())
                    .isEqualTo(present.at("/components/schemas/UtxoItem/properties")
                            .<ObjectNode>deepCopy()
                            .without("block")
                            .toString());
        }
    }

    @ParameterizedTest
    @CsvSource({
        "/paths, /v1/mints, get /v1/mints is gone",
        "/components/schemas/BlockItem/properties, era, BlockItem.era is gone",
        "/components/schemas/UtxoItem, required, UtxoItem requires other fields",
        "/paths/~1v1~1utxos/get, parameters, minLovelace is gone"
    })
    void theComparisonNoticesALoss(String parent, String removed, String complaint) throws IOException {
        JsonNode released = Release.json(Release.all().get(0).description());
        JsonNode poorer = released.deepCopy();
        ((ObjectNode) poorer.at(parent)).remove(removed);
        assertThat(DescriptionChanges.breaks(released, poorer)).anyMatch(found -> found.contains(complaint));
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void theClientKeepsWhatItsManualShowed(Release release) throws IOException {
        Stream<String> signatures = new ClassFileImporter()
                .importPackages("dev.kedge.client").stream()
                        .map(JavaClass::reflect)
                        .flatMap(PublicSurface::of);
        List<String> released = Files.readAllLines(release.signatures());
        assertThat(released).hasSizeGreaterThan(150);
        assertThat(signatures).containsAll(released);
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void everyCommandKeepsItsFlags(Release release) throws IOException {
        List<String> released = Files.readAllLines(release.flags());
        assertThat(released).contains("run --relay");
        assertThat(flags()).containsAll(released);
    }

    /** Each command's help takes a process, so they are read once for all the releases. */
    private static synchronized List<String> flags() {
        if (flags == null) {
            flags = PublicSurface.flags(KedgeProcess::new);
        }
        return flags;
    }
}
