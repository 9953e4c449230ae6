package dev.kedge.api.blockfrost;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.http.QueryString;
import dev.kedge.api.http.RequestText;
import dev.kedge.api.node.NodeSettings;
import dev.kedge.api.node.Ogmios;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.cbor.Hex;
import dev.kedge.query.Problem;
import dev.kedge.query.access.Ticket;
import dev.kedge.query.fairness.Caller;
import io.javalin.http.Context;
import java.util.Base64;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The evaluate routes. Blockfrost speaks Ogmios 5 unless asked for 6, and today's Ogmios speaks only the later form. */
final class Evaluation {
    private final @Nullable Ogmios ogmios;

    Evaluation(NodeSettings settings) {
        ogmios = settings.ogmios() == null ? null : new Ogmios(settings.ogmios(), settings.timeout());
    }

    JsonNode ofTransaction(Context request, Ticket ticket) {
        byte[] body = RequestText.body(request);
        return evaluate(ogmios(), request, ticket.caller(), hexOf(body), JsonNodeFactory.instance.arrayNode());
    }

    JsonNode withUtxos(Context request, Ticket ticket) {
        byte[] body = RequestText.body(request);
        Ogmios evaluator = ogmios();
        ObjectNode json = RequestText.json(body);
        if (!json.path("cbor").isTextual()) {
            throw Problem.invalid("The body lacks `cbor`. Give the transaction there, in hex or base64.");
        }
        return evaluate(
                evaluator,
                request,
                ticket.caller(),
                hexOf(json.path("cbor").asText().getBytes(UTF_8)),
                Ogmios5.additionalUtxos(json.path("additionalUtxoSet")));
    }

    private Ogmios ogmios() {
        if (ogmios == null) {
            throw Refusal.cannotKnow(
                    "Kedge runs no scripts. Evaluate them in your SDK, or have the operator start this server with --ogmios URL.");
        }
        return ogmios;
    }

    private static JsonNode evaluate(
            Ogmios ogmios, Context request, Caller caller, String transaction, ArrayNode utxos) {
        String version = QueryString.of(request)
                .value("version", "5 or 6", text -> Optional.of(text).filter(Set.of("5", "6")::contains))
                .orElse("5");
        JsonNode answer = ogmios.evaluate(caller, transaction, utxos);
        return version.equals("6") ? answer : Ogmios5.answer(answer);
    }

    /** What is neither hex nor base64 is taken for the bytes themselves. Ogmios says what is wrong with them. */
    private static String hexOf(byte[] body) {
        String text = new String(body, UTF_8).strip();
        try {
            return Hex.of(Typed.hex(text).orElseGet(() -> Base64.getDecoder().decode(text)));
        } catch (IllegalArgumentException notBase64) {
            return Hex.of(body);
        }
    }
}
