package dev.kedge.api.model;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.support.Http;
import dev.kedge.cardano.address.Credential;
import java.util.List;
import java.util.Map;

/**
 * Holds one balance, as of some block or moment, to the sum of the model's outputs.
 *
 * @param question of those outputs
 */
record BalanceCheck(Question question, Requests requests, Dice dice, Coverage coverage) {
    static final String PATH = "/v1/balance";

    void run(Instance instance) {
        Map<String, Object> parameters = new Spelling(dice).of(question);
        ModelBlock tip = instance.tip();
        int depth = dice.chance(0.25)
                ? 0
                : dice.between(1, dice.chance(0.6) ? instance.securityParameter + 2 : tip.height + 2);
        ModelBlock until = tip.back(depth);
        boolean complete = true;
        switch (dice.between(0, 3)) {
            case 0 -> parameters.put("until", until.hash.hex());
            case 1 -> parameters.put("confirmations", depth == 0 ? null : depth);
            default -> {
                long slot = Math.max(0, until.slot + dice.between(-1, 1));
                until = tip.chain().stream()
                        .filter(block -> block.slot <= slot)
                        .reduce((earlier, later) -> later)
                        .orElseThrow();
                complete = slot <= tip.slot;
                parameters.putAll(
                        dice.chance(0.5)
                                ? Map.of("toSlot", slot)
                                : Map.of("toTime", tip.timeOf(slot).toString()));
                coverage.reached(Case.BALANCE_AT_A_MOMENT);
            }
        }
        boolean withAssets = dice.chance(0.7);
        parameters.put("assets", (withAssets && dice.chance(0.8)) ? null : withAssets);

        List<Row> outputs = new Model(requests.sight).list(question, until);
        Amount sum = new Amount();
        outputs.forEach(row -> sum.add(row.item()));
        ObjectNode expected = sum.json()
                .put("utxos", outputs.size())
                .put("complete", complete)
                .set("until", Items.reference(until));
        if (!withAssets) {
            coverage.reachedIf(!expected.get("assets").isEmpty(), Case.BALANCE_WITHOUT_ASSETS);
            expected.putObject("assets");
        }
        Http.Answer answer = requests.send(instance, null, PATH, parameters);
        if (answer.code().equals("pruned")) {
            assertThat(instance.hasPrunedTheStateAt(until))
                    .as("the state has been pruned")
                    .isTrue();
            return;
        }
        assertThat(answer.body()).as("the balance").isEqualTo(expected);
        if (!outputs.isEmpty()) {
            noteReached(outputs, tip.height - until.height, instance.securityParameter);
        }
    }

    private void noteReached(List<Row> outputs, int depth, int securityParameter) {
        coverage.reachedIf(depth == 0, Case.BALANCE_AT_THE_TIP);
        coverage.reachedIf(depth > 0 && depth < securityParameter / 2, Case.RECENT_BALANCE);
        coverage.reachedIf(depth > securityParameter, Case.BALANCE_BELOW_K);
        coverage.reachedIf(question.part() != null, Case.BALANCE_BY_PART);
        coverage.reachedIf(question.goesBySpelling() && mixesSpellings(), Case.BALANCE_OF_MIXED_SPELLINGS);
        coverage.reachedIf(outputs.stream().anyMatch(this::matchesTwoKeys), Case.BALANCE_OF_OVERLAPPING_KEYS);
    }

    private boolean mixesSpellings() {
        return question.values("address").stream()
                        .filter(Credential.class::isInstance)
                        .map(key -> Question.spelledParts((Credential) key))
                        .distinct()
                        .count()
                > 1;
    }

    private boolean matchesTwoKeys(Row output) {
        return question.namesOf(Sight.addressOf(output.item())).stream()
                        .distinct()
                        .filter(question.values("address")::contains)
                        .count()
                > 1;
    }
}
