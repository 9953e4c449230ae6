package dev.kedge.api.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** Sorts by one stable pass a field, the last field first, so that chain order is left to break the ties. */
final class Sorting {
    private Sorting() {}

    static List<Row> sorted(Question question, List<Row> inChainOrder) {
        List<Row> rows = new ArrayList<>(inChainOrder);
        String chain = question.list().chainField();
        if (question.sort().contains("-" + chain)) {
            Collections.reverse(rows);
        }
        List<String> terms = question.sort().stream()
                .takeWhile(term -> !field(term).equals(chain))
                .toList();
        for (int i = terms.size() - 1; i >= 0; i--) {
            Comparator<Row> ascending = ascending(field(terms.get(i)));
            rows.sort(terms.get(i).startsWith("-") ? ascending.reversed() : ascending);
        }
        return rows;
    }

    private static String field(String term) {
        return term.replace("-", "");
    }

    // Lower-case hex sorts as its bytes do.
    private static Comparator<Row> ascending(String field) {
        return switch (field) {
            case "name" -> by(field, hex -> hex);
            case "text" -> by(field, text -> Items.hex(text.getBytes(UTF_8)));
            default -> by(field, BigInteger::new);
        };
    }

    private static <T extends Comparable<T>> Comparator<Row> by(String field, Function<String, T> value) {
        return Comparator.comparing(
                row -> row.item().get(field).isNull()
                        ? null
                        : value.apply(row.item().get(field).asText()),
                Comparator.nullsLast(Comparator.<T>naturalOrder()));
    }
}
