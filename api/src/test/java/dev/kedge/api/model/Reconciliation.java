package dev.kedge.api.model;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.support.Http;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Holds a finished walk to what the API's other routes say: changes add up to a balance, and movements lead to UTxOs. */
record Reconciliation(Question question, Requests requests, Instance instance, Dice dice, Coverage coverage) {

    /** @param forked whether a fork took the walk's {@code until} on the way */
    void check(List<Row> delivered, ModelBlock until, boolean forked) {
        // An authorizer judges each list by itself, so that nothing need add up.
        if (delivered.isEmpty() || requests.sight.hiddenPercent() != null) {
            return;
        }
        if (isWholeHistory()) {
            changesAddUp(delivered, until);
            coverage.reached(forked ? Case.CHANGES_ADD_UP_ACROSS_A_FORK : Case.CHANGES_ADD_UP);
        } else if (isAllMovementsSinceABlock()) {
            movementsLeadOn(delivered, until);
            coverage.reached(forked ? Case.MOVEMENTS_LEAD_TO_UTXOS_ACROSS_A_FORK : Case.MOVEMENTS_LEAD_TO_UTXOS);
        }
    }

    private boolean isWholeHistory() {
        return question.include().contains("change")
                && question.hasOnly("address", "part")
                && question.bounds().equals(Bounds.NONE)
                && !requests.sight.canHide(ListKind.TRANSACTIONS);
    }

    private boolean isAllMovementsSinceABlock() {
        return question.list() == ListKind.MOVEMENTS
                && question.course() == Question.Course.OLDEST_FIRST
                && question.bounds().equals(Bounds.after(question.bounds().after()));
    }

    private void changesAddUp(List<Row> history, ModelBlock until) {
        Amount sum = new Amount();
        history.forEach(row -> sum.add(row.item().get("change")));
        ObjectNode balance = ask(BalanceCheck.PATH, parametersAsOf(until)).deepCopy();
        assertThat(balance.retain("lovelace", "assets"))
                .as("the balance, against the changes")
                .isEqualTo(sum.json());
    }

    private void movementsLeadOn(List<Row> movements, ModelBlock until) {
        ModelBlock start = question.bounds().after();
        Map<String, JsonNode> utxos = start == null ? new LinkedHashMap<>() : utxosAsOf(start);
        for (JsonNode movement : Row.items(movements)) {
            JsonNode output = movement.get("output");
            if (movement.get("kind").asText().equals("spent")) {
                assertThat(utxos.remove(reference(output))).as("what is spent").isEqualTo(output);
            } else {
                assertThat(utxos.put(reference(output), output))
                        .as("what a new output replaces")
                        .isNull();
            }
        }
        assertThat(List.copyOf(utxos.values()))
                .as("where the movements lead")
                .isEqualTo(List.copyOf(utxosAsOf(until).values()));
    }

    private Map<String, JsonNode> utxosAsOf(ModelBlock block) {
        Map<String, JsonNode> utxos = new LinkedHashMap<>();
        String cursor = null;
        do {
            Map<String, Object> parameters = parametersAsOf(block);
            parameters.put("limit", 1_000);
            parameters.put("cursor", cursor);
            JsonNode page = ask(ListKind.UTXOS.path(), parameters);
            page.get("items").forEach(output -> utxos.put(reference(output), output));
            cursor = page.get("nextCursor").textValue();
        } while (cursor != null);
        return utxos;
    }

    private Map<String, Object> parametersAsOf(ModelBlock block) {
        Map<String, Object> parameters = new Spelling(dice).of(question.about(ListKind.UTXOS));
        parameters.put("until", block.hash.hex());
        return parameters;
    }

    private JsonNode ask(String path, Map<String, Object> parameters) {
        Http.Answer answer = requests.send(instance, null, path, parameters);
        assertThat(answer.status()).as("status").isEqualTo(200);
        return answer.body();
    }

    private static String reference(JsonNode output) {
        return output.get("tx").asText() + "#" + output.get("index");
    }
}
