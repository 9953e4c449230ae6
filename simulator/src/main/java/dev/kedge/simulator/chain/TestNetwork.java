package dev.kedge.simulator.chain;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.KedgeException;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.LedgerFiles;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.ShelleyParameters;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Ratio;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The network of a generated chain, as values and as the genesis files that give the same values. */
final class TestNetwork {
    static final long MAGIC = 42;
    static final Ratio COMMITTEE_THRESHOLD = new Ratio(BigInteger.TWO, BigInteger.valueOf(3));

    private static final long BYRON_SLOT_MILLIS = 20_000;
    private static final long EXCHANGE_FUNDS = 10_000_000_000L * Payout.ADA;

    private static final long FOUNDERS_PLEDGE = 1_000_000 * Payout.ADA;

    /** No chain gets this far. */
    private static final long LAST_EPOCH_OF_COMMITTEE = 1_000_000_000;

    private final ChainShape shape;
    private final Population population;
    /** The funds are in the order of the genesis block: the Byron one, then Shelley's by address. */
    private final List<Payout> funds = new ArrayList<>();

    TestNetwork(ChainShape shape, Population population) {
        this.shape = shape;
        this.population = population;
        population.founders.forEach(founder -> funds.add(new Payout(founder.funds(), founder.lovelace(), Shelf.NEVER)));
        population.exchanges.forEach(exchange -> funds.add(new Payout(exchange, EXCHANGE_FUNDS, Shelf.EXCHANGE)));
        funds.add(new Payout(population.busiest.get(0), 100_000 * Payout.ADA, Shelf.BUSIEST));
        population.wallets.stream()
                .limit(4)
                .forEach(wallet -> funds.add(new Payout(wallet, 1000 * Payout.ADA, Shelf.LATE)));
        funds.sort(Comparator.comparing((Payout fund) -> !fund.holder.address().isByron())
                .thenComparing(fund -> fund.holder.address()));
    }

    Genesis genesis(List<Genesis.Fund> otherFunds) {
        for (Genesis.Fund other : otherFunds) {
            if (funds.stream().anyMatch(fund -> fund.holder.address().equals(other.address()))) {
                throw new KedgeException(other.address()
                        + " is one of the simulated wallets, whose keys nobody has. Fund an address of your own.");
            }
        }
        Timeline timeline =
                new Timeline(shape.start(), BYRON_SLOT_MILLIS, byronEpochLength(), 0, 1000, shape.epochLength());
        Network network = new Network(
                "custom", MAGIC, Hash.of(byronJson().getBytes(UTF_8)), 0, shape.securityParameter(), timeline);
        LedgerFiles ledger = ledgerFiles();
        return new Genesis(
                network,
                Stream.concat(
                                funds.stream()
                                        .map(fund -> new Genesis.Fund(
                                                fund.holder.address(), BigInteger.valueOf(fund.lovelace))),
                                otherFunds.stream())
                        .toList(),
                new Genesis.Staking(
                        population.founders.stream()
                                .map(founder -> founder.pool().credential())
                                .toList(),
                        ledger.read().delegations(),
                        false),
                parameters(),
                ledger);
    }

    List<Coin> coins() {
        return funds.stream()
                .filter(fund -> fund.shelf != Shelf.NEVER)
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
                byronBalances(),
                shape.securityParameter(),
                MAGIC,
                shape.start().getEpochSecond());
    }

    ObjectNode shelley() {
        ShelleyParameters constants = parameters();
        ObjectNode file = JsonNodeFactory.instance
                .objectNode()
                .put("systemStart", shape.start().toString())
                .put("networkMagic", MAGIC)
                .put("networkId", "Testnet")
                .put("activeSlotsCoeff", constants.activeSlotsCoefficient().doubleValue())
                .put("securityParam", shelleySecurityParameter())
                .put("epochLength", shape.epochLength())
                .put("slotLength", 1)
                .put("slotsPerKESPeriod", constants.slotsPerKesPeriod())
                .put("maxKESEvolutions", constants.maxKesEvolutions())
                .put("updateQuorum", constants.updateQuorum())
                .put("maxLovelaceSupply", constants.maxLovelaceSupply());
        file.set("protocolParams", MainnetSettings.shelleyParameters());
        file.putObject("genDelegs");
        ObjectNode initialFunds = file.putObject("initialFunds");
        funds.stream()
                .filter(fund -> !fund.holder.address().isByron())
                .forEach(fund -> initialFunds.put(fund.holder.address().hex(), fund.lovelace));
        ObjectNode pools = file.withObject("/staking/pools");
        ObjectNode stake = file.withObject("/staking/stake");
        for (Founder founder : population.founders) {
            String pool = founder.pool().credential().hashHex();
            describe(
                    founder,
                    pools.putObject(pool),
                    file.at("/protocolParams/minPoolCost").longValue());
            stake.put(founder.owner().credential().hashHex(), pool);
        }
        return file;
    }

    ObjectNode conway() {
        ObjectNode file = MainnetSettings.conway().put("committeeMinSize", population.coldCommittee.size() - 1);
        ObjectNode committee = file.putObject("committee");
        committee
                .putObject("threshold")
                .put("numerator", COMMITTEE_THRESHOLD.numerator())
                .put("denominator", COMMITTEE_THRESHOLD.denominator());
        ObjectNode members = committee.putObject("members");
        population.coldCommittee.forEach(member -> members.put(nameOf(member), LAST_EPOCH_OF_COMMITTEE));
        file.withObject("/constitution/anchor")
                .put("url", "https://constitution.invalid")
                .put("dataHash", Hash.of(new byte[0]).hex());
        // A key that has not delegated its vote cannot withdraw.
        ObjectNode votes = file.putObject("delegs");
        population.founders.forEach(
                founder -> votes.putObject(nameOf(founder.owner())).put("dRep", "drep-alwaysAbstain"));
        return file;
    }

    /** The bytes of a genesis file. Those of Shelley's give the first nonce. */
    static byte[] written(ObjectNode file) {
        return (file.toPrettyString().replace(System.lineSeparator(), "\n") + "\n").getBytes(UTF_8);
    }

    private LedgerFiles ledgerFiles() {
        ObjectNode shelley = shelley();
        ObjectNode alonzo = MainnetSettings.alonzo();
        ObjectNode conway = conway();
        return new LedgerFiles.Builder(Hash.of(written(shelley)), Era.CONWAY)
                .genesis(Era.SHELLEY, shelley)
                .section("stakePools", shelley.at("/staking/pools"))
                .section("stakeCredentials", shelley.at("/staking/stake"))
                .genesis(Era.ALONZO, alonzo)
                .section("costModels", alonzo.at("/extraConfig/costModels"))
                .genesis(Era.CONWAY, conway)
                .section("delegs", conway.get("delegs"))
                .build();
    }

    private static void describe(Founder founder, ObjectNode pool, long cost) {
        String owner = founder.owner().credential().hashHex();
        pool.put("publicKey", founder.pool().credential().hashHex())
                .put("vrf", Hash.of(founder.pool().publicKey()).hex())
                .put("pledge", FOUNDERS_PLEDGE)
                .put("cost", cost)
                .put("margin", 0.02)
                .putNull("metadata");
        pool.putObject("rewardAccount")
                .put("network", "Testnet")
                .putObject("credential")
                .put("keyHash", owner);
        pool.putArray("owners").add(owner);
        pool.putArray("relays")
                .addObject()
                .putObject("single host name")
                .put("dnsName", Founder.RELAY_HOST)
                .put("port", Founder.RELAY_PORT);
    }

    private static String nameOf(Signer signer) {
        return (signer.credential().isScript() ? "scriptHash-" : "keyHash-")
                + signer.credential().hashHex();
    }

    /**
     * Rewards are worked out 4k blocks into an epoch, so a short epoch would pay none. It gets a k here that fits it, while Byron's,
     * which limits forks, stays as it is.
     */
    private long shelleySecurityParameter() {
        return Math.max(
                1,
                Math.min(
                        shape.securityParameter(),
                        shape.epochLength() / shape.meanSlots() / ChainShape.EPOCH_BLOCKS_PER_K));
    }

    /** Mainnet's, but for the share of slots that have a block. */
    private ShelleyParameters parameters() {
        BigDecimal active = BigDecimal.ONE.divide(BigDecimal.valueOf(shape.meanSlots()), MathContext.DECIMAL32);
        return new ShelleyParameters(
                active.stripTrailingZeros(), 5, BigInteger.valueOf(45_000_000_000L * Payout.ADA), 129_600, 62);
    }

    private String byronBalances() {
        return funds.stream()
                .filter(fund -> fund.holder.address().isByron())
                .map(fund -> "\"" + fund.holder.address() + "\":\"" + fund.lovelace + "\"")
                .collect(Collectors.joining(","));
    }

    private long byronEpochLength() {
        return 10L * shape.securityParameter();
    }
}
