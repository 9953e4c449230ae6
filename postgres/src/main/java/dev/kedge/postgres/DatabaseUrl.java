package dev.kedge.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.kedge.cardano.KedgeException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.postgresql.ds.PGSimpleDataSource;

/** Where a PostgreSQL database is and how to log in. {@link #toString} and {@link #jdbcUrl} leave out the secrets. */
public record DatabaseUrl(String hosts, String database, Map<String, String> parameters) {
    private static final int DEFAULT_PORT = 5432;
    private static final Pattern URL = Pattern.compile("(?i)(?<jdbc>jdbc:)?postgres(?:ql)?://"
            + "(?:(?<login>[^/?]*)@)?(?<hosts>[^/?@]*)(?:/(?<database>[^?]*))?(?:\\?(?<query>.*))?");
    private static final Pattern HOST =
            Pattern.compile("(?<name>\\[[0-9A-Fa-f:.]+]|[\\w.-]*)(?::(?<port>[0-9]{1,5})?)?");
    private static final Set<String> SECRETS = Set.of("password", "sslpassword");

    /** Parameters that libpq and the JDBC driver spell differently; the driver would ignore libpq's spelling. */
    private static final Map<String, String> DRIVER_NAMES = Map.of(
            "application_name", "ApplicationName",
            "channel_binding", "channelBinding",
            "connect_timeout", "connectTimeout");

    /** Reads a {@code postgres://}, {@code postgresql://} or {@code jdbc:postgresql://} URL. */
    public static DatabaseUrl parse(String text) {
        Matcher url = URL.matcher(text.strip());
        if (!url.matches()) {
            throw invalid("it must start with postgres://, postgresql:// or jdbc:postgresql://");
        }
        boolean jdbc = url.group("jdbc") != null;
        String login = url.group("login");
        String path = url.group("database");
        String query = Objects.requireNonNullElse(url.group("query"), "");
        // A bare / or ? in a password ends the host early, and the rest of the password would pass for a name.
        if (path == null ? query.contains("@") : path.contains("@")) {
            throw invalid("it has an @ after the host; in a password, write / as %2F, ? as %3F and @ as %40");
        }

        Map<String, String> parameters = new TreeMap<>();
        if (login != null) {
            String[] parts = login.split(":", 2);
            if (!parts[0].isEmpty()) {
                parameters.put("user", decode(parts[0], false));
            }
            if (parts.length == 2) {
                parameters.put("password", decode(parts[1], false));
            }
        }
        for (String pair : query.split("&", -1)) {
            if (!pair.isEmpty()) {
                String[] parts = pair.split("=", 2);
                if (parts.length == 1 && !pair.equals("ssl")) {
                    throw invalid("a parameter has no value; in a password, write & as %26");
                }
                String name = decode(parts[0], jdbc);
                parameters.put(
                        DRIVER_NAMES.getOrDefault(name, name), parts.length == 1 ? "true" : decode(parts[1], jdbc));
            }
        }
        if (parameters.getOrDefault("host", "").startsWith("/")) {
            throw invalid("it names a Unix socket, and Kedge connects over TCP");
        }
        String hosts = Arrays.stream(url.group("hosts").split(",", -1))
                .map(DatabaseUrl::hostAndPort)
                .collect(joining(","));
        return new DatabaseUrl(hosts, path == null ? "" : decode(path, jdbc), parameters);
    }

    /** The URL for the JDBC driver, to be used with {@link #properties}. */
    public String jdbcUrl() {
        return "jdbc:postgresql://" + location(name -> !name.equals("user") && !SECRETS.contains(name));
    }

    /** A fresh copy of the user and the passwords. */
    public Properties properties() {
        Properties properties = new Properties();
        parameters.forEach((name, value) -> {
            if (name.equals("user") || SECRETS.contains(name)) {
                properties.setProperty(name, value);
            }
        });
        return properties;
    }

    public Connection connect() throws SQLException {
        return connect(0);
    }

    /** Connects, and gives the server this long for each answer; 0 for no limit. */
    public Connection connect(long silenceSeconds) throws SQLException {
        Properties properties = properties();
        // Without this, a server or a proxy that accepts and never answers holds its caller for ever. The URL can
        // override it.
        properties.setProperty("loginTimeout", "20");
        // A server that has vanished never reports its own time limit.
        properties.setProperty("socketTimeout", String.valueOf(silenceSeconds));
        try {
            return Pooler.adapt(DriverManager.getConnection(jdbcUrl(), properties));
        } catch (RuntimeException e) {
            // This is how the driver reports an interrupt.
            throw new SQLException(e.getMessage(), "08001", e);
        }
    }

    /** Libraries connect through this, so that their connections have every setting of the URL. */
    public DataSource dataSource() {
        return new PGSimpleDataSource() {
            @Override
            public Connection getConnection(@Nullable String user, @Nullable String password) throws SQLException {
                return connect();
            }
        };
    }

    /** Where the URL has no password, finds it as psql does: in PGPASSWORD, and then in the password file. */
    public DatabaseUrl withPasswordFrom(Map<String, String> environment) {
        // The driver reads the file itself, but looks in the account's home, which need not be HOME.
        if (!environment.containsKey("PGPASSFILE") && environment.containsKey("HOME")) {
            System.getProperties().putIfAbsent("org.postgresql.pgpassfile", environment.get("HOME") + "/.pgpass");
        }
        String password = environment.getOrDefault("PGPASSWORD", "");
        if (password.isEmpty() || parameters.containsKey("password")) {
            return this;
        }
        Map<String, String> completed = new TreeMap<>(parameters);
        completed.put("password", password);
        return new DatabaseUrl(hosts, database, completed);
    }

    /** Another database on the same server, with the same login. */
    public DatabaseUrl withDatabase(String name) {
        return new DatabaseUrl(hosts, name, parameters);
    }

    /** The whole URL, password included, as {@link #parse} reads it back. Never log it. */
    public String withPassword() {
        return "postgresql://" + location(name -> true);
    }

    @Override
    public String toString() {
        String user = parameters.get("user");
        return "postgresql://" + (user == null ? "" : encode(user) + "@") + location(name -> false);
    }

    private String location(Predicate<String> shown) {
        String query = parameters.entrySet().stream()
                .filter(parameter -> shown.test(parameter.getKey()))
                .map(parameter -> encode(parameter.getKey()) + "=" + encode(parameter.getValue()))
                .collect(joining("&"));
        return hosts + "/" + encode(database) + (query.isEmpty() ? "" : "?" + query);
    }

    private static String hostAndPort(String text) {
        Matcher host = HOST.matcher(text);
        if (!host.matches()) {
            throw invalid("its host or port is malformed; a port is a number, and an IPv6 address goes in brackets");
        }
        int port = host.group("port") == null ? DEFAULT_PORT : Integer.parseInt(host.group("port"));
        if (port < 1 || port > 65_535) {
            throw invalid("its port is not between 1 and 65535");
        }
        return (host.group("name").isEmpty() ? "localhost" : host.group("name")) + ":" + port;
    }

    /** The JDBC driver reads + as a space; libpq does not. */
    private static String decode(String text, boolean plusIsSpace) {
        try {
            return URLDecoder.decode(plusIsSpace ? text : text.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException quotesTheText) {
            throw invalid("it has a % without two hex digits after it; write % itself as %25");
        }
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    /** Quotes no part of the URL: in a malformed one, any part may be the password. */
    private static KedgeException invalid(String cause) {
        return new KedgeException("The database URL is not valid: " + cause
                + ". Write it as postgres://USER:PASSWORD@HOST:PORT/DATABASE.");
    }
}
