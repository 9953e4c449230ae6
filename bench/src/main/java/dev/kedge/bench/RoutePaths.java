package dev.kedge.bench;

import java.util.List;

/** The requests of one route, which has a subject in place of its braces. */
record RoutePaths(String route, List<String> subjects) {

    List<String> all() {
        return subjects.stream()
                .map(subject ->
                        route.substring(0, route.indexOf('{')) + subject + route.substring(route.indexOf('}') + 1))
                .toList();
    }

    String name() {
        return "`" + route + "`";
    }
}
