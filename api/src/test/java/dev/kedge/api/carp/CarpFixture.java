package dev.kedge.api.carp;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.OnTestChain;
import dev.kedge.api.support.Plutus;
import dev.kedge.cardano.Bytes;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.read.PageBytes;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A hand-written chain, and calls to the Carp routes on it. */
abstract class CarpFixture extends OnTestChain {
    CarpFixture() {
        // The smallest budget, which these routes must scan past.
        super(1);
    }

    /** A transaction whose inputs hold more than the server loads for one row. */
    TxBuilder spendingTooMuchToShow() {
        TxBuilder spending = new TxBuilder();
        Plutus.Data datum = Plutus.constr(0, new byte[(int) PageBytes.LIMIT]);
        for (int i = 0; i < 9; i++) {
            spending.spend(add(chain.tx().item(1, Plutus.inline(TestChain.enterprise(9), 1, Map.of(), datum)))
                    .output(0));
        }
        return spending;
    }

    /** Takes names and values in turn. Values of the chain's types are sent as their text. */
    Http.Answer call(String path, Object... fields) {
        Map<String, Object> body = new LinkedHashMap<>();
        for (int i = 0; i < fields.length; i += 2) {
            body.put((String) fields[i], plain(fields[i + 1]));
        }
        return http.post(path, body);
    }

    JsonNode untilTip(String path, Object... fields) {
        return call(
                        path,
                        Stream.concat(Stream.of("untilBlock", chain.undo(0)), Arrays.stream(fields))
                                .toArray())
                .ok();
    }

    JsonNode history(List<?> keys, Object... fields) {
        return untilTip(
                        "/transaction/history",
                        Stream.concat(Stream.of("addresses", keys), Arrays.stream(fields))
                                .toArray())
                .get("transactions");
    }

    static List<String> hashes(JsonNode history) {
        return Http.texts(history, "/transaction/hash");
    }

    static String[] hashes(ForgedTx... transactions) {
        return Arrays.stream(transactions).map(tx -> tx.hash().hex()).toArray(String[]::new);
    }

    private static Object plain(Object value) {
        return value instanceof List<?> list
                ? list.stream().map(CarpFixture::plain).toList()
                : value instanceof Bytes ? value.toString() : value;
    }
}
