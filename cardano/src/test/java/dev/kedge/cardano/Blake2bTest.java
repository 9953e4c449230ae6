package dev.kedge.cardano;

import static org.assertj.core.api.Assertions.assertThat;

import dev.kedge.cardano.cbor.Span;
import java.util.HexFormat;
import java.util.Random;
import org.bouncycastle.crypto.digests.Blake2bDigest;
import org.junit.jupiter.api.Test;

class Blake2bTest {
    @Test
    void givesTheDigestOfTheRfc() {
        assertThat(HexFormat.of()
                        .formatHex(
                                Blake2b.of(64).add(new byte[] {'a', 'b', 'c'}).finish()))
                .isEqualTo("ba80a53f981c4d0d6a2797b69f12f6e94c212f14685ac4b74b12bb6fdbffa2d1"
                        + "7d87c5392aab792dc252d5de4533cc9518d38aa8dbf1925ab92386edd4009923");
    }

    @Test
    void agreesWithBouncyCastleAtEveryLengthHoweverTheInputIsCut() {
        Random random = new Random(1);
        for (int length = 0; length < 1_100; length++) {
            for (int size : new int[] {1, 10, 20, 28, 32, 64}) {
                byte[] input = new byte[length];
                random.nextBytes(input);
                Blake2bDigest reference = new Blake2bDigest(8 * size);
                reference.update(input, 0, length);
                byte[] expected = new byte[size];
                reference.doFinal(expected, 0);

                Blake2b inPieces = Blake2b.of(size);
                for (int at = 0; at < length; ) {
                    int end = Math.min(length, at + (random.nextBoolean() ? 128 : random.nextInt(300)));
                    inPieces.add(new Span(input, at, end));
                    at = end;
                }
                assertThat(inPieces.finish()).as("%d bytes in pieces", length).isEqualTo(expected);
                assertThat(Blake2b.of(size).add(input).finish())
                        .as("%d bytes", length)
                        .isEqualTo(expected);
            }
        }
    }
}
