package dev.kedge.ledger.checks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.Span;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In these scripts, Y wants a key that has signed, and N one that has not. The validity interval is from slot 10 to 20. */
class NativeScriptTest {
    private static final Credential SIGNER = Credential.key(HexFormat.of().parseHex("aa".repeat(28)));
    private static final Credential OTHER = Credential.key(HexFormat.of().parseHex("bb".repeat(28)));

    @ParameterizedTest
    @CsvSource({
        "all,8201 82 YY,true",
        "all but one,8201 82 YN,false",
        "all of none,8201 80,true",
        "any,8202 82 NY,true",
        "any with no signer,8202 82 NN,false",
        "any of none,8202 80,false",
        "two of three,8303 02 83 YNY,true",
        "two of three with one,8303 02 83 NNY,false",
        "more than there are,8303 03 82 YY,false",
        "zero of one,8303 00 81 N,true",
        "a negative count,8303 20 80,true",
        "a nested clause counts once,8303 02 82 820182YY N,false",
        "a clause after a nested one,8201 82 820282NY Y,true",
        "indefinite lengths,9f01 9f Y 9f02 9f NY ff ff ff ff,true",
        "from the interval's start,8204 0a,true",
        "from within it,8204 0b,false",
        "until its end,8205 14,true",
        "until within it,8205 13,false",
        "until the last slot,8205 1bffffffffffffffff,true"
    })
    void holdsAsTheLedgerJudges(String name, String script, boolean expected) {
        assertThat(holds(script)).as(name).isEqualTo(expected);
    }

    @Test
    void noDepthOverflowsTheStack() {
        assertThat(holds("820181".repeat(200_000) + "Y")).isTrue();
        assertThat(holds("820281".repeat(200_000) + "N")).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "80",
                "8206 Y",
                "8200 41aa",
                "8304 00 00",
                "8204 20",
                "8301 80 00",
                "8201 d90102 80",
                "8303 1b8000000000000000 80",
                "8303 c24101 80",
                "8201 82 Y"
            })
    void whatTheLedgerCannotDecodeIsRefused(String script) {
        assertThatThrownBy(() -> holds(script)).isInstanceOf(CborException.class);
    }

    private static boolean holds(String script) {
        String hex = script.replace(" ", "").replace("Y", SIGNER.toString()).replace("N", OTHER.toString());
        return NativeScript.decode(Span.of(HexFormat.of().parseHex(hex)))
                .holds(Set.of(SIGNER), BigInteger.valueOf(10), BigInteger.valueOf(20));
    }
}
