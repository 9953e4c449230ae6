package dev.kedge.bench;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What two contenders did in each of several turns. They alternate in going first, so that a machine that drifts favours neither. */
record Turns<T>(List<T> measured, List<T> baseline) {

    static <T> Turns<T> take(int count, Callable<T> measured, Callable<T> baseline) throws Exception {
        Turns<T> turns = new Turns<>(new ArrayList<>(), new ArrayList<>());
        for (int turn = 0; turn < count; turn++) {
            if (turn % 2 == 0) {
                turns.baseline.add(baseline.call());
                turns.measured.add(measured.call());
            } else {
                turns.measured.add(measured.call());
                turns.baseline.add(baseline.call());
            }
        }
        return turns;
    }

    /** Each side is the geometric mean of its turns. The noise is two standard errors of the turns' ratios. */
    Comparison of(ToDoubleFunction<T> figure) {
        double[] ours = measured.stream().mapToDouble(figure).map(Math::log).toArray();
        double[] theirs = baseline.stream().mapToDouble(figure).map(Math::log).toArray();
        double meanGap = mean(ours) - mean(theirs);
        double squares = IntStream.range(0, ours.length)
                .mapToDouble(turn -> Math.pow(ours[turn] - theirs[turn] - meanGap, 2))
                .sum();
        double standardError = ours.length < 2 ? 0 : Math.sqrt(squares / (ours.length - 1) / ours.length);
        return new Comparison(Math.exp(mean(ours)), Math.exp(mean(theirs)), Math.expm1(2 * standardError));
    }

    private static double mean(double[] values) {
        return Arrays.stream(values).average().orElseThrow();
    }
}
