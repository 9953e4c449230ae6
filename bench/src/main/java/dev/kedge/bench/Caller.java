package dev.kedge.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Calls the API over one kept-alive connection, with as little work of its own as it can. */
record Caller(String base) {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int WARM_UP = 300;
    private static final int SAMPLES = 301;

    /** Null for a 409, which only a walk under forks should meet. */
    byte @Nullable [] bytes(String path) throws IOException {
        HttpURLConnection call =
                (HttpURLConnection) URI.create(base + path).toURL().openConnection();
        if (call.getResponseCode() == 409) {
            call.getErrorStream().close();
            return null;
        }
        try (InputStream body = call.getInputStream()) {
            return body.readAllBytes();
        }
    }

    JsonNode get(String path) throws IOException {
        return JSON.readTree(requireNonNull(bytes(path), path));
    }

    double millis(String path) throws Exception {
        return 1_000 * Lab.seconds(() -> requireNonNull(bytes(path), path));
    }

    /** The median of each of two requests, sent in turns so that both meet the same machine. */
    static double[] compare(Caller one, String path, Caller other, String otherPath) throws Exception {
        List<Double> first = new ArrayList<>();
        List<Double> second = new ArrayList<>();
        for (int i = 0; i < WARM_UP + SAMPLES; i++) {
            first.add(one.millis(path));
            second.add(other.millis(otherPath));
        }
        return new double[] {
            Report.median(first.subList(WARM_UP, first.size())), Report.median(second.subList(WARM_UP, second.size()))
        };
    }
}
