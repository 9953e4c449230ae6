package dev.kedge.cardano.cbor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CborReaderTest {
    private static CborReader reader(String hex) {
        return new CborReader(HexFormat.of().parseHex(hex));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "820102",
                "9f0102ff",
                "98020102",
                "9b00000000000000020102",
                "d90102820102",
                "d901029f0102ff",
                "8218011b0000000000000002"
            })
    void readsEverySpellingOfOneList(String hex) {
        CborReader in = reader(hex);
        assertThat(in.list(CborReader::number)).containsExactly(1L, 2L);
        assertThat(in.atEnd()).isTrue();
        assertThat(reader(hex + "00").span().hex()).isEqualTo(hex);
    }

    @Test
    void joinsAByteStringWrittenInChunks() {
        assertThat(reader("5f4201024103ff").bytes()).containsExactly(1, 2, 3);
    }

    @ParameterizedTest
    @CsvSource({
        "1bffffffffffffffff,18446744073709551615",
        "3bffffffffffffffff,-18446744073709551616",
        "20,-1",
        "1818,24",
        "1a00010000,65536"
    })
    void readsAndWritesIntegersExactly(String hex, BigInteger value) {
        assertThat(reader(hex).integer()).isEqualTo(value);
        assertThat(new CborWriter().number(value).toBytes()).asHexString().isEqualToIgnoringCase(hex);
    }

    @ParameterizedTest
    @CsvSource({"81,''", "9f,ff", "d8799f,ff", "a100,''", "829f,ff00"})
    void skipsAnyDepth(String open, String close) {
        String nested = open.repeat(200_000) + "00" + close.repeat(200_000);
        assertThat(reader(nested + "07").span().length()).isEqualTo(nested.length() / 2);
    }

    @Test
    void callsEveryPrefixOfAnItemTruncated() {
        String item = "a2019f1903e8d81843820102ff02bf6161fb3ff0000000000000ff";
        assertThat(reader(item).span().hex()).isEqualTo(item);
        for (int length = 0; length < item.length(); length += 2) {
            assertThatThrownBy(reader(item.substring(0, length))::skip).isInstanceOf(CborException.Truncated.class);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"ff", "81ff", "1c", "1f", "df00", "9bffffffffffffffff00", "5b7fffffffffffffff"})
    void refusesWhatIsNotCbor(String hex) {
        assertThatThrownBy(reader(hex)::skip).isInstanceOf(CborException.class);
    }
}
