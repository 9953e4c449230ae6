package dev.kedge.api.items;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.cbor.CborException;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.Steps;
import dev.kedge.cardano.tx.Script;
import org.jspecify.annotations.Nullable;

@Doc("A script.")
public record ScriptView(
        String hash,

        @Doc("native, plutusV1, plutusV2, plutusV3 or plutusV4.")
        String language,

        @Doc("In hex: the bytes that are hashed after the language's tag.")
        String cbor,

        @Doc(
                "A native script as cardano-cli writes it. Null for Plutus, or if it requires a guard or nests more than 32 deep.")
        @Nullable
        JsonNode json) {
    private static final int MAX_DEPTH = 32;

    public static ScriptView of(Script script) {
        return new ScriptView(
                script.hash().hashHex(),
                script.language().toString(),
                script.content().hex(),
                json(script, MAX_DEPTH));
    }

    /** Null for Plutus, and for a native script that requires a guard or has more levels than this. */
    public static @Nullable JsonNode json(Script script, int maxDepth) {
        if (script.language() != Script.Language.NATIVE) {
            return null;
        }
        ObjectNode json = JsonNodeFactory.instance.objectNode();
        try {
            Steps.run(steps -> fill(json, script.content().reader(), maxDepth, steps));
            return json;
        } catch (CborException tooDeepOrOdd) {
            return null;
        }
    }

    private static void fill(ObjectNode json, CborReader in, int levelsLeft, Steps steps) {
        if (levelsLeft == 0) {
            throw in.error("the script nests too deep");
        }
        CborReader.Items fields = in.array();
        int kind = fields.item().smallNumber();
        switch (kind) {
            case 0 ->
                json.put("type", "sig")
                        .put("keyHash", fields.item().byteContent().hex());
            case 1 -> json.put("type", "all");
            case 2 -> json.put("type", "any");
            case 3 -> json.put("type", "atLeast").put("required", fields.item().integer());
            case 4 -> json.put("type", "after").put("slot", fields.item().unsigned());
            case 5 -> json.put("type", "before").put("slot", fields.item().unsigned());
            default -> throw in.error("a kind of native script that has no settled JSON");
        }
        steps.add(fields::finish);
        if (kind >= 1 && kind <= 3) {
            ArrayNode scripts = json.putArray("scripts");
            steps.addForEach(fields.item().array(), () -> fill(scripts.addObject(), in, levelsLeft - 1, steps));
        }
    }
}
