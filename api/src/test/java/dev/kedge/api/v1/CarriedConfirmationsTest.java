package dev.kedge.api.v1;

import static dev.kedge.indexer.support.TestChain.base;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.OnTestChain;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A caller that asked for confirmations once gets no unconfirmed row from any cursor of that walk. */
class CarriedConfirmationsTest extends OnTestChain {
    private static final String DEPOSITS = "/v1/transactions?address=" + base(1, 2);
    private static final String UTXOS = "/v1/utxos?limit=2&address=" + base(1, 2);

    @BeforeEach
    void startAtHeight5() {
        deposit(6);
    }

    @Test
    void nextPreviousAndFollowCursorsCarryThem() {
        JsonNode first = http.get(DEPOSITS + "&limit=2&confirmations=3").ok();
        JsonNode last = go(DEPOSITS, first, "nextCursor");
        JsonNode page = go(DEPOSITS, go(DEPOSITS, last, "prevCursor"), "nextCursor");
        for (int confirmed = 3; confirmed < 6; confirmed++) {
            deposit(1);
            page = go(DEPOSITS, page, "followCursor");
            assertThat(Http.texts(page.get("items"), "/block/height")).containsExactly(String.valueOf(confirmed));
        }
    }

    @Test
    void aResumeCursorCarriesThem() {
        JsonNode page = http.get(DEPOSITS + "&confirmations=1").ok();
        undo(2);
        deposit(3);
        JsonNode resumed = go(DEPOSITS, go(DEPOSITS, page, "followCursor"), "resumeCursor");
        assertThat(Http.texts(resumed.get("items"), "/block/height")).containsExactly("4", "5");
    }

    @Test
    void aStateListStartsAgainWithThem() {
        JsonNode page = http.get(UTXOS + "&confirmations=1").ok();
        undo(2);
        deposit(3);
        JsonNode restarted = go(UTXOS, go(UTXOS, page, "nextCursor"), "resumeCursor");
        assertThat(at(restarted, "/until/height")).containsExactly("5");
    }

    @Test
    void aValueBesideACursorReplacesItsOwnFromThereOn() {
        JsonNode page = http.get(DEPOSITS + "&confirmations=3").ok();
        JsonNode atTheTip = go(DEPOSITS + "&confirmations=0", page, "followCursor");
        assertThat(Http.texts(atTheTip.get("items"), "/block/height")).containsExactly("3", "4", "5");
        JsonNode stricter = go(DEPOSITS + "&confirmations=2", atTheTip, "followCursor");
        assertThat(at(stricter, "/items", "/until/height")).containsExactly("[]", "5");
        deposit(3);
        assertThat(Http.texts(go(DEPOSITS, stricter, "followCursor").get("items"), "/block/height"))
                .containsExactly("6");
    }

    private void deposit(int blocks) {
        for (int i = 0; i < blocks; i++) {
            add(chain.tx().pay(base(1, 2), 5));
        }
    }

    private JsonNode go(String list, JsonNode answer, String cursor) {
        return http.get(Http.withCursor(list, answer.required(cursor).textValue()))
                .body();
    }
}
