package dev.kedge.cardano.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.cardano.SharedChain;
import dev.kedge.cardano.tx.Transaction;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GenesisTest {
    @Test
    void mainnetStartsWithItsVouchers() {
        List<Genesis.Fund> funds = PublicNetwork.MAINNET.genesis().funds();
        assertThat(funds)
                .hasSize(14_505)
                .filteredOn(fund ->
                        fund.address().toString().equals("Ae2tdPwUPEZHFQnrr2dYB4GEQ8WVKspEyrg29pJ3f7qdjzaxjeShEEokF5f"))
                .singleElement()
                .satisfies(fund -> {
                    assertThat(fund.lovelace()).hasToString("9999300000000");
                    assertThat(fund.transaction().hash())
                            .hasToString("8ee33c9906974706223d7d500d63bbee2369d7150f972757a9fdded2f706b938");
                });
        assertThat(funds.stream().map(Genesis.Fund::lovelace).reduce(BigInteger.ZERO, BigInteger::add))
                .hasToString("31112484745000000");
    }

    @ParameterizedTest
    @EnumSource
    void theBundledFilesAreThoseOfTheNode(PublicNetwork network) throws IOException {
        ObjectMapper json = new ObjectMapper();
        GenesisFiles files = new GenesisFiles(
                json.readTree(SharedChain.path("genesis/" + network + "/byron-genesis.json")
                        .toFile()),
                json.readTree(SharedChain.path("genesis/" + network + "/shelley-genesis.json")
                        .toFile()));
        Genesis bundled = network.genesis();
        assertThat(files.genesis(
                        network.toString(),
                        bundled.network().timeline().shelleyEpoch(),
                        network != PublicNetwork.MAINNET,
                        InitialState.NONE,
                        bundled.ledger()))
                .isEqualTo(bundled);
        assertThat(NodeConfig.read(SharedChain.path("genesis/" + network + "/config.json")))
                .isEqualTo(bundled);
    }

    @Test
    void aConfigurationMayBeIndentedWithTabs(@TempDir Path folder) throws IOException {
        String text = "{\r\n\t\"a\":\t{\r\n\t\t\"b\": [\n\t\t\t1,\t\t\"x\\/y\"\n\t\t]\n\t}\n}\n";
        assertThat(ConfigFiles.yaml(Files.writeString(folder.resolve("config.json"), text)))
                .isEqualTo(new ObjectMapper().readTree(text));
    }

    @Test
    void aDevnetStartsWithItsInitialFunds() {
        Genesis devnet = NodeConfig.read(SharedChain.path("genesis/devnet/config.json"));
        Transaction fund = devnet.block().transactions().get(1);
        assertThat(fund.hash()).hasToString("8c78893911a35d7c52104c98e8497a14d7295b4d9bf7811fc1d4e9f449884284");
        assertThat(fund.produces()).singleElement().satisfies(output -> {
            assertThat(output.index()).isZero();
            assertThat(output.address().hex()).isEqualTo("609783be7d3c54f11377966dfabc9284cd6c32fca1cd42ef0a4f1cc45b");
        });
        assertThat(devnet.network().timeline().timeOf(25)).isEqualTo("2022-07-07T09:33:37.500Z");
    }

    @Test
    void aWrongConfigurationSaysWhatToMend(@TempDir Path folder) throws IOException {
        Path config = folder.resolve("config.json");
        assertThatThrownBy(() -> NodeConfig.read(config)).hasMessageContaining("config.json does not exist");
        Files.writeString(config, "{\n\"Protocol\": ]");
        assertThatThrownBy(() -> NodeConfig.read(config)).hasMessageContaining("not JSON or YAML at line 2");
        Files.writeString(config, "{}");
        assertThatThrownBy(() -> NodeConfig.read(config)).hasMessageContaining("no \"ByronGenesisFile\"");
    }
}
