package dev.kedge.bench;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Changes the genesis files that the simulator has written. The network stays the same, since Byron's file names it. */
final class GenesisEdits {
    private static final ObjectMapper JSON = new ObjectMapper();

    private GenesisEdits() {}

    static void ofShelley(Path config, Consumer<ObjectNode> change) throws IOException {
        edit(config.resolveSibling("shelley-genesis.json").toFile(), change);
    }

    static void ofConway(Path config, Consumer<ObjectNode> change) throws IOException {
        edit(config.resolveSibling("conway-genesis.json").toFile(), change);
    }

    private static void edit(File file, Consumer<ObjectNode> change) throws IOException {
        ObjectNode genesis = (ObjectNode) JSON.readTree(file);
        change.accept(genesis);
        JSON.writeValue(file, genesis);
    }
}
