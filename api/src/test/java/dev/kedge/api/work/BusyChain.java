package dev.kedge.api.work;

import static dev.kedge.api.support.Plutus.constr;
import static dev.kedge.api.work.Certificates.deregisters;
import static dev.kedge.api.work.Certificates.drepRegisters;
import static dev.kedge.api.work.Certificates.paysFromReserves;
import static dev.kedge.api.work.Certificates.poolRegisters;
import static dev.kedge.api.work.Certificates.poolRetires;
import static dev.kedge.api.work.Certificates.proposal;
import static dev.kedge.api.work.Certificates.registers;
import static dev.kedge.api.work.Certificates.toDrep;
import static dev.kedge.api.work.Certificates.toPool;
import static dev.kedge.api.work.Certificates.votes;
import static dev.kedge.indexer.support.TestChain.asset;
import static dev.kedge.indexer.support.TestChain.base;
import static dev.kedge.indexer.support.TestChain.enterprise;
import static dev.kedge.indexer.support.TestChain.hex;
import static dev.kedge.indexer.support.TestChain.key;
import static dev.kedge.indexer.support.TestChain.policy;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kedge.api.support.ForgedDex;
import dev.kedge.api.support.Plutus;
import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.asset.AssetId;
import dev.kedge.cardano.asset.AssetLabel;
import dev.kedge.cardano.asset.PolicyId;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.contract.Dex;
import dev.kedge.cardano.contract.ProjectedNftEvent;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.PublicNetwork;
import dev.kedge.cardano.network.Timeline;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * A chain on which every subject is as busy as its scale says. Each block of its last epoch is a round that adds one of everything. The
 * three rounds in the middle add the rare things too, so those lie behind half of the common ones from either end.
 */
final class BusyChain {
    static final int ROUNDS_TO_A_SCALE = 150;
    private static final int RARE_ROUNDS = 3;
    private static final int EPOCHS_TO_A_SCALE = 12;
    private static final long EPOCH_LENGTH = 100_000;

    /** Receives, spends, withdraws and repeats its delegations in every round. All but one of its unspent outputs hold {@link #TOKEN}. */
    static final Address WALLET = base(1, 2);

    static final Credential STAKER = key(2);

    /** Gets one more asset of {@link #COLLECTION} in every round. */
    static final Address COLLECTOR = base(3, 4);

    /** Is paid in every round, and seldom does anything as a staker. */
    static final Credential SAVER = key(5);

    /** Registers, delegates elsewhere and deregisters in every round. */
    static final Credential RESTLESS = key(6);

    /** Gets an instant reward in every round, and is seldom paid. */
    static final Credential REWARDED = key(7);

    /** Signs in every round, and is first paid in the middle. */
    static final Credential SIGNER = key(8);

    /** Has one output, which every round refers to. */
    static final Address LIBRARY = enterprise(9);

    /** Registers again in every round, and is seldom joined or left. */
    static final Credential POOL = key(10);

    static final Credential BUSY_POOL = key(11);
    static final Credential DREP = key(12);

    /** Votes in every round, and does nothing that Carp knows of until the middle. */
    static final Credential COMMITTEE_MEMBER = key(13);

    /** Owns a projected NFT in the rare rounds alone. */
    static final Credential PLAYER = key(14);

    /** Is paid in every round, under a new stake key too, and seldom runs. It is seldom a stake part. */
    static final Credential MARKET = Credential.script(scriptHash(1));

    /** Runs in every round, on its one output. That holds it as a reference script, the handle and the reference token. */
    static final Credential ORACLE = Credential.script(scriptHash(2));

    static final Address MARKET_ADDRESS = Address.enterprise(MARKET, 0);
    static final Address ORACLE_ADDRESS = Address.enterprise(ORACLE, 0);

    /** Is minted in every round, with CIP-25 metadata only at first. It gets a new holder in every round, and seldom goes to the market. */
    static final AssetId TOKEN = asset(1, "T");

    static final AssetId RARE_TOKEN = asset(2, "R");
    static final PolicyId COLLECTION = policy(3);
    static final AssetId HANDLE = AssetId.parse("f0ff48bbb7bbe9d59a40f1ce90e9e9d0ff5002ec48f232b49ca0fb9a.616461")
            .orElseThrow();
    static final AssetId DESCRIBED = AssetLabel.with(AssetLabel.NFT, asset(4, "D"));

    /** Goes to the market in every round. */
    static final AssetId LISTED = asset(5, "L");

    static final AssetId TRADED = asset(6, "X");
    static final AssetId SELDOM_TRADED = asset(7, "Y");

    /** Has a fixed crowd of holders, and after them one more output of the wallet's in every round. */
    static final AssetId HOARDED = asset(8, "H");

    /** Gets a new voter in every round. */
    static final ActionId ACTION = action(-1);

    /** An empty transaction in hex, which only a node that takes anything accepts. */
    static final String SOME_TRANSACTION = "84a3008001800200a0f5f6";

    static final int COMMON_LABEL = 674;
    static final int RARE_LABEL = 3;
    static final Plutus.Data DATUM = constr(0, 1);

    private static final AssetId REFERENCE_TOKEN =
            AssetLabel.referenceToken(DESCRIBED).orElseThrow();
    private static final int FIRST_NEWCOMER = 100_000;

    final Genesis genesis;
    final List<ForgedBlock> blocks = new ArrayList<>();
    final long busyEpoch;

    /** The first rare round's block. */
    Header middle;

    /** A transaction of the middle block that has a little of everything. */
    ForgedTx sample;

    private final List<ForgedTx> pending = new ArrayList<>();
    private final int firstRareRound;
    private OutputRef change;
    private OutputRef oracle;
    private OutputRef library;
    private OutputRef offer;

    BusyChain(int scale) {
        TestChain funds = new TestChain();
        Network network = TestChain.NETWORK;
        genesis = new Genesis(
                new Network(
                        network.name(),
                        network.magic(),
                        network.genesisHash(),
                        0,
                        20,
                        new Timeline(network.timeline().start(), 20_000, 200, 0, 1_000, EPOCH_LENGTH)),
                funds.genesis.funds(),
                Genesis.Staking.NONE,
                PublicNetwork.PREVIEW.parameters(),
                null);
        busyEpoch = (long) EPOCHS_TO_A_SCALE * scale;
        firstRareRound = ROUNDS_TO_A_SCALE * scale / 2;
        open(funds.fund());
        LongStream.range(0, busyEpoch).forEach(epoch -> seal(epoch * EPOCH_LENGTH));
        for (int round = 0; round < ROUNDS_TO_A_SCALE * scale; round++) {
            pay(round);
            govern(round);
            useContracts(round);
            if (round >= firstRareRound && round < firstRareRound + RARE_ROUNDS) {
                doRareThings(round);
            }
            seal(busyEpoch * EPOCH_LENGTH + 10L * round);
            middle = round == firstRareRound ? tip() : middle;
        }
    }

    Header tip() {
        return below(0);
    }

    /** Blocks on both sides of the middle one, all of them more than k below the tip. */
    Stream<Header> aroundTheMiddle() {
        int place = blocks.stream().map(ForgedBlock::header).toList().indexOf(middle);
        return IntStream.rangeClosed(-4, 4)
                .mapToObj(step -> blocks.get(place + 12 * step).header());
    }

    Header below(int depth) {
        return blocks.get(blocks.size() - 1 - depth).header();
    }

    static Address pair(Credential payment, Credential stake) {
        int header = (payment.isScript() ? 0x10 : 0) | (stake.isScript() ? 0x20 : 0);
        return TestChain.address("%02x%s%s".formatted(header, payment.hashHex(), stake.hashHex()));
    }

    /** The action that the DRep votes on in a round. */
    static ActionId action(int round) {
        return new ActionId(Hash.of(new CborWriter().number(round).toBytes()), 0);
    }

    static String drepAsVoter(Credential drep) {
        return "8202581c" + drep.hashHex();
    }

    private void open(OutputRef fund) {
        byte[] entry = new CborWriter()
                .map(1)
                .text(TOKEN.policy().hex())
                .map(1)
                .text("T")
                .map(2)
                .text("name")
                .text("T")
                .text("image")
                .text("ipfs://t")
                .toBytes();
        ForgedTx first = add(new TxBuilder()
                .spend(fund)
                .pay(WALLET, 1)
                .item(1, oracleOutput(-1))
                .pay(LIBRARY, 1, one(TOKEN, DESCRIBED))
                .mint(one(TOKEN, HANDLE, DESCRIBED, REFERENCE_TOKEN))
                .metadata(BigInteger.valueOf(721), entry)
                .certificate(registers(STAKER))
                .certificate(drepRegisters(DREP))
                .witness(6, new CborWriter().bytes(script(1)).toBytes())
                .witness(4, DATUM.cbor()));
        change = first.output(0);
        oracle = first.output(1);
        library = first.output(2);
        TxBuilder airdrop = new TxBuilder().mint(one(HOARDED));
        IntStream.range(0, ROUNDS_TO_A_SCALE)
                .forEach(holder -> airdrop.pay(enterprise(FIRST_NEWCOMER + holder), 1, one(HOARDED)));
        add(airdrop);
    }

    private void pay(int round) {
        AssetId collected = asset(3, "N" + round);
        ForgedTx tx = add(new TxBuilder()
                .spend(change)
                .reference(library)
                .fee(1)
                .pay(WALLET, 1)
                .pay(MARKET_ADDRESS, 1, one(LISTED))
                .pay(WALLET, 1, one(TOKEN, HOARDED))
                .pay(pair(key(FIRST_NEWCOMER + round), STAKER), 1, one(TOKEN))
                .pay(pair(MARKET, key(FIRST_NEWCOMER + round)), 1)
                .pay(COLLECTOR, 1, one(collected))
                .pay(pair(SAVER, SAVER), 1)
                .mint(one(TOKEN, LISTED, collected))
                .withdraw(Address.reward(STAKER, 0), 5)
                .item(14, new CborWriter().bytes(SIGNER.hash()).toBytes())
                .metadata(BigInteger.valueOf(COMMON_LABEL), hex("6178"))
                .metadata(BigInteger.valueOf(FIRST_NEWCOMER + round), hex("6178")));
        change = tx.output(0);
        offer = tx.output(1);
    }

    private void govern(int round) {
        add(new TxBuilder()
                .certificate(poolRegisters(POOL))
                .certificate(toPool(STAKER, POOL))
                .certificate(toDrep(STAKER, DREP))
                .certificate(deregisters(RESTLESS))
                .certificate(registers(RESTLESS))
                .certificate(toPool(RESTLESS, BUSY_POOL))
                .certificate(toDrep(RESTLESS, key(FIRST_NEWCOMER + round)))
                .certificate(paysFromReserves(REWARDED))
                .field(
                        19,
                        votes(Map.of(
                                drepAsVoter(DREP),
                                round == firstRareRound ? ACTION : action(round),
                                drepAsVoter(key(FIRST_NEWCOMER + round)),
                                ACTION,
                                "8200581c" + COMMITTEE_MEMBER.hashHex(),
                                action(round))))
                .item(20, proposal(RESTLESS, ORACLE)));
    }

    private void useContracts(int round) {
        oracle = add(new TxBuilder()
                        .spend(oracle)
                        .witness(5, Plutus.spendRedeemer(0, constr(1, round)))
                        .witness(1, hex("8200581c" + key(FIRST_NEWCOMER + round).hashHex()))
                        .item(1, oracleOutput(round))
                        .item(1, lockedBy(key(FIRST_NEWCOMER + round))))
                .output(0);
        trade(TRADED, round);
    }

    private void doRareThings(int round) {
        ForgedTx tx = add(new TxBuilder()
                .spend(offer)
                .witness(5, Plutus.spendRedeemer(0, DATUM))
                .pay(Address.enterprise(SIGNER, 0), 1, one(LISTED))
                .pay(WALLET, 1_000, one(RARE_TOKEN))
                .pay(MARKET_ADDRESS, 1, one(TOKEN))
                .pay(pair(key(round), MARKET), 1)
                .pay(pair(MARKET, STAKER), 1)
                .pay(pair(COMMITTEE_MEMBER, REWARDED), 1)
                .item(1, lockedBy(PLAYER))
                .mint(one(RARE_TOKEN, TOKEN))
                .withdraw(Address.reward(SAVER, 0), 5)
                .item(14, new CborWriter().bytes(SIGNER.hash()).toBytes())
                .certificate(registers(SAVER))
                .certificate(toPool(SAVER, POOL))
                .certificate(paysFromReserves(SAVER))
                .certificate(poolRegisters(BUSY_POOL))
                .certificate(poolRetires(BUSY_POOL, busyEpoch + 9))
                .item(20, proposal(SAVER, MARKET))
                .metadata(BigInteger.valueOf(RARE_LABEL), hex("6178")));
        sample = round == firstRareRound ? tx : sample;
        trade(SELDOM_TRADED, round);
    }

    private void trade(AssetId token, int round) {
        add(new ForgedDex(Dex.SUNDAE_SWAP, this::add, token)
                .batch(9_000_000 + round, 6, ForgedDex.Trade.sell(20, 3, 4)));
    }

    private ForgedTx add(TxBuilder builder) {
        ForgedTx tx = builder.ttl(BigInteger.valueOf(100L * blocks.size() + pending.size()))
                .build();
        pending.add(tx);
        return tx;
    }

    private void seal(long slot) {
        blocks.add(BlockForge.forge(blocks.isEmpty() ? null : tip(), slot, List.copyOf(pending), 0, 10));
        pending.clear();
    }

    private static byte[] oracleOutput(int round) {
        byte[] metadata = new CborWriter()
                .map(2)
                .bytes("name".getBytes(UTF_8))
                .bytes(hex("44"))
                .bytes("image".getBytes(UTF_8))
                .bytes(hex("44"))
                .toBytes();
        return new CborWriter()
                .map(4)
                .number(0)
                .bytes(ORACLE_ADDRESS)
                .number(1)
                .array(2)
                .number(1)
                .raw(TxBuilder.assets(one(HANDLE, REFERENCE_TOKEN)))
                .number(2)
                .array(2)
                .number(1)
                .embedded(constr(0, new Plutus.Data(metadata), 1, round).cbor())
                .number(3)
                .embedded(new CborWriter().array(2).number(2).bytes(script(2)).toBytes())
                .toBytes();
    }

    private static byte[] lockedBy(Credential owner) {
        return Plutus.inline(
                Address.enterprise(ProjectedNftEvent.USUAL_SCRIPT, 0),
                1,
                one(LISTED),
                constr(0, constr(0, owner.hash()), constr(0)));
    }

    private static byte[] script(int number) {
        return new byte[] {0x41, (byte) number};
    }

    /** Hashes the numbered script as one of Plutus V2. */
    private static byte[] scriptHash(int number) {
        return Blake2b.of(Credential.HASH_SIZE)
                .add(new byte[] {2})
                .add(script(number))
                .finish();
    }

    private static Map<AssetId, BigInteger> one(AssetId... assets) {
        return Stream.of(assets).collect(Collectors.toMap(asset -> asset, asset -> BigInteger.ONE));
    }
}
