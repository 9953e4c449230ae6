package dev.kedge.cardano.network;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.cardano.KedgeException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.Optional;

/** Reads a network from cardano-node's configuration file and the genesis files that it names. */
public final class NodeConfig {
    private static final String SHELLEY_EPOCH = "TestShelleyHardForkAtEpoch";

    private NodeConfig() {}

    public static Genesis read(Path file) {
        JsonNode config = json(file);
        GenesisFiles files = new GenesisFiles(
                json(named(file, config, "ByronGenesisFile")), json(named(file, config, "ShelleyGenesisFile")));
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
        try {
            boolean addressesCarryMagic =
                    !config.path("RequiresNetworkMagic").asText().equals("RequiresNoMagic");
            return files.genesis("custom", shelleyEpoch, addressesCarryMagic);
        } catch (IllegalArgumentException | DateTimeException e) {
            throw new KedgeException(
                    "In the genesis files that " + file + " names, " + e.getMessage()
                            + ". Use the files that the node runs with.",
                    e);
        }
    }

    private static Path named(Path file, JsonNode config, String field) {
        if (!config.path(field).isTextual()) {
            throw new KedgeException(
                    file + " has no \"" + field + "\". Pass cardano-node's own config.json to --node-config.");
        }
        return file.resolveSibling(config.path(field).asText().strip());
    }

    private static JsonNode json(Path file) {
        try {
            // From bytes, Jackson detects UTF-16 and a byte-order mark.
            return new ObjectMapper().readTree(Files.readAllBytes(file));
        } catch (NoSuchFileException e) {
            throw new KedgeException(
                    file
                            + " does not exist. --node-config takes cardano-node's config.json, with its genesis files where it names them.",
                    e);
        } catch (JsonProcessingException e) {
            String line =
                    e.getLocation() == null ? "" : " at line " + e.getLocation().getLineNr();
            throw new KedgeException(
                    file + " is not JSON" + line + ": " + e.getOriginalMessage()
                            + ". Use the file that the node runs with.",
                    e);
        } catch (IOException e) {
            throw new KedgeException(
                    "Cannot read " + file + " (" + e + "). Check that it is a file that this user may read.", e);
        }
    }
}
