package dev.kedge.api.pending;

import static dev.kedge.api.pending.Purse.FEE;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.Payer;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sends payments and double spends at random while the chain grows and forks, and holds every answer to a {@link PendingModel}. */
class PendingModelTest extends WithPurses {
    private static final int STEPS = 100;

    private final List<Payer> payers = List.of(payer, new Payer(2));
    private final PendingModel model = new PendingModel(purses, TestChain.NETWORK.securityParameter());
    private final List<PendingModel.Tx> made = new ArrayList<>();

    /** No block takes these, as if a script of theirs failed. */
    private final Set<PendingModel.Tx> shunned = new HashSet<>();

    private final Map<PendingModel.Tx, String> lastFates = new HashMap<>();
    private final Set<String> seen = new TreeSet<>();
    private Random random;

    @ParameterizedTest
    @ValueSource(longs = {1, 2})
    void theSetIsWhatTheModelWorksOut(long seed) {
        random = new Random(seed);
        for (int step = 0; step < STEPS; step++) {
            int dice = random.nextInt(20);
            if (dice < 9) {
                send(spending(model.unspentWithPending()));
            } else if (dice < 11) {
                send(spending(model.unspent()));
            } else if (dice < 12 && !made.isEmpty()) {
                send(anyOf(made));
            } else {
                changeTheChain(dice < 18 ? 0 : 1 + random.nextInt(3));
                made.forEach(this::compareFate);
            }
            compareLists(anyOf(payers));
        }

        assertThat(seen)
                .contains(
                        "rejected",
                        "pending, confirmed",
                        "confirmed, pending",
                        "pending, It expired",
                        "pending, It lost",
                        "pending, It depends");
    }

    private void send(PendingModel.Tx tx) {
        Http.Answer answer = send(http, tx.forged());
        assertThat(answer.status()).as("%s", answer.body()).isEqualTo(model.send(tx) ? 202 : 400);
        seen.add(answer.code());
        if (!made.contains(tx)) {
            made.add(tx);
        }
        compareFate(tx);
    }

    /** It favours the newest outputs, which makes chains. */
    private PendingModel.Tx spending(Map<OutputRef, Purse> outputs) {
        List<Purse> all = List.copyOf(outputs.values());
        Purse first = anyOf(random.nextBoolean() ? all : all.subList(Math.max(0, all.size() - 3), all.size()));
        List<Purse> inputs = Stream.of(first, anyOf(all))
                .distinct()
                .filter(input -> input.owner() == first.owner())
                .toList();
        List<OutputRef> references = Stream.of(anyOf(all))
                .filter(other -> !inputs.contains(other) && random.nextInt(6) == 0)
                .map(Purse::ref)
                .toList();
        long ttl = random.nextInt(3) == 0
                ? model.tipSlot() + 1 + 5L * random.nextInt(6)
                : 1_000_000 + random.nextInt(1_000_000);
        long total = inputs.stream().mapToLong(Purse::lovelace).sum() - FEE;
        List<Long> amounts = total > 20 * Purse.ADA && random.nextInt(4) > 0
                ? List.of(total / 2, total - total / 2)
                : List.of(total);
        List<Payer> owners = amounts.stream().map(any -> anyOf(payers)).toList();

        TxBuilder builder = new TxBuilder().fee(FEE).ttl(BigInteger.valueOf(ttl));
        inputs.forEach(input -> builder.spend(input.ref()));
        references.forEach(builder::reference);
        IntStream.range(0, amounts.size()).forEach(i -> builder.pay(owners.get(i).address, amounts.get(i)));
        ForgedTx forged = first.owner().sign(builder);
        PendingModel.Tx tx = new PendingModel.Tx(
                forged,
                inputs.stream().map(Purse::ref).toList(),
                references,
                IntStream.range(0, amounts.size())
                        .mapToObj(i -> new Purse(owners.get(i), forged.output(i), amounts.get(i)))
                        .toList(),
                ttl);
        if (random.nextInt(10) == 0) {
            shunned.add(tx);
        }
        return made.stream()
                .filter(earlier -> earlier.hash().equals(tx.hash()))
                .findFirst()
                .orElse(tx);
    }

    /** A block takes any transaction that fits, even a dropped or a refused one, and now and then one that was never sent. */
    private void changeTheChain(int wantedDepth) {
        int depth = Math.min(wantedDepth, model.blocks.size() - 1);
        Hash forkPoint = chain.undo(depth);
        model.blocks.subList(model.blocks.size() - depth, model.blocks.size()).clear();

        List<ForgedBlock> branch = new ArrayList<>();
        for (int left = Math.max(1, depth + random.nextInt(2)); left > 0; left--) {
            Map<OutputRef, Purse> outputs = model.unspent();
            long slot = model.tipSlot() + 10;
            List<PendingModel.Tx> taken = new ArrayList<>();
            for (PendingModel.Tx tx :
                    Stream.concat(Stream.of(spending(outputs)), made.stream()).toList()) {
                if (!shunned.contains(tx) && random.nextInt(3) == 0 && PendingModel.apply(tx, outputs, slot)) {
                    taken.add(tx);
                }
            }
            model.blocks.add(new PendingModel.Block(slot, taken));
            branch.add(chain.add(taken.stream().map(PendingModel.Tx::forged).toArray(ForgedTx[]::new)));
        }
        model.settle();
        if (depth == 0) {
            index.append(branch);
        } else {
            index.switchTo(forkPoint, branch);
        }
    }

    private void compareFate(PendingModel.Tx tx) {
        String expected = model.fateOf(tx);
        // What has stayed as it was is asked about less often.
        if (lastFates.getOrDefault(tx, "").matches(expected) && random.nextInt(8) > 0) {
            return;
        }
        Http.Answer answer = http.get("/v1/pending/" + tx.hash());
        String fate = switch (answer.status() == 404
                ? "unknown"
                : answer.ok().get("status").asText()) {
            case "confirmed" -> "confirmed in " + answer.body().at("/block/slot");
            case "dropped" -> answer.body().get("reason").asText();
            case "pending" -> "pending";
            default -> "unknown";
        };
        assertThat(fate).matches(expected);
        seen.add(kindOf(lastFates.put(tx, fate)) + ", " + kindOf(fate));
    }

    private void compareLists(Payer owner) {
        assertThat(pendingIn(http, ""))
                .isEqualTo(model.pending().stream().map(tx -> tx.hash().hex()).toList());
        List<Purse> owned = new ArrayList<>(model.unspentWithPending().values().stream()
                .filter(output -> output.owner() == owner)
                .toList());
        JsonNode balance =
                http.get("/v1/balance?pending=true&address=" + owner.address).ok();
        assertThat(balance.get("lovelace").asLong())
                .isEqualTo(owned.stream().mapToLong(Purse::lovelace).sum());
        assertThat(balance.get("utxos").asInt()).isEqualTo(owned.size());

        String sort = anyOf(List.of("chain", "-chain", "lovelace", "-lovelace"));
        if (sort.equals("-chain")) {
            Collections.reverse(owned);
        }
        List<JsonNode> walked = http.walk("/v1/utxos?pending=true&limit=4&sort=" + sort + "&address=" + owner.address);
        Set<OutputRef> stored = model.unspent().keySet();
        List<String> expected = owned.stream()
                .map(output -> output.ref() + " " + output.lovelace() + " " + !stored.contains(output.ref()))
                .toList();
        List<String> rows = walked.stream()
                .map(row -> row.get("tx").asText() + "#" + row.get("index") + " "
                        + row.get("lovelace").asText() + " " + row.has("pending"))
                .toList();
        if (sort.endsWith("chain")) {
            assertThat(rows).isEqualTo(expected);
        } else {
            assertThat(rows).containsExactlyInAnyOrderElementsOf(expected);
            assertThat(walked.stream()
                            .map(row -> (sort.startsWith("-") ? -1 : 1)
                                    * row.get("lovelace").asLong()))
                    .isSorted();
        }
    }

    private static String kindOf(String fate) {
        return String.valueOf(fate).replaceFirst("^(It \\w+|\\w+).*", "$1");
    }

    private <T> T anyOf(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }
}
