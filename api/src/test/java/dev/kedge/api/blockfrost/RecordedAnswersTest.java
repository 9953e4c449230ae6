package dev.kedge.api.blockfrost;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.api.support.Http;
import dev.kedge.api.support.TestIndex;
import dev.kedge.cardano.SharedChain;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** The hosted Blockfrost's own answers on preview, from blockfrost/blockfrost-tests. */
class RecordedAnswersTest {
    private static final int TIP_HEIGHT = 53_068;

    @TestFactory
    Stream<DynamicTest> eachComesOutTheSame() throws IOException {
        return compare("blockfrost-preview.jsonl", 259);
    }

    @TestFactory
    Stream<DynamicTest> eachOfTheLedgersComesOutTheSame() throws IOException {
        return compare("blockfrost-preview-ledger.jsonl", 144);
    }

    private static Stream<DynamicTest> compare(String file, int rows) throws IOException {
        List<JsonNode> recorded = new ArrayList<>();
        for (String line : Files.readAllLines(SharedChain.path("expected/" + file))) {
            recorded.add(new ObjectMapper().readTree(line));
        }
        assertThat(recorded).hasSize(rows);
        Http http = TestIndex.preview().http();
        return recorded.stream()
                .map(one -> DynamicTest.dynamicTest(one.get("path").asText(), () -> {
                    Http.Answer answer = http.get("/api/v0" + one.get("path").asText());
                    assertThat(answer.status())
                            .as("%s answered %s", one.get("path"), answer.body())
                            .isEqualTo(one.get("status").asInt());
                    JsonNode body =
                            answer.status() == 200 ? answer.body() : ((ObjectNode) answer.body()).without("message");
                    assertThat(difference(one.get("path").asText(), one.get("response"), body))
                            .isEmpty();
                }));
    }

    private static Optional<String> difference(String where, JsonNode theirs, JsonNode ours) {
        boolean same;
        if (theirs.has("$match")) {
            same = matches(theirs.get("$match").asText(), theirs.at("/args/0"), ours);
        } else if (theirs.isContainerNode()
                && theirs.getNodeType() == ours.getNodeType()
                && theirs.size() == ours.size()) {
            Stream<Optional<String>> parts = theirs.isArray()
                    ? IntStream.range(0, theirs.size())
                            .mapToObj(i -> difference(where + "/" + i, theirs.get(i), ours.get(i)))
                    : theirs.propertyStream()
                            .map(member -> difference(
                                    where + "/" + member.getKey(), member.getValue(), ours.path(member.getKey())));
            return parts.flatMap(Optional::stream).findFirst();
        } else {
            boolean numbers = theirs.isNumber() && ours.isNumber();
            same = numbers ? theirs.decimalValue().compareTo(ours.decimalValue()) == 0 : theirs.equals(ours);
        }
        return same ? Optional.empty() : Optional.of(where + " is " + ours + ", and theirs is " + theirs);
    }

    private static boolean matches(String matcher, JsonNode argument, JsonNode ours) {
        return switch (matcher) {
            case "confirmations" ->
                ours.intValue() == TIP_HEIGHT - argument.get("height").asInt();
            case "any" -> argument.asText().equalsIgnoreCase(ours.getNodeType().name());
            case "toBeOneOf" ->
                argument.valueStream()
                        .anyMatch(choice -> difference("", choice, ours).isEmpty());
            case "arrayContaining" ->
                argument.valueStream()
                        .allMatch(wanted -> ours.valueStream()
                                .anyMatch(item -> difference("", wanted, item).isEmpty()));
            case "toBeAssetQuantity" -> ours.isTextual() && ours.asText().matches("\\d+");
            case "toBeAssetUnit" -> ours.asText().matches("lovelace|\\p{XDigit}{56,120}");
            case "toBeStakeAddress" -> ours.asText().startsWith("stake_test1");
            default -> throw new AssertionError("An unknown matcher: " + matcher);
        };
    }
}
