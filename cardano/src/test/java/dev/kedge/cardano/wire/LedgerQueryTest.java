package dev.kedge.cardano.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.Span;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LedgerQueryTest {
    private static final String HASH = "ab".repeat(28);
    private static final Credential STAKER = Credential.key(HexFormat.of().parseHex(HASH));

    /** A node decodes a query at the lowest protocol version of its era, and knows the tag of a set from version 9 on. */
    @ParameterizedTest
    @CsvSource({"SHELLEY,''", "ALLEGRA,''", "MARY,''", "ALONZO,''", "BABBAGE,''", "CONWAY,d90102", "DIJKSTRA,d90102"})
    void aSetOfAccountsHasItsTagFromConwayOn(Era era, String tag) {
        LocalStateQuery query = new LocalStateQuery.Query(new LedgerQuery.Accounts(era.number(), List.of(STAKER)));
        assertThat(Span.of(query.encode()).hex()).isEqualTo(accounts(era, tag));
        assertThat(decode(accounts(era, tag))).isEqualTo(query);
    }

    @Test
    void theTagIsOptionalInConwayAndRefusedBefore() {
        assertThat(decode(accounts(Era.CONWAY, ""))).isEqualTo(decode(accounts(Era.CONWAY, "d90102")));
        assertThatThrownBy(() -> decode(accounts(Era.BABBAGE, "d90102"))).isInstanceOf(CborException.class);
    }

    private static String accounts(Era era, String tag) {
        return "82038200820082" + "0" + era.number() + "820a" + tag + "818200581c" + HASH;
    }

    private static LocalStateQuery decode(String hex) {
        return LocalStateQuery.decode(Span.of(HexFormat.of().parseHex(hex)));
    }
}
