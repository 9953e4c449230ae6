package dev.kedge.bench;

import static java.util.Objects.requireNonNull;

import dev.kedge.cardano.Blake2b;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborWriter;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.network.Network;
import dev.kedge.cardano.network.NodeConfig;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.ledger.model.Ballot;
import dev.kedge.simulator.chain.ChainFiles;
import dev.kedge.simulator.chain.ChainShape;
import dev.kedge.simulator.forge.BlockForge;
import dev.kedge.simulator.forge.ForgedBlock;
import dev.kedge.simulator.forge.ForgedTx;
import dev.kedge.simulator.forge.TxBuilder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A chain whose first blocks register pools, DReps and accounts that delegate to both, and then make proposals and vote on them. Its
 * later blocks are empty, and each pool makes one in every epoch. The committee never votes, so the proposals stay open.
 */
final class StakingChain {
    static final int DREPS = 2_000;
    static final int PROPOSALS = 50;

    /** The first of the proposals only inform, so pools vote on them too. The rest are treasury withdrawals. */
    private static final int OPEN_TO_POOLS = 10;

    /** In epochs: longer than the benchmark. */
    private static final int PROPOSAL_LIFETIME = 20;

    private static final int VOTERS_TO_A_TRANSACTION = 5;

    private static final long ADA = 1_000_000;
    private static final long FEE = ADA;
    private static final long POOL_DEPOSIT = 500 * ADA;
    private static final long STAKE_DEPOSIT = 2 * ADA;
    private static final long DREP_DEPOSIT = 500 * ADA;
    private static final long PROPOSAL_DEPOSIT = 100_000 * ADA;

    /** Stakes are spread evenly over the orders of magnitude from one ada to this many, which gives 1.5 million accounts 17 billion. */
    private static final double LARGEST_STAKE = 130_000;

    private static final long FUND = 18_000_000_000L * ADA;
    private static final int TO_A_TRANSACTION = 100;
    private static final int TRANSACTIONS_TO_A_BLOCK = 6;
    private static final int EPOCH_BLOCKS_PER_K = 10;
    private static final int VERSION = 10;
    private static final int POOL_REGISTRATION = 3;
    private static final int REGISTRATION_AND_DELEGATIONS = 13;
    private static final int DREP_REGISTRATION = 16;
    private static final int VOTES_FIELD = 19;
    private static final int PROPOSALS_FIELD = 20;
    private static final int TREASURY_WITHDRAWAL = 2;
    private static final int INFO = 6;
    private static final int DREP_VOTER = 2;
    private static final int POOL_VOTER = 4;
    private static final Address BANK = address(0x60, key(-1));

    private final int accounts;
    private final int pools;
    private final int slotsPerBlock;
    private final Path config;
    private final Network network;
    private final SplittableRandom random = new SplittableRandom(1);
    private OutputRef bank = new OutputRef(Hash.of(BANK.bytes()), 0);
    private long banked = FUND;
    private int registered;
    private @Nullable Hash proposing;
    private int voted;
    private @Nullable ForgedBlock tip;

    /** Writes the genesis files into the folder. */
    StakingChain(Path folder, int accounts, int pools) throws IOException {
        this.accounts = accounts;
        this.pools = pools;
        ChainShape shape = ChainShape.mainnetCalibrated(1);
        slotsPerBlock = shape.meanSlots();
        config = ChainFiles.writeConfig(folder, shape);
        GenesisEdits.ofShelley(
                config,
                file -> file.put("epochLength", pools * slotsPerBlock)
                        .put("securityParam", pools / EPOCH_BLOCKS_PER_K)
                        .putObject("initialFunds")
                        .put(BANK.hex(), FUND));
        GenesisEdits.ofConway(config, file -> file.put("govActionLifetime", PROPOSAL_LIFETIME));
        network = NodeConfig.read(config).network();
    }

    Path config() {
        return config;
    }

    Network network() {
        return network;
    }

    ForgedBlock tip() {
        return requireNonNull(tip);
    }

    private static Address addressOf(int account) {
        return address(0x00, key(-1), key(account));
    }

    static Address rewardAddressOf(int account) {
        return address(0xe0, key(account));
    }

    /** The next blocks, up to the last of an epoch. They are made as they are read. */
    Stream<ForgedBlock> restOf(long epoch) {
        return LongStream.range(nextHeight(), (epoch + 1) * pools).mapToObj(height -> next());
    }

    ForgedBlock next() {
        List<ForgedTx> content = new ArrayList<>();
        while (content.size() < TRANSACTIONS_TO_A_BLOCK && voted < DREPS + pools) {
            content.add(nextTransaction());
        }
        long height = nextHeight();
        tip = BlockForge.forge(
                tip == null ? null : tip.header(), height * slotsPerBlock, content, 0, VERSION, coldKey((int)
                        (height % pools)));
        return tip;
    }

    /** Goes on from an earlier block, with one in each of the slots right after it. */
    List<ForgedBlock> forkAfter(ForgedBlock parent, int blocks) {
        List<ForgedBlock> branch = Stream.iterate(
                        parent,
                        last -> BlockForge.forge(
                                last.header(), last.header().slot() + 1, List.of(), 1, VERSION, coldKey(0)))
                .skip(1)
                .limit(blocks)
                .toList();
        tip = branch.get(blocks - 1);
        return branch;
    }

    private long nextHeight() {
        return tip == null ? 0 : tip.header().height() + 1;
    }

    private ForgedTx nextTransaction() {
        if (registered < pools + DREPS + accounts) {
            return registrations();
        }
        if (proposing == null) {
            ForgedTx proposals = proposals();
            proposing = proposals.hash();
            return proposals;
        }
        return votesOn(proposing);
    }

    /** The pools come first, then the DReps, and then the accounts. */
    private ForgedTx registrations() {
        TxBuilder tx = new TxBuilder();
        int outputs = 0;
        for (int end = Math.min(registered + TO_A_TRANSACTION, pools + DREPS + accounts);
                registered < end;
                registered++) {
            if (registered < pools) {
                tx.certificate(poolRegistration(registered));
                banked -= POOL_DEPOSIT;
            } else if (registered < pools + DREPS) {
                tx.certificate(drepRegistration(registered - pools));
                banked -= DREP_DEPOSIT;
            } else {
                int account = registered - pools - DREPS;
                long stake = (long) (ADA * Math.pow(LARGEST_STAKE, random.nextDouble()));
                tx.pay(addressOf(account), stake)
                        .certificate(delegation(account, random.nextInt(pools), account % DREPS));
                banked -= stake + STAKE_DEPOSIT;
                outputs++;
            }
        }
        return paidByBank(tx, outputs);
    }

    private ForgedTx proposals() {
        TxBuilder tx = new TxBuilder();
        for (int proposal = 0; proposal < PROPOSALS; proposal++) {
            Address account = rewardAddressOf(proposal);
            CborWriter out = new CborWriter().array(4).number(PROPOSAL_DEPOSIT).bytes(account);
            if (proposal < OPEN_TO_POOLS) {
                out.array(1).number(INFO);
            } else {
                out.array(3)
                        .number(TREASURY_WITHDRAWAL)
                        .map(1)
                        .bytes(account)
                        .number(ADA)
                        .nil();
            }
            tx.item(
                    PROPOSALS_FIELD,
                    out.array(2)
                            .text("https://proposal.invalid")
                            .bytes(new byte[Hash.SIZE])
                            .toBytes());
            banked -= PROPOSAL_DEPOSIT;
        }
        return paidByBank(tx, 0);
    }

    /** Every DRep, and then every pool, votes at random on all that it may. */
    private ForgedTx votesOn(Hash proposals) {
        int voters = Math.min(VOTERS_TO_A_TRANSACTION, DREPS + pools - voted);
        CborWriter out = new CborWriter().map(voters);
        for (int end = voted + voters; voted < end; voted++) {
            boolean isDrep = voted < DREPS;
            int votes = isDrep ? PROPOSALS : OPEN_TO_POOLS;
            out.array(2).number(isDrep ? DREP_VOTER : POOL_VOTER);
            out.bytes(isDrep ? drep(voted).hash() : poolId(voted - DREPS)).map(votes);
            for (int proposal = 0; proposal < votes; proposal++) {
                out.array(2).bytes(proposals).number(proposal);
                out.array(2)
                        .number(random.nextInt(Ballot.Choice.values().length))
                        .nil();
            }
        }
        return paidByBank(new TxBuilder().field(VOTES_FIELD, out.toBytes()), 0);
    }

    private ForgedTx paidByBank(TxBuilder tx, int outputsSoFar) {
        banked -= FEE;
        ForgedTx built = tx.spend(bank).fee(FEE).pay(BANK, banked).build();
        bank = built.output(outputsSoFar);
        return built;
    }

    /** The account of the same number owns it and gets its rewards. */
    private static byte[] poolRegistration(int pool) {
        CborWriter out = new CborWriter()
                .array(10)
                .number(POOL_REGISTRATION)
                .bytes(poolId(pool))
                .bytes(coldKey(pool));
        out.number(0).number(340 * ADA).tag(30).array(2).number(2).number(100);
        return out.bytes(rewardAddressOf(pool))
                .array(1)
                .bytes(key(pool))
                .array(0)
                .nil()
                .toBytes();
    }

    private static byte[] drepRegistration(int drep) {
        CborWriter out = new CborWriter().array(4).number(DREP_REGISTRATION);
        return out.raw(drep(drep).cbor()).number(DREP_DEPOSIT).nil().toBytes();
    }

    private static byte[] delegation(int account, int pool, int drep) {
        CborWriter out = new CborWriter().array(5).number(REGISTRATION_AND_DELEGATIONS);
        return out.raw(Credential.key(key(account)).cbor())
                .bytes(poolId(pool))
                .raw(drep(drep).cbor())
                .number(STAKE_DEPOSIT)
                .toBytes();
    }

    private static Credential drep(int number) {
        return Credential.key(key(-2 - number));
    }

    private static byte[] poolId(int pool) {
        return Credential.ofVerificationKey(Span.of(coldKey(pool))).hash();
    }

    private static byte[] coldKey(int pool) {
        return Hash.of(ByteBuffer.allocate(Integer.BYTES).putInt(pool).array()).bytes();
    }

    private static byte[] key(int number) {
        return Blake2b.of(Credential.HASH_SIZE)
                .add(ByteBuffer.allocate(Integer.BYTES).putInt(number).array())
                .finish();
    }

    private static Address address(int header, byte[]... parts) {
        ByteBuffer bytes =
                ByteBuffer.allocate(1 + parts.length * Credential.HASH_SIZE).put((byte) header);
        Stream.of(parts).forEach(bytes::put);
        return new Address(bytes.array());
    }
}
