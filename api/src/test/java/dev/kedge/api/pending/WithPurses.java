package dev.kedge.api.pending;

import static dev.kedge.api.pending.Purse.ADA;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.Payer;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.address.Address;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedTx;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;

/** An index with a ledger and no socket, in which a payer has ten purses of 100 ada. A test plays the follower. */
abstract class WithPurses {
    static final Address SHOP = TestChain.base(1, 2);

    final TestChain chain = new TestChain();
    final Payer payer = new Payer(1);
    final List<Purse> purses = Purse.fund(chain, payer, 10);
    final TestIndex index = TestIndex.of(chain);
    final Http http = index.http();

    @AfterEach
    void close() {
        try (index) {
            index.assertSound();
        }
    }

    /** Makes the index look as if a follower had just heard from its node. */
    void hearFromANode() {
        index.execute("UPDATE sync_state SET reported_at = now(), heard_at = now()");
    }

    Http.Answer send(Http to, ForgedTx tx) {
        hearFromANode();
        return to.post("/v1/transactions", HexFormat.of().formatHex(tx.whole()));
    }

    Purse.Paid accepted(Purse.Paid paid) {
        Http.Answer answer = send(http, paid.tx());
        assertThat(answer.status()).as("%s", answer.body()).isEqualTo(202);
        return paid;
    }

    Purse.Paid paid(Purse purse, long ada) {
        return accepted(purse.pay(SHOP, ada * ADA));
    }

    void addBlock(Purse.Paid... payments) {
        index.append(chain.add(Stream.of(payments).map(Purse.Paid::tx).toArray(ForgedTx[]::new)));
    }

    /** Replaces the last blocks with as many empty ones. */
    void fork(int depth) {
        index.switchTo(
                chain.undo(depth), Stream.generate(chain::add).limit(depth).toList());
    }

    JsonNode fateOf(Purse.Paid paid) {
        return http.get("/v1/pending/" + paid.hash()).ok();
    }

    String statusOf(Purse.Paid paid) {
        return fateOf(paid).get("status").asText();
    }

    static List<String> pendingIn(Http server, String query) {
        return Http.texts(server.get("/v1/pending" + query).ok().get("items"), "/hash");
    }
}
