package dev.kedge.bench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.block.Header;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import dev.kedge.store.write.IndexWriter;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Adds keys and a policy that have as many rows as the busiest, each row in a block of its own, and no past. */
final class Twins {
    static final Credential HOLDER = Credential.key(hash(1));
    static final Credential OWNER = Credential.key(hash(2));
    static final PolicyId POLICY = new PolicyId(hash(3));

    private static final int UTXOS = 10;

    private final Indexed index;
    private Header tip;

    Twins(Indexed index) {
        this.index = index;
        tip = requireNonNull(index.chain().generator().tip());
    }

    /** Brings the busiest key up to 10 UTxOs, and its policy past so many mints, which the generator alone does not. */
    void lengthenPast(int utxos, JsonNode assets, int mints) {
        Map<AssetId, BigInteger> oneOfEach = assets.valueStream()
                .collect(Collectors.toMap(
                        asset -> named(index.cast().policies().get(0), asset), asset -> BigInteger.ONE));
        append(IntStream.rangeClosed(0, mints / assets.size())
                .mapToObj(i -> new TxBuilder().fee(i).mint(oneOfEach).build())
                .toList());
        append(IntStream.range(utxos, UTXOS)
                .mapToObj(i -> new TxBuilder()
                        .fee(i)
                        .pay(index.cast().busiestAddress(), 1)
                        .build())
                .toList());
    }

    void add(JsonNode utxos, int addresses, JsonNode assets) {
        List<ForgedTx> twins = new ArrayList<>();
        for (JsonNode utxo : utxos) {
            Map<AssetId, BigInteger> held = utxo.get("assets")
                    .propertyStream()
                    .collect(Collectors.toMap(
                            asset -> AssetId.parse(asset.getKey()).orElseThrow(),
                            asset -> new BigInteger(asset.getValue().asText())));
            twins.add(new TxBuilder()
                    .fee(twins.size())
                    .pay(address(HOLDER, 0), utxo.get("lovelace").asLong(), held)
                    .build());
        }
        IntStream.range(0, addresses)
                .forEach(i ->
                        twins.add(new TxBuilder().pay(address(OWNER, 10 + i), 1).build()));
        assets.forEach(asset -> twins.add(new TxBuilder()
                .mint(Map.of(named(POLICY, asset), BigInteger.ONE))
                .build()));
        append(twins);
    }

    /** Indexes each transaction in a block of its own. */
    void append(List<ForgedTx> transactions) {
        List<ForgedBlock> blocks = new ArrayList<>();
        for (ForgedTx tx : transactions) {
            ForgedBlock block = BlockForge.forge(tip, tip.slot() + 20, List.of(tx), 0, 10);
            blocks.add(block);
            tip = block.header();
        }
        try (IndexWriter writer = IndexWriter.open(index.url())) {
            writer.append(index.chain().decode(blocks));
        }
    }

    private static AssetId named(PolicyId policy, JsonNode asset) {
        return AssetId.of(policy, HexFormat.of().parseHex(asset.get("name").asText()));
    }

    static byte[] hash(int number) {
        return Blake2b.of(Credential.HASH_SIZE)
                .add(ByteBuffer.allocate(Integer.BYTES).putInt(number).array())
                .finish();
    }

    static Address address(Credential payment, int stake) {
        return Address.base(payment, Credential.key(hash(stake)), 0);
    }
}
