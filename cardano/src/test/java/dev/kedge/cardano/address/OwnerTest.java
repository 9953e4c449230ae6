package dev.kedge.cardano.address;

import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.crypto.Bech32;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class OwnerTest {
    private static final String ADDRESS = "addr_test1vpfwv0ezc5g8a4mkku8hhy3y3vp92t7s3ul8g778g5yegsgalc6gc";
    private static final String HASH = "52e63f22c5107ed776b70f7b92248b02552fd08f3e747bc745099441";
    private static final Credential KEY = Credential.key(HexFormat.of().parseHex(HASH));
    private static final Credential SCRIPT = Credential.script(KEY.hash());

    private static Owner parse(String text) {
        return Owner.parse(text).orElseThrow();
    }

    private static String bech32(String prefix, String hex) {
        return Bech32.encode(HexFormat.of().parseHex(hex), prefix);
    }

    @Test
    void readsAnAddressHoweverItWasPasted() {
        for (String text : List.of(
                ADDRESS,
                " " + ADDRESS + "\n",
                ADDRESS.toUpperCase(Locale.ROOT),
                "60" + HASH,
                "0X60" + HASH.toUpperCase(Locale.ROOT))) {
            assertThat(parse(text).exactAddress()).hasToString(ADDRESS);
        }
    }

    @Test
    void readsEverySpellingOfACredential() {
        for (String text : List.of(
                "8200581c" + HASH,
                bech32("stake_test", "e0" + HASH),
                "e1" + HASH,
                bech32("addr_vkh", HASH),
                bech32("pool", HASH),
                bech32("drep", HASH),
                bech32("drep", "22" + HASH),
                bech32("cc_hot", "02" + HASH))) {
            assertThat(parse(text).credentials()).as(text).containsExactly(KEY);
            assertThat(parse(text).exactAddress()).isNull();
        }
        for (String text : List.of(
                "8201581c" + HASH,
                bech32("stake", "f1" + HASH),
                bech32("script", HASH),
                bech32("drep", "23" + HASH),
                bech32("cc_cold", "13" + HASH))) {
            assertThat(parse(text).credentials()).as(text).containsExactly(SCRIPT);
        }
        assertThat(parse(HASH).credentials()).containsExactly(KEY, SCRIPT);
    }

    @Test
    void readsAByronAddress() {
        String text = "Ae2tdPwUPEZFBnsqpm2RkDQfwJseUrBKrTECCDom4bAqNsxTNwbMPCZtbyJ";
        assertThat(parse(text).exactAddress())
                .hasToString(text)
                .isEqualTo(parse(parse(text).exactAddress().hex()).exactAddress());
        assertThat(Owner.parse(text.replace("byJ", "byK"))).isEmpty();
    }

    @Test
    void refusesWhatIsNeither() {
        for (String text : List.of(
                "",
                "0x",
                "addr1",
                ADDRESS.replace("6gc", "6gq"),
                ADDRESS + "é",
                HASH.substring(2),
                "00" + HASH,
                "60" + HASH + "abcdef",
                "8202581c" + HASH,
                bech32("asset", HASH),
                bech32("drep", "02" + HASH))) {
            assertThat(Owner.parse(text)).as(text).isEmpty();
        }
    }
}
