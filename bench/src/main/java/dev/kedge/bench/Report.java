package dev.kedge.bench;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The figures of one run. */
final class Report {

    /** A measured ratio, with its target: an upper bound unless {@code atLeast}. */
    record Ratio(String what, String measured, String against, double value, double target, boolean atLeast) {
        boolean isMet() {
            return atLeast ? value >= target : value <= target;
        }
    }

    private final List<Ratio> ratios = new ArrayList<>();
    private final List<String> figures = new ArrayList<>();

    static double percentile(Collection<Double> samples, double fraction) {
        return samples.stream().sorted().toList().get((int) Math.round((samples.size() - 1) * fraction));
    }

    static double median(Collection<Double> samples) {
        return percentile(samples, 0.5);
    }

    static String amount(double value, String unit) {
        return String.format(Locale.ROOT, value >= 100 ? "%,.0f %s" : value >= 10 ? "%.1f %s" : "%.2f %s", value, unit)
                .strip();
    }

    void atMost(double target, String what, double measured, String against, double baseline, String unit) {
        add(what, measured, against, baseline, unit, target, false);
    }

    void atLeast(double target, String what, double measured, String against, double baseline, String unit) {
        add(what, measured, against, baseline, unit, target, true);
    }

    void figure(String what, double value, String unit) {
        figures.add("| " + what + " | " + amount(value, unit) + " |");
        System.err.println(figures.get(figures.size() - 1));
    }

    List<Ratio> ratios() {
        return ratios;
    }

    String markdown() {
        return "| What | Measured | Against | Ratio | Target | |\n|---|---|---|---|---|---|\n"
                + ratios.stream().map(ratio -> row(ratio) + "\n").collect(Collectors.joining())
                + "\n| With no target | Measured |\n|---|---|\n" + String.join("\n", figures);
    }

    private void add(
            String what,
            double measured,
            String against,
            double baseline,
            String unit,
            double target,
            boolean atLeast) {
        Ratio ratio = new Ratio(
                what,
                amount(measured, unit),
                against + ": " + amount(baseline, unit),
                measured / baseline,
                target,
                atLeast);
        ratios.add(ratio);
        System.err.println(row(ratio));
    }

    private static String row(Ratio ratio) {
        return String.format(
                Locale.ROOT,
                "| %s | %s | %s | %.2f | %s %s | %s |",
                ratio.what(),
                ratio.measured(),
                ratio.against(),
                ratio.value(),
                ratio.atLeast() ? "≥" : "≤",
                BigDecimal.valueOf(ratio.target()).stripTrailingZeros().toPlainString(),
                ratio.isMet() ? "met" : "**missed**");
    }
}
