package dev.kedge.cardano.network;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.block.Era;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Reads a network from cardano-node's configuration file and the genesis files that it names. */
public final class NodeConfig {
    private static final String SHELLEY_EPOCH = "TestShelleyHardForkAtEpoch";

    private static final String CONWAY_FILE = "ConwayGenesisFile";

    private NodeConfig() {}

    public static Genesis read(Path file) {
        JsonNode config = ConfigFiles.yaml(file);
        JsonNode byron = named(file, config, "ByronGenesisFile").json();
        GenesisFile shelley = named(file, config, "ShelleyGenesisFile");
        GenesisFiles files = new GenesisFiles(byron, shelley.json());
        Optional<PublicNetwork> known = PublicNetwork.withGenesis(files.hash());
        if (known.isPresent()) {
            return known.get().genesis();
        }
        long shelleyEpoch = config.path(SHELLEY_EPOCH).asLong(-1);
        if (shelleyEpoch < 0) {
            throw new KedgeException(
                    file + " does not say when Byron ends, so slots cannot be turned into times. Add \"" + SHELLEY_EPOCH
                            + "\" with the first Shelley epoch to a copy of it, and pass that to --node-config.");
        }
        boolean addressesCarryMagic = requiresMagic(file, config);
        try {
            return files.genesis(
                    "custom",
                    shelleyEpoch,
                    addressesCarryMagic,
                    initialState(file, config, shelley),
                    ledgerFiles(file, config, shelley));
        } catch (IllegalArgumentException | DateTimeException e) {
            throw new KedgeException(
                    "In the genesis files that " + file + " names, " + e.getMessage()
                            + ". Use the files that the node runs with.",
                    e);
        }
    }

    /** The node applies a genesis file's funds and staking only if the chain starts in that era, or in a later one. */
    private static InitialState initialState(Path file, JsonNode config, GenesisFile shelley) {
        if (config.path(SHELLEY_EPOCH).asLong() > 0) {
            return InitialState.afterByron(shelley);
        }
        boolean startsInConway = config.path("TestConwayHardForkAtEpoch").asLong(-1) == 0 && config.has(CONWAY_FILE);
        return InitialState.of(shelley, startsInConway ? named(file, config, CONWAY_FILE) : null);
    }

    private static LedgerFiles ledgerFiles(Path file, JsonNode config, GenesisFile shelley) {
        long shelleyEpoch = config.path(SHELLEY_EPOCH).asLong();
        Era first = Stream.of(Era.ALLEGRA, Era.MARY, Era.ALONZO, Era.BABBAGE, Era.CONWAY)
                .filter(era ->
                        config.path("Test" + title(era) + "HardForkAtEpoch").asLong(-1) == shelleyEpoch)
                .reduce(Era.SHELLEY, (earlier, later) -> later);
        LedgerFiles.Builder files = new LedgerFiles.Builder(Hash.of(ConfigFiles.bytes(shelley.path())), first)
                .genesis(Era.SHELLEY, shelley.json());
        if (shelleyEpoch == 0) {
            files.section("stakePools", shelley.section("/staking/pools", "stakePools"))
                    .section("stakeCredentials", shelley.section("/staking/stake", "stakeCredentials"));
        }
        for (Era era : List.of(Era.ALONZO, Era.CONWAY)) {
            try {
                GenesisFile genesis = named(file, config, title(era) + "GenesisFile");
                files.genesis(era, genesis.json());
                if (shelleyEpoch == 0 && first.atLeast(era)) {
                    addInitialState(files, era, genesis);
                }
            } catch (KedgeException | IllegalArgumentException e) {
                // Indexing needs neither file, and the ledger needs one only when it reaches that era.
                files.unreadable(era, "the genesis file of " + era + " could not be read (" + e.getMessage() + ")");
            }
        }
        return files.build();
    }

    private static void addInitialState(LedgerFiles.Builder files, Era era, GenesisFile genesis) {
        if (era == Era.ALONZO) {
            files.section("costModels", genesis.json().at("/extraConfig/costModels"));
        } else {
            files.section("delegs", genesis.section("/delegs", "delegs"))
                    .section("initialDReps", genesis.section("/initialDReps", "initialDReps"));
        }
    }

    private static String title(Era era) {
        return StringUtils.capitalize(era.toString());
    }

    private static boolean requiresMagic(Path file, JsonNode config) {
        return switch (config.path("RequiresNetworkMagic")
                .asText("RequiresNoMagic")
                .strip()) {
            case "RequiresMagic", "NMMustBeJust" -> true;
            case "RequiresNoMagic", "NMMustBeNothing" -> false;
            default ->
                throw new KedgeException(
                        "In " + file
                                + ", RequiresNetworkMagic must be RequiresMagic or RequiresNoMagic. Use the file that the node runs with.");
        };
    }

    private static GenesisFile named(Path file, JsonNode config, String field) {
        if (!config.path(field).isTextual()) {
            throw new KedgeException(
                    file + " has no \"" + field + "\". Pass cardano-node's own config.json to --node-config.");
        }
        Path path = file.resolveSibling(config.path(field).asText().strip());
        return new GenesisFile(path, ConfigFiles.json(path), file);
    }
}
