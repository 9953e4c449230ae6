package dev.kedge.api.blockfrost;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The addresses are what blockfrost-js 6.2.0 derives with cardano-serialization-lib, as ryo does. */
class DerivedAddressTest {
    static final String XPUB = "1747cb6d3659c07c3eaf3866446ee297720613f84a5498402bd9875ac95791ed"
            + "9c7c614de22cf2f661c686b22c8d04bb34534560e7a5ed1833f4deae626690c4";

    private static final String OTHER = "28a289fca26d57481a7044b595f7792d27decaf88b130f1e703e0e4300d87eb3"
            + "0c38be5a11f781ee0f64b23eb037a5e69efa263f59b57ad84f26ab5c7385518f";

    @ParameterizedTest
    @CsvSource({
        XPUB
                + ", 0, 0, addr_test1qzvzw30xflarms2pv7unx4j5mgclwkc8x9flm92jzadf0308q2snydlel57hx2wgnadgumeeqw0nnwuerj9yjp5exzgq8smrq4",
        XPUB + ", 2, 5, stake_test1uzdswzlhlmme6ng0tmj4m76446kpyefe37snrjtuldgxe2qfj4my0",
        OTHER
                + ", 1, 2147483647, addr_test1qq2zrc7x69dcspq98s25agkeea4gdeud44kju75ucdc8s9d79fu4qp44g5yywymp6gj3sdm7cdker5npj6nnxp0ugnvstz35c6",
        OTHER + ", 2, 5, stake_test1uzqt8c60fpsv272s4j5u94fgwxfss02efau55s86um6qw4s8g7z8n"
    })
    void anAddressFollowsFromTheAccountsKey(String xpub, int role, int index, String address) {
        assertThat(get(xpub + "/" + role + "/" + index).ok().valueStream().map(JsonNode::asText))
                .containsExactly(xpub, "" + role, "" + index, address);
    }

    @Test
    void aShortKeyOneOffTheCurveAndAHardenedIndexAreRefused() {
        assertThat(List.of(
                        XPUB.substring(2) + "/0/0",
                        "02" + "00".repeat(63) + "/0/0",
                        XPUB + "/0/2147483648",
                        XPUB + "/-1/0"))
                .allMatch(path -> get(path).status() == 400);
    }

    private static Http.Answer get(String path) {
        return TestIndex.preview().http().get("/api/v0/utils/addresses/xpub/" + path);
    }
}
