package dev.kedge.client.examples;

import dev.kedge.client.Asset;
import dev.kedge.client.Collected;
import dev.kedge.client.KedgeClient;

/** Lists a policy's assets with their supply, all as of one block: {@code URL POLICY}. */
public final class PolicyAssets {
    private PolicyAssets() {}

    public static void main(String[] args) {
        Collected<Asset> assets = KedgeClient.at(args[0])
                .assets()
                .policy(args[1])
                .include("supply")
                .collect();
        assets.items().forEach(asset -> System.out.println(asset.fingerprint() + " " + asset.supply()));
        System.out.println("as of block " + assets.until().height());
    }
}
