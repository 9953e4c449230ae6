package dev.kedge.api.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.support.Http;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Sends one key's requests, by GET or by POST, and keeps a log for the failure message. */
final class Requests {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int LONGEST_QUERY_STRING = 4_000;

    final Sight sight;

    private final String rules;
    private final Dice dice;
    private final Coverage coverage;
    private final List<String> log = new ArrayList<>();

    /** @param rules the server's access file, or null */
    Requests(Sight sight, String rules, Dice dice, Coverage coverage) {
        this.sight = sight;
        this.rules = rules;
        this.dice = dice;
        this.coverage = coverage;
    }

    /**
     * Leaves out the parameters that are null, and asks again while the authorizer fails.
     *
     * @param budget null for the default
     */
    Http.Answer send(Instance instance, Integer budget, String path, Map<String, Object> parameters) {
        parameters.values().removeIf(Objects::isNull);
        log.add(sight.name() + " asks " + instance.name + " at " + instance.tip() + ", scan budget "
                + Objects.toString(budget, "default"));
        Http http = instance.http(budget, rules).withKey(sight.name());
        // Drawn once, since the number of tries depends on how often a slow server has asked the authorizer.
        boolean byGet = dice.chance(0.5);
        Http.Answer answer = send(http, path, parameters, byGet);
        for (int tries = 0;
                tries < 100
                        && sight.name().equals(Sights.FLAKY)
                        && answer.code().equals("unavailable");
                tries++) {
            coverage.reached(Case.AUTHORIZER_FAILED);
            answer = send(http, path, parameters, byGet);
        }
        ObjectNode summary = answer.body().deepCopy();
        log.add("  " + answer.status() + " "
                + summary.put("items", summary.path("items").size()));
        return answer;
    }

    String log() {
        return String.join("\n", log);
    }

    private Http.Answer send(Http http, String path, Map<String, Object> parameters, boolean byGet) {
        coverage.requested();
        String query = parameters.entrySet().stream()
                .flatMap(entry -> (entry.getValue() instanceof List<?> values
                                ? values.stream()
                                : Stream.of(entry.getValue()))
                        .map(value -> entry.getKey() + "=" + URLEncoder.encode(value.toString(), UTF_8)))
                .collect(Collectors.joining("&"));
        if (byGet && query.length() < LONGEST_QUERY_STRING) {
            log.add("  GET " + path + "?" + query);
            return http.get(path + "?" + query);
        }
        String body = JSON.valueToTree(parameters).toString();
        log.add("  POST " + path + "/query " + body);
        return http.post(path + "/query", body);
    }
}
