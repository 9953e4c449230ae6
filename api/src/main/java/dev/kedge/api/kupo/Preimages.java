package dev.kedge.api.kupo;

import dev.kedge.api.items.VisibleRows;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Script;

/** {@code /datums} and {@code /scripts}: what a hash is of, or null. */
final class Preimages {
    record KupoDatum(String datum) {}

    record KupoScript(String language, String script) {
        static KupoScript of(Script script) {
            return new KupoScript(
                    script.language().toString().replace("plutusV", "plutus:v"),
                    script.content().hex());
        }
    }

    private Preimages() {}

    static Object datum(KupoCall call) {
        Hash hash = call.argument("datum hash", "64 hex digits", Typed::hash);
        return call.asOfTip((snapshot, tip) -> KupoAnswers.json(new VisibleRows(snapshot)
                .datum(hash, tip)
                .map(row -> new KupoDatum(row.cbor().hex()))
                .orElse(null)));
    }

    static Object script(KupoCall call) {
        Credential hash = Credential.script(
                call.argument("script hash", "56 hex digits", text -> Typed.hex(text, Credential.HASH_SIZE)));
        return call.asOfTip((snapshot, tip) -> KupoAnswers.json(new VisibleRows(snapshot)
                .script(hash, tip)
                .map(row -> KupoScript.of(row.script()))
                .orElse(null)));
    }
}
