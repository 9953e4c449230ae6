package dev.kedge.cli.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.AssetLabel;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.simulator.dev.Faucet;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;

/** The tokens that the demo's busiest address starts with: an ADA Handle, and one with a ticker and decimals. */
public final class ShowTokens {
    public static final String HANDLE = "demo";

    private static final PolicyId OF_HANDLES = PolicyId.parse(
                    "f0ff48bbb7bbe9d59a40f1ce90e9e9d0ff5002ec48f232b49ca0fb9a")
            .orElseThrow();
    private static final AssetId DOLLAR =
            AssetId.of(PolicyId.parse("d0".repeat(PolicyId.SIZE)).orElseThrow(), bytes("DUSD"));
    private static final int FUNGIBLE = 333;
    private static final int FIRST_CONSTRUCTOR = 121;
    private static final long LOVELACE = 2_000_000;

    private ShowTokens() {}

    static List<Faucet.Gift> givenTo(Address holder) {
        byte[] datum = new CborWriter()
                .tag(FIRST_CONSTRUCTOR)
                .array(2)
                .map(4)
                .bytes(bytes("name"))
                .bytes(bytes("Demo dollar"))
                .bytes(bytes("description"))
                .bytes(bytes("A token of the demo, worth nothing."))
                .bytes(bytes("ticker"))
                .bytes(bytes("DUSD"))
                .bytes(bytes("decimals"))
                .number(6)
                .number(1)
                .toBytes();
        return List.of(
                new Faucet.Gift(
                        holder,
                        LOVELACE,
                        Map.of(
                                AssetId.of(OF_HANDLES, bytes(HANDLE)),
                                BigInteger.ONE,
                                AssetLabel.with(FUNGIBLE, DOLLAR),
                                BigInteger.valueOf(1_234_500_000)),
                        null),
                new Faucet.Gift(
                        holder,
                        LOVELACE,
                        Map.of(AssetLabel.with(AssetLabel.REFERENCE, DOLLAR), BigInteger.ONE),
                        datum));
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }
}
