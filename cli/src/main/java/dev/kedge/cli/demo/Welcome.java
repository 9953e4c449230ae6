package dev.kedge.cli.demo;

import dev.kedge.cardano.address.Address;
import dev.kedge.simulator.chain.Cast;
import java.nio.file.Path;

/** What the demo prints once it answers. */
public record Welcome(String url, DemoNetwork network, DemoNode node, boolean hasFundedAnyone, Path socket) {
    public String toAChainThatRuns() {
        Cast cast = node.chain().cast();
        return """

                Kedge is following a simulated chain, which forks about every ten blocks: %1$s

                  curl '%1$s/v1/tip'
                  curl '%1$s/v1/transactions?sort=-chain&limit=3&address=%2$s'
                  curl '%1$s/v1/assets?limit=3&policy=%3$s'
                  curl '%1$s/v1/rewards?sort=-chain&limit=3&account=%4$s'
                  curl '%1$s/v1/handles/%5$s'

                %6$s""".formatted(
                        url,
                        cast.busiestAddress(),
                        cast.policies().get(0),
                        Address.reward(cast.poolOwners().get(0), 0),
                        ShowTokens.HANDLE,
                        howToSubmit());
    }

    public String toAChainThatWaits() {
        return """

                Kedge is following an empty chain, which moves only when you ask: %1$s

                  curl -H 'Content-Type: application/json' '%1$s/demo/fund' -d '{"address": "%2$s", "lovelace": 5000000}'
                  curl -H 'Content-Type: application/json' '%1$s/demo/blocks' -d '{"count": 2}'
                  curl -H 'Content-Type: application/json' '%1$s/demo/fork' -d '{"depth": 3, "drop": true}'
                  curl -H 'Content-Type: application/json' '%1$s/demo/advance' -d '{"epochs": 3}'
                  curl -H 'Content-Type: application/json' '%1$s/demo/reset' -d '{}'

                %3$s""".formatted(url, node.chain().cast().busiestAddress(), howToSubmit());
    }

    private String howToSubmit() {
        return """
                An SDK can build and submit transactions at %s/api/v0, %s.
                %s
                Its node makes all first-phase checks, and runs no Plutus script. The node's socket is %s

                Another Kedge can follow it with %s
                Ctrl-C stops it.
                """.formatted(
                        url,
                        network.equals(DemoNetwork.LIKE_PREVIEW)
                                ? "set to the network Preview"
                                : "set to a test network whose slots are the seconds since " + network.start(),
                        hasFundedAnyone
                                ? "Each address given to --fund has 10,000 ada."
                                : "For test ada, call /demo/fund, or start the demo with --fund ADDRESS.",
                        socket,
                        node.optionsToFollow());
    }
}
