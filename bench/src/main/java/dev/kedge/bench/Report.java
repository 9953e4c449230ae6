package dev.kedge.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The figures of one run, as Markdown tables. Each row also goes to standard error as it is measured. */
final class Report {
    private static final double LEAST_LISTED_BYTES = 5;

    private final List<String> goals = new ArrayList<>();
    private final List<String> figures = new ArrayList<>();
    private final Map<String, Map<String, Double>> tableBytes = new LinkedHashMap<>();

    static double percentile(Collection<Double> samples, double fraction) {
        return samples.stream().sorted().toList().get((int) Math.round((samples.size() - 1) * fraction));
    }

    static double median(Collection<Double> samples) {
        return percentile(samples, 0.5);
    }

    static String amount(double value, String unit) {
        String digits = value >= 100 || value == Math.rint(value) ? "%,.0f" : value >= 10 ? "%.1f" : "%.2f";
        return (String.format(Locale.ROOT, digits, value) + " " + unit).strip();
    }

    static String count(long value) {
        return String.format(Locale.ROOT, "%,d", value);
    }

    void atMost(double goal, String what, String against, Comparison comparison, String unit) {
        add(
                what,
                against,
                comparison,
                unit,
                "≤ " + plain(goal),
                verdict(comparison.ratio() / goal, comparison.noise()));
    }

    void atLeast(double goal, String what, String against, Comparison comparison, String unit) {
        add(
                what,
                against,
                comparison,
                unit,
                "≥ " + plain(goal),
                verdict(goal / comparison.ratio(), comparison.noise()));
    }

    /** A goal for the measurement itself, where the others are for its ratio to a baseline. */
    void limit(double most, String what, double measured, String unit, String beside) {
        add(
                goals,
                what,
                amount(measured, unit),
                beside,
                "",
                "",
                ("≤ " + plain(most) + " " + unit).strip(),
                verdict(measured / most, 0));
    }

    /** A ratio that has no goal. */
    void compare(String what, String against, Comparison comparison, String unit) {
        add(what, against, comparison, unit, "", "");
    }

    void figure(String what, double value, String unit) {
        add(figures, what, amount(value, unit));
    }

    /** Adds a column to the bytes that each table takes for a transaction. */
    void tables(String heading, DiskUse disk, long transactions) {
        Map<String, Double> each = new HashMap<>();
        disk.tables().forEach((table, bytes) -> each.put(table, (double) bytes / transactions));
        tableBytes.put(heading, each);
    }

    String markdown() {
        return table(List.of("What", "Measured", "Against", "Ratio", "Noise", "Goal", ""), goals)
                + table(List.of("With no goal", "Measured"), figures)
                + table(
                        Stream.concat(Stream.of("Bytes per transaction"), tableBytes.keySet().stream())
                                .toList(),
                        tableBytes.isEmpty() ? List.of() : rowsOfTableBytes());
    }

    private List<String> rowsOfTableBytes() {
        Map<String, Double> largest = new TreeMap<>();
        tableBytes.values().forEach(column -> column.forEach((table, bytes) -> largest.merge(table, bytes, Math::max)));
        List<String> listed = largest.keySet().stream()
                .filter(table -> largest.getOrDefault(table, 0.0) >= LEAST_LISTED_BYTES)
                .sorted(Comparator.comparingDouble(table -> -largest.getOrDefault(table, 0.0)))
                .toList();
        List<String> rows = new ArrayList<>();
        listed.forEach(table -> rows.add(sumOfTables(table, table::equals)));
        rows.add(sumOfTables("Smaller tables", table -> !listed.contains(table)));
        rows.add(sumOfTables("All", table -> true));
        return rows;
    }

    private String sumOfTables(String name, Predicate<String> counted) {
        Stream<String> sums = tableBytes.values().stream()
                .map(column -> count(Math.round(column.entrySet().stream()
                        .filter(table -> counted.test(table.getKey()))
                        .mapToDouble(Map.Entry::getValue)
                        .sum())));
        return row(Stream.concat(Stream.of(name), sums).toList());
    }

    /** @param excess over 1 if the measurement is on the wrong side of its goal */
    private static String verdict(double excess, double noise) {
        return excess <= 1 ? "met" : excess <= 1 + noise ? "met, within the noise" : "**missed**";
    }

    private void add(String what, String against, Comparison comparison, String unit, String goal, String verdict) {
        add(
                goals,
                what,
                amount(comparison.measured(), unit),
                against + ": " + amount(comparison.baseline(), unit),
                String.format(Locale.ROOT, "%.2f", comparison.ratio()),
                comparison.noise() == 0 ? "" : String.format(Locale.ROOT, "±%.0f%%", 100 * comparison.noise()),
                goal,
                verdict);
    }

    private static void add(List<String> rows, String... cells) {
        rows.add(row(List.of(cells)));
        System.err.print(rows.get(rows.size() - 1));
    }

    private static String plain(double goal) {
        return new BigDecimal(goal, new MathContext(3)).stripTrailingZeros().toPlainString();
    }

    private static String table(List<String> headings, List<String> rows) {
        return rows.isEmpty()
                ? ""
                : "\n" + row(headings) + "|---".repeat(headings.size()) + "|\n" + String.join("", rows);
    }

    private static String row(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |\n";
    }
}
