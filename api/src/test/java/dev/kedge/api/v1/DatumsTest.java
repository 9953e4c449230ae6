package dev.kedge.api.v1;

import static dev.kedge.indexer.support.TestChain.enterprise;
import static dev.kedge.indexer.support.TestChain.hex;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.OnTestChain;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.Hash;
import dev.kedge.simulator.forge.ForgedTx;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DatumsTest extends OnTestChain {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            d87980                         | {"constructor":0,"fields":[]}
            d905009f2041ffff               | {"constructor":7,"fields":[{"int":-1},{"bytes":"ff"}]}
            d866821903e881a2010101a0       | {"constructor":1000,"fields":[{"map":[{"k":{"int":1},"v":{"int":1}},{"k":{"int":1},"v":{"map":[]}}]}]}
            82c3490100000000000000005f41014102ff | {"list":[{"int":-18446744073709551617},{"bytes":"0102"}]}
            d87083f6f5f4                   | null
            """)
    void aDatumIsGivenAsWrittenAndAsJson(String cbor, String json) {
        index.append(chain.add(chain.tx().witness(4, hex(cbor)).build()));
        JsonNode datum = datum(cbor).ok();
        assertThat(datum.get("cbor").asText()).isEqualTo(cbor);
        assertThat(datum.get("json")).hasToString(json);
    }

    @Test
    void oneThatNestsWithoutEndHasNoJson() {
        String deep = "81".repeat(15_000) + "00";
        index.append(chain.add(chain.tx().witness(4, hex(deep)).build()));
        assertThat(datum(deep).ok().get("json").isNull()).isTrue();
    }

    @Test
    void itIsFirstSeenOnceAndGoesWithItsFirstTransaction() {
        ForgedTx inline = chain.tx()
                .item(1, hex("a300581d" + enterprise(1).hex() + "0105028201d8184107"))
                .build();
        index.append(chain.add(inline));
        index.append(chain.add(chain.tx().witness(4, hex("07")).build()));
        assertThat(datum("07").ok().at("/firstSeen/tx").asText())
                .isEqualTo(inline.hash().hex());
        index.rollBackTo(chain.undo(1));
        assertThat(datum("07").status()).isEqualTo(200);
        index.rollBackTo(chain.undo(1));
        assertThat(datum("07").code()).isEqualTo("not_found");
    }

    @Test
    void theReportedCaseIsFound() {
        try (TestIndex reported = TestIndex.ofCase("witness-datum.hex")) {
            assertThat(reported.http()
                            .get("/v1/datums/28470a93c7b05344464ccab1a520118fc3b101732054cf0f867aecf899850b2e")
                            .ok()
                            .get("cbor")
                            .asText())
                    .isEqualTo("d87983a2446e616d65445772656e45696d6167654b697066733a2f2f7772656e01d87980");
        }
    }

    private Http.Answer datum(String cbor) {
        return http.get("/v1/datums/" + Hash.of(hex(cbor)));
    }
}
