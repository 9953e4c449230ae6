package dev.kedge.api.kupo;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.items.Json;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Steps;
import dev.kedge.cardano.tx.Metadata;

/** Writes metadata with each value tagged by its type. It does not recurse: a value can nest thousands deep. */
final class TaggedMetadata {
    private TaggedMetadata() {}

    static String json(Metadata metadata) {
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        metadata.byLabel()
                .forEach((label, value) ->
                        Steps.run(steps -> fill(json.putObject(label.toString()), value.reader(), steps)));
        return Json.text(json);
    }

    private static void fill(ObjectNode json, CborReader in, Steps steps) {
        switch (in.peek()) {
            case TEXT -> json.put("string", new String(in.textBytes(), UTF_8));
            case BYTES -> json.put("bytes", in.byteContent().hex());
            case ARRAY -> {
                ArrayNode list = json.putArray("list");
                steps.addForEach(in.array(), () -> fill(list.addObject(), in, steps));
            }
            case MAP -> {
                ArrayNode pairs = json.putArray("map");
                steps.addForEach(in.map(), () -> {
                    ObjectNode pair = pairs.addObject();
                    steps.add(() -> fill(pair.putObject("v"), in, steps));
                    fill(pair.putObject("k"), in, steps);
                });
            }
            default -> json.put("int", in.integer());
        }
    }
}
