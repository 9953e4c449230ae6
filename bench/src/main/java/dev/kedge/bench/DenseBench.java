package dev.kedge.bench;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.postgres.DatabaseUrl;
import dev.kedge.simulator.chain.ChainGenerator;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The disk that full blocks take at the tip, when each output has hundreds of assets with the shortest names. */
final class DenseBench {
    private static final double GOAL = 40;
    private static final int ASSETS_TO_AN_OUTPUT = 400;
    private static final int BLOCK_BYTES = 90_112;
    private static final int SLOTS_TO_A_BLOCK = 20;
    private static final int VERSION = 10;
    private static final long FUND = 1_000_000_000_000L;
    private static final long LOVELACE = 10_000_000;
    private static final Address BANK = stranger(0);

    private final Genesis genesis = new ChainGenerator(
                    ChainShape.mainnetCalibrated(1), List.of(new Genesis.Fund(BANK, BigInteger.valueOf(FUND))))
            .genesis();
    private final Deque<Held> unspent = new ArrayDeque<>();
    private OutputRef bank = new OutputRef(Hash.of(BANK.bytes()), 0);
    private long banked = FUND;
    private int strangers;
    private @Nullable Header tip;

    private record Held(OutputRef output, Map<AssetId, BigInteger> assets) {}

    private DenseBench() {}

    static void measure(Path kedge, int blocks, Report report) throws Exception {
        DenseBench chain = new DenseBench();
        try (Lab lab = new Lab(kedge, TipWriter.SERVER_SETTING)) {
            DatabaseUrl url = lab.newDatabase();
            try (TipWriter writer = new TipWriter(url, chain.genesis)) {
                chain.grow(url, writer, blocks, "mint new assets", chain::mint, report);
                chain.grow(url, writer, blocks, "move them to other addresses", chain::move, report);
            }
            Lab.requireLedger(url, true);
        }
    }

    private void grow(
            DatabaseUrl url, TipWriter writer, int blocks, String doing, Supplier<ForgedTx> next, Report report) {
        DiskUse before = DiskUse.of(url);
        long bytes = 0;
        for (int i = 0; i < blocks; i++) {
            ForgedBlock block = fullBlockOf(next);
            writer.append(genesis.network().blockReader().read(Span.of(block.cbor())));
            bytes += block.cbor().length;
        }
        DiskUse growth = DiskUse.of(url).since(before);
        report.atMost(
                GOAL,
                "Disk for " + blocks + " dense blocks that " + doing + " (" + growth.largest(3) + ")",
                "their size",
                new Comparison(growth.megabytes(), bytes / 1e6),
                "MB");
    }

    private ForgedBlock fullBlockOf(Supplier<ForgedTx> next) {
        List<ForgedTx> transactions = new ArrayList<>(List.of(next.get()));
        while ((transactions.size() + 1) * transactions.get(0).whole().length <= BLOCK_BYTES) {
            transactions.add(next.get());
        }
        ForgedBlock block =
                BlockForge.forge(tip, tip == null ? 0 : tip.slot() + SLOTS_TO_A_BLOCK, transactions, 0, VERSION);
        tip = block.header();
        return block;
    }

    /** Each output gets a policy of its own, and names of one or two bytes. */
    private ForgedTx mint() {
        PolicyId policy = new PolicyId(Twins.hash(++strangers));
        Map<AssetId, BigInteger> assets = new HashMap<>();
        for (int number = 0; number < ASSETS_TO_AN_OUTPUT; number++) {
            byte[] name = number < 256 ? new byte[] {(byte) number} : new byte[] {(byte) (number >> 8), (byte) number};
            assets.put(AssetId.of(policy, name), BigInteger.ONE);
        }
        banked -= LOVELACE;
        ForgedTx tx = payStranger(new TxBuilder().spend(bank).mint(assets), assets)
                .pay(BANK, banked)
                .build();
        bank = tx.output(1);
        unspent.add(new Held(tx.output(0), assets));
        return tx;
    }

    private ForgedTx move() {
        Held oldest = unspent.remove();
        ForgedTx tx = payStranger(new TxBuilder().spend(oldest.output()), oldest.assets())
                .build();
        unspent.add(new Held(tx.output(0), oldest.assets()));
        return tx;
    }

    private TxBuilder payStranger(TxBuilder tx, Map<AssetId, BigInteger> assets) {
        return tx.pay(stranger(++strangers), LOVELACE, assets);
    }

    /** A base address that shares neither credential with another. */
    private static Address stranger(int number) {
        return Twins.address(Credential.key(Twins.hash(number)), -1 - number);
    }
}
