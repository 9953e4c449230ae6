package dev.kedge.ledger.state;

import com.carrotsearch.hppc.LongIntHashMap;
import com.carrotsearch.hppc.LongLongHashMap;

/**
 * The lovelace in unspent outputs, by holder. A holder is a number that the ledger's caller gives to a stake credential, or to an
 * address that has none, because that is all that it need remember of an output's owner.
 */
public final class Holders {
    /** Stands for a credential that the caller has given no number. */
    public static final long NONE = 0;

    private final Accounts accounts;
    private final LongIntHashMap accountsByHolder = new LongIntHashMap();

    /** What the holders with no account have, unless that is nothing. */
    private final LongLongHashMap apart = new LongLongHashMap();

    Holders(Accounts accounts) {
        this.accounts = accounts;
    }

    public boolean hasAccount(long holder) {
        return accountsByHolder.containsKey(holder);
    }

    /** What a holder with no account has. */
    public long heldApart(long holder) {
        return apart.get(holder);
    }

    void add(long holder, long lovelace) {
        int account = accountsByHolder.getOrDefault(holder, Accounts.NONE);
        if (account != Accounts.NONE) {
            accounts.addToOutputs(account, lovelace);
        } else if (apart.addTo(holder, lovelace) == 0) {
            apart.remove(holder);
        }
    }

    void link(long holder, int account, long held) {
        add(holder, -held);
        accountsByHolder.put(holder, account);
        add(holder, held);
    }

    void unlink(long holder, long held) {
        add(holder, -held);
        accountsByHolder.remove(holder);
        add(holder, held);
    }
}
