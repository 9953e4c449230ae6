package dev.kedge.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.paging.ListDefinition;
import dev.kedge.api.v1.ListRoutes;
import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Bytes;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.block.Header;
import dev.kedge.indexer.write.IndexWriter;
import dev.kedge.schema.Sessions;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** That a page costs the same whatever lies behind it. Pages have 100 rows, and are fetched over HTTP from `serve`. */
record PagingBench(Indexed large, Caller api, Report report) {

    static void measure(Lab lab, Indexed small, Indexed large, Report report) throws Exception {
        long start = System.nanoTime();
        try (Child serving = lab.kedge(large.url(), "serve", "--port", 0)) {
            Caller api = serving.api();
            api.get("/v1/tip");
            report.figure("Starting `serve`, until its first answer", (System.nanoTime() - start) / 1e9, "s");
            PagingBench bench = new PagingBench(large, api, report);
            // First, while neither process has had more time to warm up than the other.
            try (Child other = lab.kedge(small.url(), "serve", "--port", 0)) {
                bench.againstSmall(other.api());
            }
            bench.histories();
            bench.longPasts();
            report.figure("Peak memory of `serve`, under -Xmx1g", serving.peakMegabytes(), "MB");
        }
    }

    private void againstSmall(Caller small) throws Exception {
        double[] worst = {0, 1};
        String worstList = "";
        for (ListDefinition<?> list : ListRoutes.LISTS) {
            String path = "/v1/" + list.name() + "?sort=-" + list.sorts().get(0);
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

    /** Gives a new key and a new policy as many rows as the busiest have, each in a block of its own, and no past. */
    private void longPasts() throws Exception {
        Credential key = large.cast().busiestKey();
        PolicyId policy = large.cast().policies().get(0);
        String utxos = "/v1/utxos?address=";
        String addresses = "/v1/addresses?credential=";
        String assets = "/v1/assets?include=supply&policy=";
        List<ForgedTx> twins = new ArrayList<>();
        for (JsonNode utxo : api.get(utxos + key).get("items")) {
            Map<AssetId, BigInteger> held = utxo.get("assets")
                    .propertyStream()
                    .collect(Collectors.toMap(
                            asset -> AssetId.parse(asset.getKey()).orElseThrow(),
                            asset -> new BigInteger(asset.getValue().asText())));
            twins.add(new TxBuilder()
                    .fee(twins.size())
                    .pay(address(1, 0), utxo.get("lovelace").asLong(), held)
                    .build());
        }
        int utxoCount = twins.size();
        int addressCount = api.get(addresses + key).get("items").size();
        IntStream.range(0, addressCount)
                .forEach(i ->
                        twins.add(new TxBuilder().pay(address(2, 10 + i), 1).build()));
        PolicyId fresh = new PolicyId(hash(3));
        JsonNode minted = api.get(assets + policy).get("items");
        minted.forEach(asset -> twins.add(new TxBuilder()
                .mint(Map.of(
                        AssetId.of(
                                fresh, HexFormat.of().parseHex(asset.get("name").asText())),
                        BigInteger.ONE))
                .build()));
        try (IndexWriter writer = IndexWriter.open(large.url())) {
            Header tip = requireNonNull(large.chain().generator().tip());
            for (ForgedTx tx : twins) {
                ForgedBlock block = BlockForge.forge(tip, tip.slot() + 20, List.of(tx), 0, 10);
                writer.append(large.chain().decode(List.of(block)));
                tip = block.header();
            }
        }
        long spent = large.count("SELECT count(*) FROM spent_output WHERE payment_id = " + idOf("credential", key));
        long mints = large.count("SELECT count(*) FROM mint WHERE policy_id = " + idOf("policy", policy));
        String same = "the same with no past";
        compare(
                1.5,
                String.format(Locale.ROOT, "%d UTxOs behind %,d spent", utxoCount, spent),
                utxos + key,
                same,
                utxos + Credential.key(hash(1)));
        compare(
                1.5,
                String.format(Locale.ROOT, "%d addresses behind %,d outputs", addressCount, spent + utxoCount),
                addresses + key,
                same,
                addresses + Credential.key(hash(2)));
        compare(
                1.5,
                String.format(Locale.ROOT, "%d assets with their supply behind %,d mints", minted.size(), mints),
                assets + policy,
                same,
                assets + fresh);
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

    private static byte[] hash(int number) {
        return Blake2b.of(Credential.HASH_SIZE).add(number).finish();
    }

    private static Address address(int payment, int stake) {
        return new Address(ByteBuffer.allocate(57)
                .put((byte) 0)
                .put(hash(payment))
                .put(hash(stake))
                .array());
    }
}
