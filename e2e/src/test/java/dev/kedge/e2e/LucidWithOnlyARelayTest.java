package dev.kedge.e2e;

import static dev.kedge.indexer.support.LedgerChain.ADA;
import static org.assertj.core.api.Assertions.assertThat;

import com.bloxbean.cardano.client.account.Account;
import com.bloxbean.cardano.client.common.model.Networks;
import com.bloxbean.cardano.client.config.Configuration;
import com.bloxbean.cardano.client.transaction.spec.Transaction;
import com.bloxbean.cardano.client.transaction.spec.VkeyWitness;
import com.bloxbean.cardano.client.transaction.util.TransactionUtil;
import com.fasterxml.jackson.databind.node.ArrayNode;
import dev.kedge.api.support.NodeProgram;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.address.Address;
import dev.kedge.indexer.follow.Follower;
import dev.kedge.indexer.support.Following;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.relay.Relay;
import dev.kedge.simulator.relay.RelayChain;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Lucid builds the payment, and cardano-client-lib reads it. The chain's fees are no network's, so only the ledger can have told them. */
class LucidWithOnlyARelayTest {
    private static final long FEE_PER_BYTE = 1_234;
    private static final long FIXED_FEE = 700_000;

    @Test
    void itBuildsAndSignsAPaymentAtTheLedgersPrices() throws Exception {
        Account wallet = new Account(Networks.preview());
        String shop = new Account(Networks.preview()).baseAddress();
        LedgerChain chain = new LedgerChain(files -> {
            files.withObject("/shelley/protocolParams")
                    .put("minFeeA", FEE_PER_BYTE)
                    .put("minFeeB", FIXED_FEE);
            // Lucid needs a cost model for every language, and preview's genesis has none for the second.
            files.withObject("/costModels")
                    .set(
                            "PlutusV2",
                            files.at("/alonzo/costModels/PlutusV1")
                                    .valueStream()
                                    .collect(files::arrayNode, ArrayNode::add, ArrayNode::addAll));
        });
        ForgedTx funds = chain.tx(
                100 * ADA, tx -> tx.pay(new Address(wallet.getBaseAddress().getBytes()), 100 * ADA));
        chain.add(1, funds);
        RelayChain blocks = new RelayChain();
        blocks.switchTo(0, chain.growInto(1, 1).blocks());

        try (TestIndex index = new TestIndex();
                Relay relay = Relay.onPort(0, blocks, chain.genesis.network().magic());
                Follower follower = new Following(chain.genesis, relay).into(index)) {
            Following.awaitTip(index.url, chain.tip().header().hash());
            try (NodeProgram lucid = new NodeProgram("lucid-wallet.mjs", index.http())) {
                byte[] signed = HexFormat.of()
                        .parseHex(lucid.result(
                                        Map.of("call", "payment", "args", List.of(wallet.mnemonic(), shop, 5 * ADA)))
                                .asText());

                Transaction payment = Transaction.deserialize(signed);
                long fee = payment.getBody().getFee().longValueExact();
                assertThat(fee)
                        .isBetween(
                                FIXED_FEE + FEE_PER_BYTE * (signed.length - 1),
                                FIXED_FEE + FEE_PER_BYTE * (signed.length + 16));
                assertThat(payment.getBody().getInputs())
                        .singleElement()
                        .satisfies(input -> assertThat(input.getTransactionId())
                                .isEqualTo(funds.hash().hex()));
                assertThat(payment.getBody().getOutputs())
                        .extracting(output ->
                                output.getAddress() + " " + output.getValue().getCoin())
                        .containsExactly(shop + " " + 5 * ADA, wallet.baseAddress() + " " + (95 * ADA - fee));
                VkeyWitness witness = payment.getWitnessSet().getVkeyWitnesses().get(0);
                assertThat(witness.getVkey()).isEqualTo(wallet.publicKeyBytes());
                assertThat(Configuration.INSTANCE
                                .getSigningProvider()
                                .verify(
                                        witness.getSignature(),
                                        HexFormat.of().parseHex(TransactionUtil.getTxHash(signed)),
                                        witness.getVkey()))
                        .isTrue();
            }
        }
    }
}
