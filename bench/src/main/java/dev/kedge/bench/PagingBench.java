package dev.kedge.bench;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.v1.ListRoutes;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.query.list.ListDefinition;
import dev.kedge.store.read.Snapshot;
import dev.kedge.store.sql.Sessions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Checks that a page costs the same whatever lies behind it. Pages have 100 rows, and are fetched over HTTP from `serve`. */
record PagingBench(Indexed large, Caller api, Report report) {

    static void measure(Lab lab, Indexed small, Indexed large, Report report) throws Exception {
        long start = System.nanoTime();
        try (Child serving = lab.kedge(large.url(), "serve", "--port", 0)) {
            Caller api = serving.api();
            api.get("/v1/tip");
            report.figure("Starting `serve`, until its first answer", (System.nanoTime() - start) / 1e9, "s");
            PagingBench bench = new PagingBench(large, api, report);
            // This comparison comes first, while neither process has had more time to warm up than the other.
            try (Child other = lab.kedge(small.url(), "serve", "--port", 0)) {
                bench.againstSmall(other.api());
            }
            bench.histories();
            bench.numberedPages();
            Twins twins = new Twins(large);
            bench.longPasts(twins);
            new CrowdsBench(twins, api, report).measure();
            report.figure("Peak memory of `serve`, under -Xmx1g", serving.peakMegabytes(), "MB");
        }
    }

    private void againstSmall(Caller small) throws Exception {
        double[] worst = {0, 1};
        String worstList = "";
        for (ListDefinition<Snapshot, ?> list : ListRoutes.LISTS) {
            String path = "/v1/" + list.name() + "?sort=-" + list.sorts().get(0)
                    + (list.name().equals("holdings")
                            ? "&policy=" + large.cast().policies().get(1)
                            : "");
            double[] millis = Caller.compare(api, path, small, path);
            if (millis[0] / millis[1] > worst[0] / worst[1]) {
                worst = millis;
                worstList = list.name();
            }
        }
        report.atMost(
                1.3,
                "The worst list's newest page (`" + worstList + "`), large chain",
                worst[0],
                "small chain",
                worst[1],
                "ms");
    }

    private void histories() throws Exception {
        Credential key = large.cast().busiestKey();
        String first = "/v1/transactions?address=" + key;
        String transactions = String.format(
                Locale.ROOT,
                "%,d",
                large.count("SELECT count(*) FROM history WHERE key_id = " + idOf("credential", key)));
        compare(
                1.2,
                "The last full page of a key with " + transactions + " transactions",
                first + "&cursor=" + lastFullPage(first),
                "its first page",
                first);

        Credential quiet = Sessions.read(
                large.url(), sql -> new Credential(sql.fetchSingle("""
                SELECT bytes FROM credential JOIN (SELECT key_id AS id, count(*) FROM history GROUP BY 1 HAVING count(*) > 100) keys USING (id)
                ORDER BY abs(count - 200), id LIMIT 1""").get(0, byte[].class)));
        compare(
                1.5,
                "A page of that key",
                first,
                "a key with " + large.count("SELECT count(*) FROM history WHERE key_id = " + idOf("credential", quiet))
                        + " transactions",
                "/v1/transactions?address=" + quiet);
        compare(
                3,
                "A page over 50 keys, that one included",
                first
                        + large.cast().addresses().stream()
                                .limit(49)
                                .map(address -> "," + address)
                                .collect(Collectors.joining()),
                "one key",
                first);
    }

    /** Each walk through Blockfrost's pages gives one sample of the first and of the last. A small chain gets smaller pages. */
    private void numberedPages() throws Exception {
        long ofKey =
                (long) (large.chain().transactions() * large.chain().shape().busiestShare());
        String list =
                "/api/v0/addresses/" + Bech32.encode(large.cast().busiestKey().hash(), "addr_vkh")
                        + "/transactions?count=" + Math.min(100, ofKey / 1_250) + "&page=";
        List<Double> first = new ArrayList<>();
        List<Double> last = new ArrayList<>();
        for (int walk = 0; walk < 21; walk++) {
            first.add(api.millis(list + 1));
            for (int page = 2; page < 1_000; page++) {
                api.millis(list + page);
            }
            last.add(api.millis(list + 1_000));
        }
        report.atMost(
                1.5,
                "Page 1,000 of that key's history, through Blockfrost's API",
                Report.median(last),
                "page 1",
                Report.median(first),
                "ms");
    }

    private String lastFullPage(String list) throws IOException {
        String cursor = api.get(list).get("nextCursor").asText();
        for (int limit : List.of(1_000, 100)) {
            String before = cursor;
            for (JsonNode page = api.get(list + "&limit=" + limit + "&cursor=" + cursor);
                    page.get("items").size() == limit; ) {
                before = cursor;
                if (page.get("nextCursor").isNull()) {
                    break;
                }
                cursor = page.get("nextCursor").asText();
                page = api.get(list + "&limit=" + limit + "&cursor=" + cursor);
            }
            cursor = before;
        }
        return cursor;
    }

    private void longPasts(Twins twins) throws Exception {
        Credential key = large.cast().busiestKey();
        PolicyId policy = large.cast().policies().get(0);
        String utxos = "/v1/utxos?part=payment&address=";
        String addresses = "/v1/addresses?credential=";
        String assets = "/v1/assets?include=supply&policy=";
        twins.lengthenPast(
                api.get(utxos + key).get("items").size(),
                api.get(assets + policy).get("items"));
        JsonNode held = api.get(utxos + key).get("items");
        int addressCount = api.get(addresses + key).get("items").size();
        JsonNode minted = api.get(assets + policy).get("items");
        twins.add(held, addressCount, minted);
        int utxoCount = held.size();
        long spent = large.count("SELECT count(*) FROM spent_output WHERE payment_id = " + idOf("credential", key));
        long mints = large.count("SELECT count(*) FROM mint WHERE policy_id = " + idOf("policy", policy));
        String same = "the same with no past";
        compare(
                1.5,
                String.format(Locale.ROOT, "%d UTxOs behind %,d spent", utxoCount, spent),
                utxos + key,
                same,
                utxos + Twins.HOLDER);
        compare(
                1.5,
                String.format(Locale.ROOT, "%d addresses behind %,d outputs", addressCount, spent + utxoCount),
                addresses + key,
                same,
                addresses + Twins.OWNER);
        compare(
                1.5,
                String.format(Locale.ROOT, "%d assets with their supply behind %,d mints", minted.size(), mints),
                assets + policy,
                same,
                assets + Twins.POLICY);
        report.figure(
                "That key's UTxOs as of the middle of the chain",
                Caller.compare(
                        api,
                        utxos + key + "&until="
                                + api.get("/v1/blocks/"
                                                + api.get("/v1/tip")
                                                                .get("height")
                                                                .asLong()
                                                        / 2)
                                        .get("hash")
                                        .asText(),
                        api,
                        "/v1/tip")[0],
                "ms");
    }

    private void compare(double target, String what, String path, String against, String otherPath) throws Exception {
        double[] millis = Caller.compare(api, path, api, otherPath);
        report.atMost(target, what, millis[0], against, millis[1], "ms");
    }

    private static String idOf(String table, Bytes key) {
        return "(SELECT id FROM " + table + " WHERE bytes = '\\x" + key.hex() + "')";
    }
}
