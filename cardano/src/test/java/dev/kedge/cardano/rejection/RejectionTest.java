package dev.kedge.cardano.rejection;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.cbor.Span;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The failures are written out here from the ledger's encoders, apart from the simulator's writer of them. */
class RejectionTest {
    private static final String TX = "ab".repeat(32);
    private static final String KEY = "cd".repeat(28);
    private static final String CONWAY_UTXO = "82018200";
    private static final String DIJKSTRA_UTXO = "820182018200";

    @Test
    void theCommonReasonsOfConwayAreInWords() {
        assertThat(conway(CONWAY_UTXO + "8201d9010281825820" + TX + "03"))
                .isEqualTo("It names outputs that are spent or missing: " + TX
                        + "#3. Build it again from the present UTxOs. [BadInputsUTxO]");
        assertThat(conway("8207" + "7844"
                        + HexFormat.of()
                                .formatHex("All inputs are spent. Transaction has probably already been included"
                                        .getBytes(UTF_8))))
                .startsWith("Its inputs are all spent or missing.");
        assertThat(conway(CONWAY_UTXO + "8306" + "05" + "8207a1581c" + KEY + "a1416101"))
                .contains(
                        "takes in 5 lovelace, and gives out 7",
                        "do not add up: " + KEY + "61.",
                        "[ValueNotConservedUTxO]");
        assertThat(conway(CONWAY_UTXO + "8302" + "82808109" + "09"))
                .startsWith("It expired at slot 9, and the node is at slot 9.");
        assertThat(conway(CONWAY_UTXO + "8302" + "82810a8114" + "09")).startsWith("It is not valid before slot 10");
        assertThat(conway("8201" + "8202d9010281581c" + KEY)).contains("A signature is missing", KEY);
    }

    @Test
    void conwayWritesTheLeastFeeFirstAndDijkstraTheOneThatIsPaid() {
        assertThat(List.of(conway(CONWAY_UTXO + "83050903"), words("818207" + "81" + DIJKSTRA_UTXO + "8205820309")))
                .containsOnly("Its fee is too small: it pays 3 lovelace, and must pay at least 9. [FeeTooSmallUTxO]");
        assertThat(words("818207" + "81" + "8103")).contains("all spent", "[AllInputsAreSpent]");
    }

    @Test
    void aWrongEraIsNamed() {
        assertThat(words("82" + "82056742616262616765" + "820666436f6e776179"))
                .contains("for era Babbage, and the node is in Conway");
    }

    @Test
    void whatIsNotUnderstoodIsLeftToTheBytesAndNeverGuessed() {
        Rejection mixed = of("818206" + "83" + "82186300" + CONWAY_UTXO + "82068104" + CONWAY_UTXO + "8104");
        assertThat(mixed.failures()).extracting(Rejection.Failure::rule).containsExactly("InputSetEmptyUTxO");
        for (String reason : List.of("00", "80", "6161", "818208818103", "818205818201820081" + "04", "820102")) {
            assertThat(of(reason).failures()).as(reason).isEmpty();
            assertThat(of(reason).cbor().hex()).isEqualTo(reason);
        }
    }

    @Test
    void aNodesTextCannotForgeALine() {
        assertThat(conway("820763610a62")).isEqualTo("a?b. [ConwayMempoolFailure]");
    }

    private static String conway(String failure) {
        return words("81820681" + failure);
    }

    private static String words(String reason) {
        return of(reason).words();
    }

    private static Rejection of(String hex) {
        return Rejection.of(Span.of(HexFormat.of().parseHex(hex)));
    }
}
