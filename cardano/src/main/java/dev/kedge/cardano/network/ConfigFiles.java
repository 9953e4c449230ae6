package dev.kedge.cardano.network;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.TextFiles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.schema.CoreSchema;

/** Reads the node's files, and says what is wrong with one. */
final class ConfigFiles {
    private ConfigFiles() {}

    static JsonNode json(Path file) {
        try {
            // From bytes, Jackson detects UTF-16 and a byte-order mark.
            return new ObjectMapper().readTree(bytes(file));
        } catch (JsonProcessingException e) {
            throw malformed(
                    file, "JSON", e.getLocation() == null ? 1 : e.getLocation().getLineNr(), e.getOriginalMessage());
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    static byte[] bytes(Path file) {
        try {
            return Files.readAllBytes(file);
        } catch (NoSuchFileException e) {
            throw new KedgeException(
                    file
                            + " does not exist. --node-config takes cardano-node's config.json, with its genesis files where it names them.",
                    e);
        } catch (IOException e) {
            throw unreadable(file, e);
        }
    }

    /** The node reads its configuration as YAML, which includes JSON. */
    static JsonNode yaml(Path file) {
        Load parser = new Load(LoadSettings.builder()
                .setSchema(new CoreSchema())
                .setAllowDuplicateKeys(true)
                .build());
        try {
            return new ObjectMapper()
                    .valueToTree(parser.loadFromReader(TextFiles.reader(new ByteArrayInputStream(bytes(file)))));
        } catch (MarkedYamlEngineException e) {
            throw malformed(
                    file,
                    "JSON or YAML",
                    e.getProblemMark().map(mark -> mark.getLine() + 1).orElse(1),
                    e.getProblem());
        } catch (IOException | YamlEngineException | IllegalArgumentException e) {
            throw malformed(file, "JSON or YAML", 1, "it is not plain text with names and values");
        }
    }

    private static KedgeException malformed(Path file, String format, int line, String cause) {
        return new KedgeException(file + " is not " + format + " at line " + line + ": " + cause
                + ". Use the file that the node runs with.");
    }

    private static KedgeException unreadable(Path file, IOException cause) {
        return new KedgeException(
                "Cannot read " + file + " (" + cause + "). Check that it is a file that this user may read.", cause);
    }
}
