package dev.kedge.bench;

import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.simulator.relay.Relay;
import dev.kedge.simulator.relay.RelayChain;
import dev.kedge.store.network.SyncState;
import dev.kedge.store.sql.Sessions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A first sync through `run` from a relay, against one from files. */
record CatchUpBench(Lab lab, SampleChain sample, Report report) {

    void measure(int turns) throws Exception {
        RelayChain chain = new RelayChain();
        for (Path chunk : sample.chunks()) {
            chain.appendFile(chunk, sample.network().blockReader());
        }
        List<Double> peaks = new ArrayList<>();
        Turns<Double> seconds = Turns.take(
                turns,
                () -> following(chain, peaks),
                () -> lab.dropped(Imported.of(lab, lab.kedge(), sample)).seconds());
        report.atMost(1.5, "Catching up through `run`", "`import`", seconds.of(Double::doubleValue), "s");
        report.figure("Peak memory of the Java process while catching up, under -Xmx1g", Collections.max(peaks), "MB");
    }

    private double following(RelayChain chain, List<Double> peakMegabytes) throws Exception {
        DatabaseUrl url = lab.newDatabase();
        long start = System.nanoTime();
        try (Relay relay = Relay.onPort(0, chain, sample.network().magic());
                Child kedge = lab.start(
                        url, "run", "--no-api", "--relay", relay.address(), "--node-config", sample.config())) {
            kedge.await("At the tip");
            while (Sessions.read(url, SyncState::read).indexesToBuild() > 0) {
                Thread.sleep(100);
            }
            peakMegabytes.add(kedge.peakMegabytes());
            return (System.nanoTime() - start) / 1e9;
        } finally {
            lab.drop(url);
        }
    }
}
