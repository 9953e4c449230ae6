package dev.kedge.api.blockfrost;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.kedge.api.http.Route;
import dev.kedge.api.items.PlutusJson;
import dev.kedge.api.items.ScriptView;
import dev.kedge.api.items.Spellings;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.tx.Script;
import dev.kedge.store.keys.Tokens;
import dev.kedge.store.search.UtxoSearch;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The routes under /scripts, those of datums among them. */
final class ScriptRoutes {

    record Summary(String scriptHash, String type, @Nullable Integer serialisedSize) {}

    record ScriptJson(@Nullable RawValue json) {}

    record DatumJson(@Nullable RawValue jsonValue) {}

    record ScriptCbor(@Nullable String cbor) {}

    private ScriptRoutes() {}

    static List<Route> all(RouteFactory route) {
        return List.of(
                route.list("/scripts", ScriptRoutes::hashes),
                route.one("/scripts/datum/{}", ScriptRoutes::datumAsJson),
                route.one(
                        "/scripts/datum/{}/cbor",
                        call -> Map.of("cbor", datum(call).hex())),
                route.one("/scripts/{}", ScriptRoutes::summary),
                route.one("/scripts/{}/json", ScriptRoutes::json),
                route.one("/scripts/{}/cbor", call -> new ScriptCbor(Spellings.hex(plutusBytes(script(call))))),
                route.list("/scripts/{}/utxos", ScriptRoutes::utxos));
    }

    private static Listing.Page hashes(Call call) {
        call.coverage().requireWholePast();
        return call.events(call.shown().scriptHashes())
                .renderEach(row -> Map.of("script_hash", row.value().hashHex()));
    }

    static Script script(Call call) {
        Credential hash = Typed.hex(call.argument(), Credential.HASH_SIZE)
                .map(Credential::script)
                .orElseThrow(() -> Refusal.notFound("script"));
        return call.shown()
                .script(hash, call.until())
                .orElseThrow(() -> call.notFound("script"))
                .script();
    }

    private static @Nullable Span plutusBytes(Script script) {
        return script.language() == Script.Language.NATIVE ? null : script.content();
    }

    private static Summary summary(Call call) {
        Script script = script(call);
        Span bytes = plutusBytes(script);
        return new Summary(
                script.hash().hashHex(),
                bytes == null ? "timelock" : script.language().toString(),
                bytes == null ? null : bytes.length());
    }

    private static ScriptJson json(Call call) {
        Script script = script(call);
        JsonNode json = ScriptView.json(script, Integer.MAX_VALUE);
        if (json == null && plutusBytes(script) == null) {
            throw Refusal.cannotKnow(
                    "This script requires a guard, which has no form in JSON. /v1/scripts/{hash} has its CBOR.");
        }
        return new ScriptJson(CompactJson.of(json));
    }

    private static Listing.Page utxos(Call call) {
        call.coverage().requireEverything("The list of the outputs that hold a script");
        call.coverage().requireWholePast();
        List<Credential> hash = List.of(script(call).hash());
        UtxoSearch search = new UtxoSearch(null, Tokens.any(call.snapshot()), null, hash);
        return Utxos.ofScript(Utxos.of(call, search));
    }

    private static Span datum(Call call) {
        Hash hash = Typed.hash(call.argument()).orElseThrow(() -> Refusal.notFound("datum"));
        return call.shown()
                .datumOrArgument(hash, call.until())
                .orElseThrow(() -> call.notFound("datum"))
                .cbor();
    }

    private static DatumJson datumAsJson(Call call) {
        return new DatumJson(CompactJson.of(PlutusJson.ofAnySize(datum(call))));
    }
}
