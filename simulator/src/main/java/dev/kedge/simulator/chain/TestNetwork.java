package dev.kedge.simulator.chain;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.ShelleyParameters;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.tx.OutputRef;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The network of a generated chain, as values and as the genesis files that give the same values. */
final class TestNetwork {
    static final long MAGIC = 42;

    private static final long BYRON_SLOT_MILLIS = 20_000;
    private static final long EXCHANGE_FUNDS = 10_000_000_000L * Payout.ADA;

    private final ChainShape shape;
    /** The funds are in the order of the genesis block: the Byron one, then Shelley's by address. */
    private final List<Payout> funds = new ArrayList<>();

    TestNetwork(ChainShape shape, Population population) {
        this.shape = shape;
        population.exchanges.forEach(exchange -> funds.add(new Payout(exchange, EXCHANGE_FUNDS, Shelf.EXCHANGE)));
        funds.add(new Payout(population.busiest.get(0), 100_000 * Payout.ADA, Shelf.BUSIEST));
        population.wallets.stream()
                .limit(4)
                .forEach(wallet -> funds.add(new Payout(wallet, 1000 * Payout.ADA, Shelf.LATE)));
        funds.sort(Comparator.comparing((Payout fund) -> !fund.holder.address().isByron())
                .thenComparing(fund -> fund.holder.address()));
    }

    Genesis genesis() {
        Timeline timeline = new Timeline(shape.start(), BYRON_SLOT_MILLIS, byronEpochLength(), 0, 1000, epochLength());
        Network network = new Network(
                "custom", MAGIC, Hash.of(byronJson().getBytes(UTF_8)), 0, shape.securityParameter(), timeline);
        return new Genesis(
                network,
                funds.stream()
                        .map(fund -> new Genesis.Fund(fund.holder.address(), BigInteger.valueOf(fund.lovelace)))
                        .toList(),
                Genesis.Staking.NONE,
                parameters(),
                null);
    }

    List<Coin> coins() {
        return funds.stream()
                .map(fund ->
                        new Coin(new OutputRef(Hash.of(fund.holder.address().bytes()), 0), fund))
                .toList();
    }

    /** Canonical JSON, with sorted keys and no white space: these very bytes give the genesis hash. */
    String byronJson() {
        return String.format(
                Locale.ROOT,
                "{\"avvmDistr\":{},\"blockVersionData\":{\"slotDuration\":\"%d\"},\"nonAvvmBalances\":{%s},"
                        + "\"protocolConsts\":{\"k\":%d,\"protocolMagic\":%d},\"startTime\":%d}",
                BYRON_SLOT_MILLIS,
                balances(true),
                shape.securityParameter(),
                MAGIC,
                shape.start().getEpochSecond());
    }

    String shelleyJson() {
        return String.format(
                Locale.ROOT,
                """
                {
                  "activeSlotsCoeff": %s,
                  "epochLength": %d,
                  "initialFunds": {%s},
                  "maxKESEvolutions": %d,
                  "maxLovelaceSupply": %d,
                  "networkId": "Testnet",
                  "networkMagic": %d,
                  "protocolParams": {"keyDeposit": 0, "poolDeposit": 0},
                  "securityParam": %d,
                  "slotLength": 1,
                  "slotsPerKESPeriod": %d,
                  "systemStart": "%s",
                  "updateQuorum": %d
                }
                """,
                parameters().activeSlotsCoefficient().toPlainString(),
                epochLength(),
                balances(false),
                parameters().maxKesEvolutions(),
                parameters().maxLovelaceSupply(),
                MAGIC,
                shape.securityParameter(),
                parameters().slotsPerKesPeriod(),
                shape.start(),
                parameters().updateQuorum());
    }

    /** Mainnet's, but for the share of slots that have a block. */
    private ShelleyParameters parameters() {
        BigDecimal active = BigDecimal.ONE.divide(BigDecimal.valueOf(shape.meanSlots()), MathContext.DECIMAL32);
        return new ShelleyParameters(
                active.stripTrailingZeros(), 5, BigInteger.valueOf(45_000_000_000L * Payout.ADA), 129_600, 62);
    }

    private String balances(boolean byron) {
        return funds.stream()
                .filter(fund -> fund.holder.address().isByron() == byron)
                .map(fund -> byron
                        ? "\"" + fund.holder.address() + "\":\"" + fund.lovelace + "\""
                        : "\"" + fund.holder.address().hex() + "\":" + fund.lovelace)
                .collect(Collectors.joining(","));
    }

    private long byronEpochLength() {
        return 10L * shape.securityParameter();
    }

    /** An epoch holds about 10k blocks, as on the public networks. */
    private long epochLength() {
        return byronEpochLength() * shape.meanSlots();
    }
}
