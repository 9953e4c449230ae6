package dev.kedge.bench;

import static java.util.Objects.requireNonNull;

import com.bloxbean.cardano.client.crypto.Bech32;
import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.PolicyId;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Checks that a page costs the same whatever lies behind it. It adds blocks that the chain's generator does not know. */
record FlatnessBench(Indexed index, Caller api, Report report) {
    private static final int PAGE = 100;
    private static final int CANDIDATES_FOR_QUIET = 200;
    private static final int NUMBERED_WALKS = 4;
    private static final int NUMBERED_PAGE = 25;
    private static final int MOST_NUMBERED_PAGES = 1_000;

    /** The size of each long past and crowd that is added, as a part of the chain's transactions. */
    private static final int CROWD_PART = 4;

    /** How many rows a list has, and the cursor of its last full page. */
    private record End(long rows, String cursor) {}

    void measure() throws Exception {
        String history = "/v1/transactions?address=" + index.cast().busiestKey();
        End end = endOf(history);
        histories(history, end);
        numberedPages(end.rows());
        Twins twins = new Twins(index);
        int crowd = (int) (index.chain().transactions() / CROWD_PART);
        longPasts(twins, end.rows(), crowd);
        new CrowdsBench(twins, crowd, api, report).measure();
    }

    private void histories(String first, End end) throws Exception {
        compare(
                1.2,
                "The last full page of a key with " + Report.count(end.rows()) + " transactions",
                first + "&cursor=" + end.cursor(),
                "its first page",
                first);
        Map.Entry<Integer, String> quiet = quietestWithAFullPage();
        compare(1.5, "A page of that key", first, "a key with " + quiet.getKey() + " transactions", quiet.getValue());
        compare(
                3,
                "A page over 50 keys, that one included",
                first
                        + index.cast().addresses().stream()
                                .limit(49)
                                .map(address -> "," + address)
                                .collect(Collectors.joining()),
                "one key",
                first);
    }

    /** The length and the path of a history. */
    private Map.Entry<Integer, String> quietestWithAFullPage() throws IOException {
        TreeMap<Integer, String> byLength = new TreeMap<>();
        for (Address address : index.cast().addresses().subList(0, CANDIDATES_FOR_QUIET)) {
            if (address.payment() != null) {
                String path = "/v1/transactions?address=" + address.payment();
                byLength.put(
                        api.get(path + "&limit=1&count=true")
                                .at("/count/atLeast")
                                .asInt(),
                        path);
            }
        }
        return requireNonNull(byLength.ceilingEntry(PAGE), "The chain is too short for a second key with a full page");
    }

    /** Blockfrost's pages have numbers and no cursors, so a late one is quick only in a walk. Each walk is a turn. */
    private void numberedPages(long rows) throws Exception {
        int pages = (int) Math.min(MOST_NUMBERED_PAGES, rows / NUMBERED_PAGE);
        int compared = Math.max(1, pages / 20);
        String list =
                "/api/v0/addresses/" + Bech32.encode(index.cast().busiestKey().hash(), "addr_vkh")
                        + "/transactions?count=" + NUMBERED_PAGE + "&page=";
        Turns<Double> walks = new Turns<>(new ArrayList<>(), new ArrayList<>());
        // The first walk only warms the server up.
        for (int walk = 0; walk <= NUMBERED_WALKS; walk++) {
            List<Double> millis = new ArrayList<>();
            for (int page = 1; page <= pages; page++) {
                millis.add(api.millis(list + page));
            }
            if (walk > 0) {
                walks.baseline().add(Report.median(millis.subList(0, compared)));
                walks.measured().add(Report.median(millis.subList(pages - compared, pages)));
            }
        }
        report.atMost(
                1.5,
                "The last of " + Report.count(pages) + " pages of that key, through Blockfrost's API",
                "the first",
                walks.of(Double::doubleValue),
                "ms");
    }

    private End endOf(String list) throws IOException {
        long rows = PAGE;
        String lastFull = api.get(list).get("nextCursor").asText();
        for (String cursor = lastFull; cursor != null; ) {
            JsonNode page = api.get(list + "&cursor=" + cursor);
            rows += page.get("items").size();
            lastFull = page.get("items").size() == PAGE ? cursor : lastFull;
            cursor = page.get("nextCursor").textValue();
        }
        return new End(rows, lastFull);
    }

    private void longPasts(Twins twins, long transactions, int mints) throws Exception {
        Credential key = index.cast().busiestKey();
        PolicyId policy = index.cast().policies().get(0);
        String utxos = "/v1/utxos?part=payment&address=";
        String addresses = "/v1/addresses?credential=";
        String assets = "/v1/assets?include=supply&policy=";
        twins.lengthenPast(
                api.get(utxos + key).get("items").size(),
                api.get(assets + policy).get("items"),
                mints);
        JsonNode held = api.get(utxos + key).get("items");
        int addressCount = api.get(addresses + key).get("items").size();
        JsonNode minted = api.get(assets + policy).get("items");
        twins.add(held, addressCount, minted);
        String same = "the same with no past";
        String behind = " behind " + Report.count(transactions) + " transactions";
        compare(1.5, held.size() + " UTxOs" + behind, utxos + key, same, utxos + Twins.HOLDER);
        compare(1.5, addressCount + " addresses" + behind, addresses + key, same, addresses + Twins.OWNER);
        compare(
                1.5,
                minted.size() + " assets with their supply behind over " + Report.count(mints) + " mints",
                assets + policy,
                same,
                assets + Twins.POLICY);
    }

    private void compare(double goal, String what, String path, String against, String otherPath) throws Exception {
        report.atMost(goal, what, against, api.compare(path, otherPath), "ms");
    }
}
