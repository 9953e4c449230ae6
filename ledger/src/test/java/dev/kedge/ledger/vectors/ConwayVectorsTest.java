package dev.kedge.ledger.vectors;

import static dev.kedge.cardano.parameters.Parameter.ACTION_LIFETIME;
import static dev.kedge.cardano.parameters.Parameter.COST_MODELS;
import static dev.kedge.cardano.parameters.Parameter.DREP_THRESHOLDS;
import static dev.kedge.cardano.parameters.Parameter.MIN_COMMITTEE_SIZE;
import static dev.kedge.cardano.parameters.Parameter.POOL_THRESHOLDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.parameters.Parameter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** The ledger's own tests at protocol version 10. A case goes by the end of its title. */
class ConwayVectorsTest {
    /** Each has a transaction that is marked as valid, and that only running its Plutus script would show not to be. */
    private static final List<String> NEED_A_SCRIPT_RUN = List.of(
            "Invalid transaction marked as valid",
            "PlutusV3/UnspendableUTxONoDatumHash",
            "Not validating CERT script",
            "Not validating MINT script",
            "Not validating SPEND script",
            "Not validating WITHDRAWAL script",
            "alwaysFails Plutus govPolicy does not validate",
            "Updating CostModels with alwaysFails govPolicy does not validate");

    /** Candidates vote in these, which a block may hold and a mempool refuses. The cases are of blocks. */
    private static final List<String> REFUSED_BY_A_MEMPOOL = List.of("maxTermLength = 0", "maxTermLength = 1");

    /** The code of these tests sets parameters, or with none the committee's threshold, and no event records that. */
    private static final Map<String, List<Parameter>> EDITED = Map.ofEntries(
            Map.entry("No cost model", List.of(COST_MODELS)),
            Map.entry("ENACT/HardForkInitiation", List.of(POOL_THRESHOLDS, DREP_THRESHOLDS)),
            Map.entry("HardForkInitiation without DRep voting", List.of(POOL_THRESHOLDS, DREP_THRESHOLDS)),
            Map.entry("futurePParams", List.of(POOL_THRESHOLDS, DREP_THRESHOLDS)),
            Map.entry("GovInfoEvent", List.of(POOL_THRESHOLDS, DREP_THRESHOLDS, ACTION_LIFETIME)),
            Map.entry("for both enactment and expiry over multiple rounds", List.of(ACTION_LIFETIME)),
            Map.entry("after being ratified/Other lineage", List.of(ACTION_LIFETIME)),
            Map.entry("after being ratified/Same lineage", List.of(ACTION_LIFETIME)),
            Map.entry("due to an increase in CommitteeMinSize", List.of(MIN_COMMITTEE_SIZE)),
            Map.entry("due to a decrease in CommitteeMinSize", List.of(MIN_COMMITTEE_SIZE)),
            Map.entry("with less than minimal committee size", List.of(MIN_COMMITTEE_SIZE)),
            Map.entry("Counting of SPO votes/HardForkInitiation", List.of(POOL_THRESHOLDS)),
            Map.entry("can prevent its child from being enacted", List.of(DREP_THRESHOLDS)),
            Map.entry(
                    "DRep/Increasing the threshold prevents a hitherto-ratifiable proposal from being ratified",
                    List.of(DREP_THRESHOLDS)),
            Map.entry(
                    "SPO/Increasing the threshold prevents a hitherto-ratifiable proposal from being ratified",
                    List.of(POOL_THRESHOLDS)),
            Map.entry("SPOs alone can enact hard-fork during bootstrap", List.of()),
            Map.entry("SPOs alone can enact security group parameter change during bootstrap", List.of()));

    private static List<Vector> vectors;

    @BeforeAll
    static void run() throws IOException {
        vectors = Vector.files().stream()
                .map(file -> new Vector(
                        file,
                        title -> EDITED.keySet().stream()
                                .filter(title::endsWith)
                                .findFirst()
                                .map(EDITED::get)))
                .toList();
        assertThat(vectors).hasSize(320);
    }

    @AfterAll
    static void forget() {
        vectors = null;
    }

    @Test
    void everyTransactionGetsItsVerdict() {
        List<String> differing = new ArrayList<>();
        for (Vector vector : vectors) {
            for (Vector.Verdict verdict : vector.verdicts) {
                if (verdict.accepted() && !verdict.rules().isEmpty()) {
                    assertThat(REFUSED_BY_A_MEMPOOL)
                            .as("%s breaks %s", vector.title, verdict.rules())
                            .anyMatch(vector.title::endsWith);
                    assertThat(verdict.rules()).containsExactly("ConwayMempoolFailure");
                    differing.add("mempool");
                } else if (!verdict.accepted() && verdict.rules().isEmpty()) {
                    assertThat(NEED_A_SCRIPT_RUN)
                            .as("%s is accepted", vector.title)
                            .anyMatch(vector.title::endsWith);
                    assertThat(verdict.tx().redeemers()).isNotEmpty();
                    differing.add("script");
                }
            }
        }
        assertThat(vectors.stream().mapToInt(vector -> vector.verdicts.size()).sum())
                .isEqualTo(2_487);
        assertThat(Collections.frequency(differing, "script")).isEqualTo(19);
        assertThat(Collections.frequency(differing, "mempool")).isEqualTo(4);
    }

    @Test
    void aCaseThatIsNamedForARuleBreaksThatRule() {
        int named = 0;
        for (Vector vector : vectors) {
            String name = StringUtils.substringAfterLast(vector.title, "/");
            List<String> broken = vector.verdicts.stream()
                    .flatMap(verdict -> verdict.rules().stream())
                    .toList();
            // Newer nodes refuse long metadata as they decode it.
            if (name.matches("[A-Z][a-zA-Z]*[A-Z][a-zA-Z]*") && !broken.isEmpty() && !name.equals("InvalidMetadata")) {
                assertThat(broken).as(vector.title).contains(name);
                named++;
            }
        }
        assertThat(named).isGreaterThan(25);
    }

    @Test
    void everyCaseEndsInItsState() {
        for (Vector vector : vectors) {
            assertThat(new StateSummary(vector.state()).with(vector.outputs))
                    .as(vector.title)
                    .isEqualTo(vector.after.summary());
            assertThat(vector.state().parameters().differencesFrom(vector.after.parameters()))
                    .as(vector.title)
                    .isEmpty();
        }
    }
}
