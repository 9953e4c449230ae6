package dev.kedge.bench;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.store.blocks.StoredBlocks;
import dev.kedge.store.sql.Sessions;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** History pages per second over HTTP, against the release and against pgbench running the statements that PostgreSQL logged for one such page. */
record ThroughputBench(Lab lab, Indexed index, int repeats) {
    private static final int CLIENTS = 4;
    private static final int SECONDS = 4;

    /** Each contender takes its turn this often for each repeat, so that a slow moment of the machine favours none. */
    private static final int TURNS = 5;

    /** On two busy cores, the compiler needs this long to finish. */
    private static final int WARM_UP_SECONDS = 60;

    private static final Pattern LOGGED =
            Pattern.compile("(?m)LOG: {2}execute [^:]*: (.*(?:\\n\\t.*)*)(?:\\n.*DETAIL: {2}[Pp]arameters: (.*))?");
    private static final Pattern PARAMETER = Pattern.compile("\\$(\\d+) = ('[^']*'|NULL)");

    private record Request(
            String name, String path, @Nullable String body) {}

    void measure(Report report, Release release, DatabaseUrl released) throws Exception {
        Credential key = index.cast().busiestKey();
        Hash tip = Sessions.read(
                index.url(), sql -> new StoredBlocks(sql).tip().orElseThrow().hash());
        for (Request request : List.of(
                new Request("v1", "/v1/transactions?address=" + key, null),
                new Request(
                        "Carp",
                        "/transaction/history",
                        "{\"addresses\": [\"" + key + "\"], \"limit\": 100, \"untilBlock\": \"" + tip + "\"}"))) {
            Path statements = Files.writeString(lab.folder("load").resolve("statements.sql"), statementsOf(request));
            Path script = Files.writeString(
                    lab.folder("load").resolve("request.lua"),
                    request.body() == null
                            ? ""
                            : "wrk.method = 'POST'\nwrk.headers['Content-Type'] = 'application/json'\nwrk.body = '"
                                    + request.body() + "'\n");
            List<Double> overHttp = new ArrayList<>();
            List<Double> direct = new ArrayList<>();
            List<Double> ofRelease = new ArrayList<>();
            try (Child serving = lab.kedge(index.url(), "serve", "--port", 0);
                    Child older = lab.start(release.launcher(), Lab.USUAL_HEAP, released, "serve", "--port", 0)) {
                String url = serving.api().base() + request.path();
                String olderUrl = older.api().base() + request.path();
                wrk(url, script, WARM_UP_SECONDS);
                wrk(olderUrl, script, WARM_UP_SECONDS);
                for (int i = 0; i < TURNS * repeats; i++) {
                    overHttp.add(wrk(url, script, SECONDS));
                    ofRelease.add(wrk(olderUrl, script, SECONDS));
                    direct.add(pgbench(statements));
                }
            }
            report.atLeast(
                    1.3,
                    "History pages per second over HTTP, " + request.name(),
                    Report.median(overHttp),
                    "the release",
                    Report.median(ofRelease),
                    "");
            report.atLeast(
                    0.5,
                    "History pages per second over HTTP, " + request.name(),
                    Report.median(overHttp),
                    "pgbench",
                    Report.median(direct),
                    "");
        }
    }

    private static double wrk(String url, Path script, int seconds) throws IOException, InterruptedException {
        try (Child wrk = new Child(Map.of(), "wrk", "-t1", "-c" + CLIENTS, "-d" + seconds, "-s", script, url)) {
            // A line about errors comes first, and is no number.
            return Double.parseDouble(wrk.await("(?:Requests/sec: +|(?=Non-2xx))(.+)"));
        }
    }

    private double pgbench(Path statements) throws IOException, InterruptedException {
        String options = (Sessions.INDEX_PLANS + ";").replaceAll("SET (\\w+) = (\\w+);\\s*", "-c $1=$2 ")
                + "-c default_transaction_isolation=repeatable\\ read";
        Properties login = index.url().properties();
        try (Child pgbench = new Child(
                Map.of(
                        "PGOPTIONS",
                        options,
                        "PGUSER",
                        login.getProperty("user"),
                        "PGPASSWORD",
                        login.getProperty("password")),
                "pgbench",
                "-n",
                "-M",
                "prepared",
                "-c",
                CLIENTS,
                "-T",
                SECONDS,
                "-f",
                statements,
                index.url().jdbcUrl().replaceAll("^jdbc:|\\?.*", ""))) {
            return Double.parseDouble(pgbench.await("^tps = ([\\d.]+)"));
        }
    }

    private String statementsOf(Request request) throws Exception {
        String database = Lab.nameOf(index.url());
        Lab.execute(index.url(), "ALTER DATABASE " + database + " SET log_statement = 'all'");
        String log;
        try (Child serving = lab.kedge(index.url(), "serve", "--port", 0)) {
            HttpRequest.Builder call =
                    HttpRequest.newBuilder(URI.create(serving.api().base() + request.path()));
            if (request.body() != null) {
                call.POST(HttpRequest.BodyPublishers.ofString(request.body()));
            }
            // The request is sent twice, because the first also reads what the server then caches.
            for (int i = 0; i < 2; i++) {
                HttpClient.newHttpClient().send(call.build(), HttpResponse.BodyHandlers.discarding());
            }
            log = Files.readString(lab.serverLog());
        } finally {
            Lab.execute(index.url(), "ALTER DATABASE " + database + " RESET log_statement");
        }
        // Only the last transaction's statements count, so the lines of other connections are left out.
        String last = log.substring(log.lastIndexOf('\n', log.lastIndexOf(": BEGIN")));
        String process = last.substring(last.indexOf('['), last.indexOf(']') + 1);
        String own = last.lines()
                .filter(line -> line.contains(process) || line.startsWith("\t"))
                .collect(Collectors.joining("\n"));
        return LOGGED.matcher(own)
                .results()
                .map(logged -> inline(logged.group(1), Objects.toString(logged.group(2), "")) + ";\n")
                .collect(Collectors.joining());
    }

    private static String inline(String statement, String parameters) {
        Map<String, String> values = PARAMETER
                .matcher(parameters)
                .results()
                .collect(Collectors.toMap(one -> one.group(1), one -> one.group(2)));
        return Pattern.compile("\\$(\\d+)")
                .matcher(statement)
                .replaceAll(place -> Matcher.quoteReplacement(requireNonNull(values.get(place.group(1)))));
    }
}
