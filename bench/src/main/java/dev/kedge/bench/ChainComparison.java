package dev.kedge.bench;

import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.chain.calibration.Figure;
import dev.kedge.simulator.chain.calibration.Sample;
import dev.kedge.simulator.chain.calibration.Survey;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** Real mainnet blocks beside the chain of the tests and that of the benchmarks. */
record ChainComparison(List<Survey> chains) {

    static String markdown(Path realBlocks, int transactions) throws IOException {
        Sample real = Sample.ofMainnet(realBlocks);
        ChainComparison both = new ChainComparison(List.of(
                Survey.of(ChainShape.mainnetLike(1), transactions, real),
                Survey.of(ChainShape.mainnetCalibrated(1), transactions, real)));
        StringBuilder table = new StringBuilder(String.format(
                Locale.ROOT,
                "| In a sample of %,d transactions | %d mainnet blocks | Simpler chain | Calibrated chain |%n|---|---|---|---|%n",
                real.transactions().size(),
                real.runs().size()));
        for (Figure figure : Figure.values()) {
            table.append(both.row(
                    figure.label() + " | " + Report.amount(figure.of(real), ""),
                    chain -> figure.meanOf(chain.samples())));
        }
        return table
                + String.format(
                        Locale.ROOT,
                        "%n| Over %,d transactions | Simpler chain | Calibrated chain |%n|---|---|---|%n",
                        transactions)
                + both.row(
                        "Stored / raw at the end, with a dictionary from the start", Survey::compressedFarFromTraining)
                + both.row("UTxOs left, per transaction", Survey::unspentPerTransaction)
                + both.row("Distinct assets, per transaction", Survey::assetsPerTransaction)
                + both.row("Distinct addresses, per transaction", Survey::addressesPerTransaction);
    }

    private String row(String start, ToDoubleFunction<Survey> figure) {
        return chains.stream()
                .map(chain -> Report.amount(figure.applyAsDouble(chain), ""))
                .collect(Collectors.joining(" | ", "| " + start + " | ", " |\n"));
    }
}
