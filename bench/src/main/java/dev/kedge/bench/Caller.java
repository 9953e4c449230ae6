package dev.kedge.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;

/** Calls the API over one kept-alive connection, with as little work of its own as it can. */
record Caller(String base) {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int WARM_UP = 100;
    private static final int TURNS = 10;
    private static final int REQUESTS_TO_A_TURN = 11;

    /** The milliseconds of two requests, each of which tells its own. A turn counts with its median. */
    static Comparison compare(Callable<Double> measured, Callable<Double> baseline) throws Exception {
        Turns.take(WARM_UP, measured, baseline);
        return Turns.take(TURNS, () -> median(measured), () -> median(baseline)).of(Double::doubleValue);
    }

    Comparison compare(String path, String baseline) throws Exception {
        return compare(() -> millis(path), () -> millis(baseline));
    }

    byte[] bytes(String path) throws IOException {
        return answerOf(open(path));
    }

    byte[] post(String path, String json) throws IOException {
        HttpURLConnection call = open(path);
        call.setDoOutput(true);
        call.setRequestProperty("Content-Type", "application/json");
        try (OutputStream body = call.getOutputStream()) {
            body.write(json.getBytes(UTF_8));
        }
        return answerOf(call);
    }

    JsonNode get(String path) throws IOException {
        return JSON.readTree(bytes(path));
    }

    double millis(String path) throws Exception {
        return 1_000 * Lab.seconds(() -> bytes(path));
    }

    private HttpURLConnection open(String path) throws IOException {
        return (HttpURLConnection) URI.create(base + path).toURL().openConnection();
    }

    private static byte[] answerOf(HttpURLConnection call) throws IOException {
        if (call.getResponseCode() != 200) {
            throw new IOException(call.getURL() + " answered "
                    + new String(call.getErrorStream().readAllBytes(), UTF_8));
        }
        try (InputStream body = call.getInputStream()) {
            return body.readAllBytes();
        }
    }

    private static double median(Callable<Double> request) throws Exception {
        List<Double> millis = new ArrayList<>();
        while (millis.size() < REQUESTS_TO_A_TURN) {
            millis.add(request.call());
        }
        return Report.median(millis);
    }
}
