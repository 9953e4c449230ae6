package dev.kedge.cardano.parameters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Ratio;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProtocolParametersTest {
    @Test
    void babbageHasNoGovernanceAndALaterEraMayAddItems() {
        ProtocolParameters babbage = ProtocolParameters.decode(1, NumberedParameters.firstItems(22));
        assertThat(babbage.maxCollateralInputs()).isEqualTo(121);
        assertThat(babbage.governance()).isNull();
        assertThat(ProtocolParameters.decode(1, NumberedParameters.firstItems(37)))
                .usingRecursiveComparison()
                .ignoringFields("cbor")
                .isEqualTo(ProtocolParameters.decode(1, NumberedParameters.conway()));
    }

    /** A node writes them so for node-to-client versions up to 20. */
    @Test
    void babbagesVersionMayBeTwoItems() {
        List<Span> items = NumberedParameters.firstItems(22).reader().list(CborReader::span);
        CborWriter older = new CborWriter().array(23);
        items.subList(0, 12).forEach(older::raw);
        items.get(12).reader().list(CborReader::span).forEach(older::raw);
        items.subList(13, 22).forEach(older::raw);
        assertThat(ProtocolParameters.decode(1, Span.of(older.toBytes())))
                .usingRecursiveComparison()
                .ignoringFields("cbor")
                .isEqualTo(ProtocolParameters.decode(1, NumberedParameters.firstItems(22)));
    }

    @Test
    void anArrayOfNoErasLengthIsRefused() {
        for (int items : List.of(21, 23, 30)) {
            assertThatThrownBy(() -> ProtocolParameters.decode(1, NumberedParameters.firstItems(items)))
                    .isInstanceOf(CborException.class);
        }
    }

    @Test
    void aRunsPriceIsRoundedUpOnceAfterAdding() {
        ProtocolParameters.Prices prices = new ProtocolParameters.Prices(
                new Ratio(BigInteger.valueOf(577), BigInteger.valueOf(10_000)),
                new Ratio(BigInteger.valueOf(721), BigInteger.valueOf(10_000_000)));
        // 98.09 and 34.35, which would be 134 if each were rounded.
        assertThat(prices.of(units(1_700, 476_468))).isEqualTo(133);
        assertThat(prices.of(units(10_000, 10_000_000))).isEqualTo(577 + 721);
    }

    private static ProtocolParameters.Units units(long memory, long steps) {
        return new ProtocolParameters.Units(BigInteger.valueOf(memory), BigInteger.valueOf(steps));
    }
}
