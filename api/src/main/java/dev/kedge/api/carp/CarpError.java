package dev.kedge.api.carp;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.http.Refused;
import dev.kedge.api.http.Reply;
import dev.kedge.api.items.Doc;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A refusal in Carp's words. Its clients test the status and the start of the reason. */
final class CarpError extends Refused {

    @Doc("An error: Carp's code and reason, or a message where Carp has no code.")
    record CarpErrorBody(
            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            Integer code,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String reason,

            @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable
            String message) {}

    /** The most items of each kind that one request may name. */
    enum Limit {
        ADDRESSES(0, "address", 100),
        UTXOS(4, "utxo", 100),
        NFTS(8, "<policy, asset> pair", 1_000),
        ASSETS(8, "<policy, asset> pair", 50),
        ACTIONS(8, "governance action ids", 50),
        CREDENTIALS(9, "credential", 50),
        PAIRS(10, "asset pair", 100),
        POOLS(11, "pools", 50);

        private final int code;
        private final String what;
        private final int most;

        Limit(int code, String what, int most) {
            this.code = code;
            this.what = what;
            this.most = most;
        }

        void check(int found) {
            if (found > most) {
                throw new CarpError(
                        400, code, "Exceeded request " + what + " limit. Limit of " + most + ", found " + found);
            }
        }
    }

    CarpError(int status, int code, String reason) {
        super(new Reply(status, new CarpErrorBody(code, reason, null)));
    }

    static CarpError addresses(List<String> wrong) {
        return new CarpError(422, 1, "Incorrectly formatted addresses found. " + new ObjectMapper().valueToTree(wrong));
    }

    static CarpError data(String field, String message) {
        ObjectNode detail = JsonNodeFactory.instance.objectNode();
        detail.putObject(field.isEmpty() ? "requestBody" : "requestBody." + field)
                .put("message", message);
        return new CarpError(422, 5, "Incorrectly formatted data found. " + detail);
    }

    static Reply message(int status, String message) {
        return new Reply(status, new CarpErrorBody(null, null, message));
    }
}
