package dev.kedge.simulator.dev;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.parameters.ProtocolParameters;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.Arrays;

/** Mainnet's protocol parameters of July 2026, as a node writes them. */
public final class MainnetParameters {
    private static final long ADA = 1_000_000;
    private static final Span CBOR = Span.of(write().toBytes());

    private MainnetParameters() {}

    public static ProtocolParameters inEpoch(long epoch) {
        return ProtocolParameters.decode(epoch, CBOR);
    }

    private static CborWriter write() {
        CborWriter out = new CborWriter().array(31);
        out.number(44).number(155_381); // The fee for each byte, and the fixed one.
        out.number(90_112).number(16_384).number(1_100); // The most bytes in a block, a transaction and a header.
        out.number(2 * ADA).number(500 * ADA); // The deposits of a stake address and of a pool.
        out.number(18).number(500); // The retirement horizon, and the target number of pools.
        fraction(out, 3, 10); // Pledge influence.
        fraction(out, 3, 1_000); // Monetary expansion.
        fraction(out, 1, 5); // The treasury's cut.
        out.array(2).number(10).number(0); // The protocol's version.
        out.number(170 * ADA).number(4_310); // The least cost of a pool, and the lovelace for each byte of an output.
        costModels(out);
        fraction(fraction(out.array(2), 577, 10_000), 721, 10_000_000); // The prices of memory and of steps.
        out.array(2).number(16_500_000).number(10_000_000_000L); // The units in a transaction.
        out.array(2).number(72_000_000).number(20_000_000_000L); // The units in a block.
        out.number(5_000).number(150).number(3); // The size of a value, and collateral's percentage and inputs.
        percentages(out, 51, 51, 51, 51, 51); // The pools' thresholds.
        percentages(out, 67, 67, 60, 75, 60, 67, 67, 67, 75, 67); // The DReps'.
        out.number(7).number(146); // The committee's least size and longest term.
        out.number(6).number(100_000 * ADA); // An action's lifetime and deposit.
        out.number(500 * ADA).number(20); // A DRep's deposit and activity.
        return fraction(out, 15, 1); // The fee for each byte of reference scripts.
    }

    private static CborWriter fraction(CborWriter out, long numerator, long denominator) {
        long common = BigInteger.valueOf(numerator)
                .gcd(BigInteger.valueOf(denominator))
                .longValue();
        return out.tag(30).array(2).number(numerator / common).number(denominator / common);
    }

    private static void percentages(CborWriter out, int... percentages) {
        out.array(percentages.length);
        Arrays.stream(percentages).forEach(percent -> fraction(out, percent, 100));
    }

    /** The file has a paragraph of numbers for each language. */
    private static void costModels(CborWriter out) {
        try (InputStream file = requireNonNull(MainnetParameters.class.getResourceAsStream("cost-models.txt"))) {
            String[] languages = new String(file.readAllBytes(), UTF_8).strip().split("\\R\\s*\\R", -1);
            out.map(languages.length);
            for (int language = 0; language < languages.length; language++) {
                String[] costs = languages[language].split("\\s+", -1);
                out.number(language).array(costs.length);
                Arrays.stream(costs).map(Long::valueOf).forEach(out::number);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
