package dev.kedge.simulator.dev;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.LedgerValue;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.ledger.checks.SubmittedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Pays anyone any value, and mints the assets for it under any policy. No node would take its transactions, which have no witnesses. */
public final class Faucet {
    private static final Address ADDRESS = Address.enterprise(Credential.key(new byte[Credential.HASH_SIZE]), 0);

    /** A chain that is to have a faucet starts with this among its funds. */
    public static final Genesis.Fund FUND = new Genesis.Fund(ADDRESS, BigInteger.valueOf(100_000_000_000_000L));

    private static final long FEE = 200_000;
    private static final long LEAST_CHANGE = 1_000_000;
    private static final int OUTPUT_OVERHEAD = 160;
    private static final BigInteger MESSAGE_LABEL = BigInteger.valueOf(674);

    private long paymentsMade;

    /** An output to be made, with an inline datum if that is not null. */
    public record Gift(Address address, long lovelace, Map<AssetId, BigInteger> assets, byte @Nullable [] datum) {
        byte[] cbor() {
            if (datum == null) {
                return TxBuilder.output(address, lovelace, assets);
            }
            CborWriter out = new CborWriter().map(3).number(0).bytes(address).number(1);
            new LedgerValue(BigInteger.valueOf(lovelace), new TreeMap<>(assets)).write(out);
            return out.number(2).array(2).number(1).tag(24).bytes(datum).toBytes();
        }
    }

    static boolean hasMade(SubmittedTx tx) {
        return !new CborReader(tx.witnesses()).map().next();
    }

    /** Throws an {@link IllegalArgumentException}, in words for the one who asked, if it cannot pay this. */
    SubmittedTx pay(List<Gift> gifts, Map<OutputRef, Output> unspent, ProtocolParameters parameters) {
        Map.Entry<OutputRef, Output> source = unspent.entrySet().stream()
                .filter(output -> output.getValue().address().equals(ADDRESS)
                        && output.getValue().assets().isEmpty())
                .max(Comparator.comparing(output -> output.getValue().lovelace()))
                .orElseThrow();
        long most = source.getValue().lovelace().longValueExact() - FEE - LEAST_CHANGE;
        long given = gifts.stream().mapToLong(Gift::lovelace).sum();
        if (given > most) {
            throw new IllegalArgumentException(
                    "The faucet has only " + Math.max(0, most) + " lovelace left. Ask for less, or start again.");
        }
        TxBuilder tx = new TxBuilder().spend(source.getKey()).fee(FEE);
        Map<AssetId, BigInteger> minted = new HashMap<>();
        for (Gift gift : gifts) {
            requireItsRent(gift, parameters);
            tx.item(1, gift.cbor());
            gift.assets.forEach((asset, quantity) -> minted.merge(asset, quantity, BigInteger::add));
        }
        if (!minted.isEmpty()) {
            tx.mint(minted);
        }
        // The number keeps a payment from having the hash of an equal one that a fork has dropped.
        byte[] message = new CborWriter()
                .map(1)
                .text("msg")
                .array(1)
                .text("Demo faucet, payment " + ++paymentsMade)
                .toBytes();
        tx.pay(ADDRESS, most - given + LEAST_CHANGE).metadata(MESSAGE_LABEL, message);
        return SubmittedTx.decode(Span.of(tx.build().whole()));
    }

    private static void requireItsRent(Gift gift, ProtocolParameters parameters) {
        // The number of lovelace is part of the size, so the size is that of an output which holds enough.
        long size =
                new Gift(gift.address, Math.max(gift.lovelace, LEAST_CHANGE), gift.assets, gift.datum).cbor().length;
        long rent = parameters.lovelacePerUtxoByte().longValueExact() * (OUTPUT_OVERHEAD + size);
        if (gift.lovelace < rent) {
            throw new IllegalArgumentException(
                    "The ledger wants at least " + rent + " lovelace in such an output. Ask for that much.");
        }
    }
}
