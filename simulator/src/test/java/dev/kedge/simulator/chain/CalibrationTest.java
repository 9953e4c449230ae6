package dev.kedge.simulator.chain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.kedge.cardano.SharedChain;
import dev.kedge.simulator.chain.calibration.Figure;
import dev.kedge.simulator.chain.calibration.Sample;
import dev.kedge.simulator.chain.calibration.Survey;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibrationTest {
    private static final int USUAL_PERCENT = 10;
    /** The most assets is one draw from a long tail. The chain's inputs have more owners than mainnet's, and each signs. */
    private static final Map<Figure, Integer> WIDER_PERCENT = Map.of(Figure.MOST_ASSETS, 25, Figure.CREDENTIALS, 20);

    private static Sample real;
    private static Survey calibrated;

    @BeforeAll
    static void survey() throws IOException {
        real = Sample.ofMainnet(SharedChain.path("blocks"));
        calibrated = new Survey(CalibratedChain.REPLAY.transactions().iterator(), CalibratedChain.LENGTH, real);
    }

    @Test
    void measuresTheRealBlocksAsASeparateDecoderDoes() {
        assertThat(real.transactions()).hasSize(470);
        Map.of(
                        Figure.BYTES, 1322.4,
                        Figure.INPUTS, 2.63,
                        Figure.OUTPUTS, 2.51,
                        Figure.ASSETS, 5.2,
                        Figure.MOST_ASSETS, 297.0,
                        Figure.DISTINCT_ASSETS, 3.74,
                        Figure.POLICIES, 3.46,
                        Figure.SCRIPT_BYTES, 0.315,
                        Figure.COMPRESSED_ALONE, 0.764)
                .forEach((figure, expected) ->
                        assertThat(figure.of(real)).as(figure.label()).isCloseTo(expected, withinPercentage(1)));
    }

    @Test
    void itsSamplesAreLaidOutLikeTheRealOneAndShareNoTransaction() {
        assertThat(calibrated.samples())
                .hasSizeGreaterThan(10)
                .allSatisfy(sample -> assertThat(sample.runs().stream().map(run -> run.size()))
                        .isEqualTo(real.runs().stream().map(run -> run.size()).toList()));
        assertThat(calibrated.samples().stream()
                        .flatMap(sample -> sample.transactions().stream())
                        .map(tx -> tx.hash()))
                .doesNotHaveDuplicates();
    }

    @Test
    void itsTransactionsAreCloseToTheRealOnes() {
        assertThat(EnumSet.complementOf(EnumSet.of(Figure.COMPRESSED_ALONE, Figure.COMPRESSED_WITH_DICTIONARY)))
                .allSatisfy(figure -> assertThat(figure.meanOf(calibrated.samples()))
                        .as(figure.label())
                        .isCloseTo(
                                figure.of(real), withinPercentage(WIDER_PERCENT.getOrDefault(figure, USUAL_PERCENT))));
    }

    @Test
    void itCompressesNoBetterThanTheRealBlocksAndNotMuchWorse() {
        double alone = Figure.COMPRESSED_ALONE.of(real);
        double withDictionary = Figure.COMPRESSED_WITH_DICTIONARY.of(real);

        assertThat(Figure.COMPRESSED_ALONE.meanOf(calibrated.samples())).isBetween(alone, alone + 0.08);
        assertThat(Figure.COMPRESSED_WITH_DICTIONARY.of(calibrated.samples().get(0)))
                .isBetween(withDictionary, withDictionary + 0.1);
        assertThat(calibrated.compressedFarFromTraining()).isBetween(withDictionary, withDictionary + 0.08);
    }

    @Test
    void refusesTooFewBlocksOrTooShortAChain(@TempDir Path empty) {
        assertThatThrownBy(() -> Sample.ofMainnet(empty)).hasMessageContaining("has 0 blocks named mainnet-*.cbor");
        assertThatThrownBy(() -> new Survey(Collections.emptyIterator(), 9000, real))
                .hasMessage("A chain of 9000 transactions is too short to sample. Give at least 9300.");
    }
}
