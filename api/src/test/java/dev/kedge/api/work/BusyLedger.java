package dev.kedge.api.work;

import dev.kedge.cardano.address.Address;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.block.Header;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.indexer.support.GovernanceTxs;
import dev.kedge.indexer.support.LedgerChain;
import dev.kedge.indexer.support.TestChain;
import dev.kedge.ledger.governance.Electorate;
import dev.kedge.ledger.model.Ballot;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.simulator.forge.ForgedTx;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A chain whose ledger follows, with as many epochs, pools, DReps, proposals and delegators as its scale says. The three epochs in the middle have the
 * rare things, so those lie behind half of the common ones from either end. At every scale its tip is equally far from the last whole
 * row of figures, the last tally of blocks and the last pages of credits.
 */
public final class BusyLedger {
    private static final int EPOCHS_TO_A_SCALE = 16;
    private static final int BLOCKS_TO_AN_EPOCH = 16;
    private static final int STAKERS_TO_A_SCALE = 150;
    private static final int RARE_EPOCHS = 3;
    private static final long STAKE = 1_000_000 * LedgerChain.ADA;
    private static final int BUSY = 1;
    private static final int RARE = 2;
    private static final int OWNER = 3;
    private static final int SAVING = 4;
    private static final int VISITING = 5;
    private static final int RESTLESS = 6;
    private static final int PROPOSING = 7;
    private static final int COLD_KEY = 8;
    private static final int HOT_KEY = 9;
    private static final int FIRST_RETIRING = 10;
    private static final int FIRST_NEWCOMER = 1_000;
    private static final int FIRST_OF_THE_CROWD = 100_000;

    /** Has the crowd of delegators, makes nearly every block, and registers again in every epoch. */
    public static final Credential BUSY_POOL = LedgerChain.pool(BUSY);
    /** Has one delegator and makes one block in each rare epoch. */
    public static final Credential RARE_POOL = LedgerChain.pool(RARE);
    /** Owns every pool, so in each epoch it gets a leader's reward, and the deposit of a pool that retires. */
    public static final Credential POOL_OWNER = TestChain.key(OWNER);
    /** Delegates to the busy pool throughout, and withdraws in every epoch. */
    public static final Credential SAVER = TestChain.key(SAVING);
    /** Is registered in the rare epochs alone, and delegates to the rare pool. */
    public static final Credential VISITOR = TestChain.key(VISITING);
    /** Deregisters, registers and delegates to the busy pool in every epoch. */
    public static final Credential RESTLESS_STAKER = TestChain.key(RESTLESS);

    /** Has the votes of the crowd. In every epoch it updates its anchor, and votes on that epoch's proposal. */
    public static final Credential BUSY_DREP = TestChain.key(BUSY);

    /** Is registered in the rare epochs alone. */
    public static final Credential RARE_DREP = TestChain.key(RARE);

    public static final Credential COMMITTEE_COLD_KEY = TestChain.key(COLD_KEY);

    /** The hot credential of the committee's one member, which votes on every epoch's proposal. */
    public static final Credential COMMITTEE_MEMBER = TestChain.key(HOT_KEY);

    public final LedgerChain chain = new LedgerChain(files -> {
        files.withObject("/conway").put("govActionLifetime", 2);
        GovernanceTxs.elect(files, Map.of(COLD_KEY, 1_000));
    });

    private final GovernanceTxs governance = new GovernanceTxs(chain);

    /** By epoch, its proposal of information. Every DRep so far votes on the last, which is open. */
    public final List<ActionId> notices = new ArrayList<>();

    /** A withdrawal from the treasury and a change of a parameter, which are proposed in the first rare epoch and expire. */
    public final List<ActionId> rareProposals = new ArrayList<>();
    /** The first rare epoch. */
    public final long middleEpoch;
    /** The tip's. */
    public final long lastEpoch;
    /** A block of the last rare epoch, by which every kind of reward has been paid. */
    public final Header middle;

    public BusyLedger(int scale) {
        middleEpoch = (long) EPOCHS_TO_A_SCALE * scale / 2;
        lastEpoch = (long) EPOCHS_TO_A_SCALE * scale + RARE_EPOCHS;
        for (int epoch = 0; epoch <= lastEpoch; epoch++) {
            for (int block = 0; block < BLOCKS_TO_AN_EPOCH; block++) {
                List<ForgedTx> transactions = new ArrayList<>();
                if (epoch == 0 && block == 0) {
                    open(scale, transactions);
                } else if (block == 1) {
                    doCommonThings(epoch, transactions);
                } else if (block == 2) {
                    doRareThings(epoch, transactions);
                } else if (block == 4) {
                    govern(epoch, transactions);
                }
                chain.addAt(
                        epoch * LedgerChain.EPOCH_LENGTH + block * (LedgerChain.EPOCH_LENGTH / BLOCKS_TO_AN_EPOCH),
                        isRare(epoch) && block == 3 ? RARE : BUSY,
                        transactions.toArray(ForgedTx[]::new));
            }
        }
        middle = chain.blocks()
                .get((int) (middleEpoch + RARE_EPOCHS) * BLOCKS_TO_AN_EPOCH - 1)
                .header();
    }

    public static String id(Credential pool) {
        return CredentialSpelling.spell(pool, CredentialSpelling.Role.POOL);
    }

    public static String drepId(Credential drep) {
        return CredentialSpelling.spell(drep, CredentialSpelling.Role.DREP);
    }

    public static String stakeAddress(Credential staker) {
        return Address.reward(staker, 0).toString();
    }

    private boolean isRare(int epoch) {
        return epoch >= middleEpoch && epoch < middleEpoch + RARE_EPOCHS;
    }

    private void open(int scale, List<ForgedTx> transactions) {
        transactions.add(chain.registerPool(BUSY, OWNER, 1));
        transactions.add(chain.registerPool(RARE, OWNER, 1));
        IntStream.concat(
                        IntStream.of(OWNER, SAVING, RESTLESS),
                        IntStream.range(FIRST_OF_THE_CROWD, FIRST_OF_THE_CROWD + STAKERS_TO_A_SCALE * scale))
                .forEach(staker -> transactions.add(chain.stake(staker, STAKE, BUSY)));
        transactions.add(governance.registerDrep(BUSY_DREP));
        transactions.add(governance.authorize(COLD_KEY, HOT_KEY));
        IntStream.range(FIRST_OF_THE_CROWD, FIRST_OF_THE_CROWD + STAKERS_TO_A_SCALE * scale)
                .forEach(staker -> transactions.add(governance.delegate(staker, DrepChoice.of(BUSY_DREP))));
    }

    /** Of the two new pools, one stays and has a delegator, and the other retires. */
    private void doCommonThings(int epoch, List<ForgedTx> transactions) {
        int staying = FIRST_NEWCOMER + 2 * epoch;
        transactions.add(chain.registerPool(BUSY, OWNER, 1 + epoch % 2));
        transactions.add(chain.registerPool(staying, OWNER, 1));
        transactions.add(chain.stake(staying, STAKE, staying));
        transactions.add(chain.registerPool(staying + 1, OWNER, 1));
        transactions.add(chain.retirePool(staying + 1, epoch + 1));
        transactions.add(chain.withdraw(SAVING));
        transactions.add(chain.deregister(RESTLESS));
        transactions.add(chain.stake(RESTLESS, LedgerChain.ADA, BUSY));
    }

    /** Of the two new DReps, one stays and has a delegator, and the other retires. */
    private void govern(int epoch, List<ForgedTx> transactions) {
        int staying = FIRST_NEWCOMER + 2 * epoch;
        transactions.add(governance.registerDrep(TestChain.key(staying)));
        transactions.add(governance.delegate(staying, DrepChoice.of(TestChain.key(staying))));
        transactions.add(governance.registerDrep(TestChain.key(staying + 1)));
        transactions.add(governance.retireDrep(TestChain.key(staying + 1)));
        transactions.add(governance.updateDrep(BUSY_DREP, "epoch" + epoch));
        ActionId notice = propose(governance.proposeInfo(PROPOSING), notices, transactions);
        Stream<Credential> newcomers = IntStream.rangeClosed(epoch == lastEpoch ? 0 : epoch, epoch)
                .mapToObj(since -> TestChain.key(FIRST_NEWCOMER + 2 * since));
        Stream.concat(
                        Stream.of(
                                GovernanceTxs.member(HOT_KEY),
                                Electorate.asDrep(BUSY_DREP),
                                GovernanceTxs.pool(isRare(epoch) ? RARE : BUSY)),
                        newcomers.map(Electorate::asDrep))
                .forEach(voter -> transactions.add(governance.vote(voter, notice, Ballot.Choice.YES)));
        if (epoch == middleEpoch) {
            transactions.add(governance.registerDrep(RARE_DREP));
            transactions.add(governance.delegate(SAVING, DrepChoice.ABSTAIN));
            propose(governance.proposeWithdrawal(PROPOSING, SAVING, LedgerChain.ADA), rareProposals, transactions);
            propose(governance.proposeFee(PROPOSING, 45), rareProposals, transactions);
        } else if (epoch == middleEpoch + RARE_EPOCHS) {
            transactions.add(governance.retireDrep(RARE_DREP));
        }
    }

    private static ActionId propose(ForgedTx tx, List<ActionId> ids, List<ForgedTx> transactions) {
        transactions.add(tx);
        ids.add(GovernanceTxs.actionOf(tx));
        return GovernanceTxs.actionOf(tx);
    }

    private void doRareThings(int epoch, List<ForgedTx> transactions) {
        if (epoch == middleEpoch - 2) {
            transactions.add(chain.stake(VISITING, STAKE, RARE));
        } else if (epoch == middleEpoch - 2 + RARE_EPOCHS) {
            transactions.add(chain.delegate(VISITING, FIRST_NEWCOMER + 2 * epoch + 1));
        } else if (epoch == middleEpoch + RARE_EPOCHS + 2) {
            transactions.add(chain.deregister(VISITING));
        }
        if (isRare(epoch)) {
            int retiring = FIRST_RETIRING + epoch - (int) middleEpoch;
            transactions.add(chain.registerPool(retiring, OWNER, 1));
            transactions.add(chain.retirePool(retiring, lastEpoch + 2));
        }
    }
}
