package dev.kedge.ledger.state;

import com.carrotsearch.hppc.IntArrayList;
import com.carrotsearch.hppc.LongArrayList;
import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.model.Standing;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Every stake credential that is registered or once was, by its number. It has a column for each field, at about 100 bytes for an
 * account, and keeps the {@link Figures} that add accounts up in step.
 */
public final class Accounts {
    /** Stands for no account, and for no pool. */
    public static final int NONE = -1;

    private final Figures figures;
    private final CredentialNumbers credentials = new CredentialNumbers();
    private final LongArrayList inOutputs = new LongArrayList();
    private final LongArrayList credited = new LongArrayList();
    private final LongArrayList balances = new LongArrayList();
    private final LongArrayList deposits = new LongArrayList();
    private final LongArrayList pointers = new LongArrayList();
    private final IntArrayList lateEpochs = new IntArrayList();
    private final IntArrayList pools = new IntArrayList();
    private final BitSet registered = new BitSet();
    private final BitSet wasRegistered = new BitSet();
    private final List<@Nullable DrepChoice> dreps = new ArrayList<>();

    /** The accounts of one DRep share one object. */
    private final Map<DrepChoice, DrepChoice> sharedChoices = new HashMap<>();

    Accounts(Figures figures) {
        this.figures = figures;
    }

    public int size() {
        return credentials.size();
    }

    /** Returns {@link #NONE} for a credential that has never been registered. */
    public int find(Credential credential) {
        return credentials.find(credential);
    }

    /** Returns {@link #NONE} unless it is registered now. */
    public int findRegistered(Credential credential) {
        int account = find(credential);
        return account != NONE && isRegistered(account) ? account : NONE;
    }

    public Credential credential(int account) {
        return credentials.get(account);
    }

    public boolean isRegistered(int account) {
        return registered.get(account);
    }

    public Standing standing(int account) {
        return new Standing(
                isRegistered(account),
                deposits.get(account),
                pointers.get(account),
                lateEpochs.get(account),
                wasRegistered.get(account));
    }

    /** What it can withdraw. */
    public long balance(int account) {
        return balances.get(account);
    }

    /** All that it has ever been paid. */
    public long credited(int account) {
        return credited.get(account);
    }

    /** Its balance, and the lovelace in the outputs whose stake part it is. */
    public long stake(int account) {
        return inOutputs.get(account) + balance(account);
    }

    /** The number of the pool that it delegates to, or {@link #NONE}. */
    public int pool(int account) {
        return pools.get(account);
    }

    public @Nullable DrepChoice drep(int account) {
        return dreps.get(account);
    }

    public int[] select(IntPredicate wanted) {
        return IntStream.range(0, size()).filter(wanted).toArray();
    }

    public int[] inLedgerOrder(int[] accounts) {
        return credentials.inLedgerOrder(accounts);
    }

    void open(Credential credential) {
        credentials.add(credential);
        List.of(inOutputs, credited, balances, deposits, pointers).forEach(column -> column.add(0));
        lateEpochs.add(0);
        pools.add(NONE);
        dreps.add(null);
        setStanding(size() - 1, Standing.NEVER_REGISTERED);
    }

    void removeLast() {
        credentials.removeLast();
        List.of(inOutputs, credited, balances, deposits, pointers).forEach(LongArrayList::removeLast);
        List.of(lateEpochs, pools).forEach(IntArrayList::removeLast);
        dreps.remove(size());
    }

    void setStanding(int account, Standing standing) {
        registered.set(account, standing.registered());
        deposits.set(account, standing.deposit());
        pointers.set(account, standing.pointer());
        lateEpochs.set(account, standing.lateEpoch());
        wasRegistered.set(account, standing.wasRegistered());
    }

    void setPool(int account, int pool) {
        countForPool(account, -stake(account), -1);
        pools.set(account, pool);
        countForPool(account, stake(account), 1);
    }

    void setDrep(int account, @Nullable DrepChoice drep) {
        dreps.set(account, drep == null ? null : sharedChoices.computeIfAbsent(drep, first -> first));
    }

    void addToOutputs(int account, long lovelace) {
        inOutputs.set(account, inOutputs.get(account) + lovelace);
        countForPool(account, lovelace, 0);
    }

    void credit(int account, long lovelace) {
        credited.set(account, credited(account) + lovelace);
        addToBalance(account, lovelace);
    }

    void addToBalance(int account, long lovelace) {
        balances.set(account, balance(account) + lovelace);
        figures.add(Figure.REWARDS.index(), lovelace);
        countForPool(account, lovelace, 0);
    }

    private void countForPool(int account, long lovelace, int delegators) {
        int pool = pool(account);
        if (pool != NONE) {
            figures.add(Figure.LIVE_STAKE.index(), lovelace);
            figures.add(PoolFigure.LIVE_STAKE.index(pool), lovelace);
            if (delegators != 0) {
                figures.add(PoolFigure.DELEGATORS.index(pool), delegators);
            }
        }
    }
}
