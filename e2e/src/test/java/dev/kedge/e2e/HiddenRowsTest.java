package dev.kedge.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.kedge.api.items.VisibleRows;
import dev.kedge.query.scan.Direction;
import dev.kedge.query.scan.Keyed;
import dev.kedge.query.scan.Range;
import dev.kedge.query.scan.RowSource;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A route cannot forget the access rules: it reads rows through {@link VisibleRows}, or it is named here with its reason. */
class HiddenRowsTest {
    /** The calls that give rows which no rule has judged. */
    private static final String UNJUDGED = String.join(
            "|",
            "RowSource.(scan|forEach)",
            "ExhaustiveScan.*",
            "RangeScan.<init>",
            "WholePage.read",
            "PinnedScan.advance",
            "LoadedTx.(parts|rows)",
            "(DatumRow|ScriptRow).find.*",
            "(Visibility|RowFilter).none",
            "VisibleRows.exempt");

    private static final Map<String, String> REASONS = Map.ofEntries(
            Map.entry("Listing.render", "it is Blockfrost's paging, and applies the rule"),
            Map.entry("Matches.part", "it is Kupo's paging, and applies the rule"),
            Map.entry(
                    "AccountAssets.page",
                    "the store leaves out hidden assets, and is not used where outputs must be judged"),
            Map.entry("AccountAssets.withPlaces", "it only gives those rows other keys"),
            Map.entry("AccountAssets.upToThisPage", "it scans outputs that have been judged"),
            Map.entry("AccountRewards.page", "it only puts rows that have been judged into another order"),
            Map.entry("AccountRewards.scan", "it scans rewards that have been judged"),
            Map.entry("AssetHolders.addedUp", "the sums are judged by their addresses"),
            Map.entry("BlockAnswer.successors", "a visible block names its neighbours"),
            Map.entry("EpochRoutes.neighbours", "no rule hides an epoch"),
            Map.entry("FirstOutput.of", "it only tells whether a visible credential is a script"),
            Map.entry("HandleRoute.outputWith", "only the latest holder counts, and that is judged"),
            Map.entry("MetadataRoutes.labels", "it is refused where a transaction can be hidden"),
            Map.entry("Subjects.hasAny", "it only tells whether a visible subject exists"),
            Map.entry("TransactionRoutes.utxos", "SDKs take an output with no spender for unspent"),
            Map.entry("UsedAddresses.firstAppearsIn", "it only tells when a visible key was first used"));

    @Test
    void routesReadNoUnjudgedRowsWithoutAReason() {
        Stream<String> readers = new ClassFileImporter()
                        .withImportOption(
                                location -> !location.contains("test-classes") && !location.contains("-tests.jar"))
                        .importPackages(
                                "dev.kedge.api.v1",
                                "dev.kedge.api.blockfrost",
                                "dev.kedge.api.carp",
                                "dev.kedge.api.kupo")
                        .stream()
                        .flatMap(type -> type.getCodeUnitAccessesFromSelf().stream())
                        .filter(call ->
                                (call.getTargetOwner().getSimpleName() + "." + call.getName()).matches(UNJUDGED))
                        .map(call -> call.getOriginOwner().getSimpleName() + "."
                                + call.getOrigin().getName());

        assertThat(readers).hasSameElementsAs(REASONS.keySet());
    }

    @Test
    void aTypeOfRowWithNoRuleCannotBeServed() {
        RowSource<Keyed<String>> unknown = Keyed.source(List.of("a row"));

        assertThatThrownBy(() -> new VisibleRows(null).first(unknown, Range.ALL, Direction.ASCENDING, 1))
                .hasMessageContaining("No access rule judges a " + Keyed.class.getName());
    }
}
