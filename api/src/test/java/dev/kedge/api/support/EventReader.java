package dev.kedge.api.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.HttpURLConnection;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Reads a stream of server-sent events as the HTML standard says. */
public final class EventReader implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();

    public record Event(String type, String id, JsonNode data) {}

    public final HttpURLConnection connection;
    private final BufferedReader lines;
    private String lastId;

    /** The key and the id may be null. */
    public EventReader(String url, String key, String lastId) throws IOException {
        this.lastId = lastId;
        connection = (HttpURLConnection) URI.create(url).toURL().openConnection();
        connection.setReadTimeout(120_000);
        connection.setRequestProperty("Accept", "text/event-stream");
        Optional.ofNullable(key).ifPresent(given -> connection.setRequestProperty("Authorization", "Bearer " + given));
        Optional.ofNullable(lastId).ifPresent(given -> connection.setRequestProperty("Last-Event-ID", given));
        lines = new BufferedReader(new InputStreamReader(connection.getInputStream(), UTF_8));
    }

    public String lastId() {
        return lastId;
    }

    public String nextLine() throws IOException {
        return lines.readLine();
    }

    /** Null once the server has ended the stream. */
    public Event next() throws IOException {
        Map<String, String> fields = new HashMap<>();
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            if (!line.isEmpty()) {
                String[] parts = line.split(": ?", 2);
                fields.put(parts[0], parts[1]);
                continue;
            }
            lastId = fields.getOrDefault("id", lastId);
            if (fields.containsKey("data")) {
                return new Event(fields.get("event"), lastId, JSON.readTree(fields.get("data")));
            }
            fields.clear();
        }
        return null;
    }

    @Override
    public void close() {
        connection.disconnect();
    }
}
