package dev.kedge.cli;

import static dev.kedge.cli.Commands.assertFails;
import static dev.kedge.cli.Commands.indexOf;
import static dev.kedge.cli.Commands.kedge;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cli.Commands.Outcome;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.indexer.support.TestChain;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VerifyCommandTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "DELETE FROM block WHERE height = 1",
                "UPDATE block SET previous = hash WHERE height = 2",
                "DELETE FROM tx_cbor WHERE position = 0",
                "DELETE FROM history",
                "INSERT INTO history VALUES ('', '\\x11', '')",
                "UPDATE utxo SET lovelace = 6 WHERE position = 0",
                "DELETE FROM tx_input",
                "DELETE FROM output_life",
                "DELETE FROM address WHERE position = 0",
                "DELETE FROM address_link",
                "UPDATE tx SET fee = 1",
                "UPDATE history SET entries = sha256(entries)",
                "UPDATE credential SET id = 1"
            })
    void verifyFindsABreach(String damage) throws IOException {
        try (TestIndex index = indexOf(3)) {
            assertThat(kedge(index, "verify").status()).isZero();
            index.execute(damage);
            Outcome outcome = kedge(index, "verify", "--json");
            assertFails(1, outcome, "damaged");
            assertThat(new ObjectMapper().readTree(outcome.out()).get("ok").asBoolean())
                    .isFalse();
        }
    }

    @Test
    void aLedgerThatHasFailedIsReportedUntilARebuildMendsIt() {
        LedgerChain chain = LedgerChain.earning();
        try (TestIndex index = chain.writeTo(new TestIndex())) {
            index.execute("UPDATE payout SET lovelace = lovelace + 1");
            index.closeWriter();
            index.append(chain.add(1));

            Outcome stopped = kedge(index, "verify");
            assertFails(1, stopped, "The ledger has stopped", "kedge upgrade --rebuild");
            assertThat(stopped.out())
                    .contains("STOPPED The ledger", "do not add up")
                    .doesNotContain("BROKEN");

            assertThat(kedge(index, "upgrade", "--rebuild").status()).isZero();
            Outcome mended = kedge(index, "verify");
            assertThat(mended.status()).isZero();
            assertThat(mended.out()).contains("ok      The ledger's balances").doesNotContain("STOPPED");
        }
    }

    @Test
    void aLedgerThatLacksItsGenesisFilesIsReportedAndIsNoFailure() throws IOException {
        try (TestIndex index = new TestIndex()) {
            index.writer().startAtGenesis(new Genesis(TestChain.NETWORK, List.of()), false);

            Outcome outcome = kedge(index, "verify", "--json");

            assertThat(outcome.status()).isZero();
            assertThat(new ObjectMapper()
                            .readTree(outcome.out())
                            .get("ledgerStopped")
                            .asText())
                    .contains("--node-config");
        }
    }
}
