package dev.kedge.api.carp;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.NodeProgram;
import java.io.IOException;
import java.util.Map;

/** Carp's published npm client. */
final class CarpClient extends NodeProgram {
    CarpClient(Http kedge) throws IOException {
        super("carp-client.mjs", kedge);
    }

    JsonNode query(String route, Map<String, ?> request) {
        return result(Map.of("call", "query", "route", route, "request", request));
    }

    /** Reads the whole list with the client's own paging function. */
    JsonNode paginate(String route, Map<String, ?> request) {
        return result(Map.of("call", "paginate", "route", route, "request", request));
    }
}
