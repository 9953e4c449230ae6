package dev.kedge.ledger.state;

import dev.kedge.cardano.address.Credential;
import dev.kedge.ledger.model.ChainPlace;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.model.RewardType;
import dev.kedge.ledger.model.StakeSnapshot;
import dev.kedge.ledger.model.Standing;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One change of the ledger's state. It holds all that is needed to take it back, and changes are undone in the reverse order. */
public sealed interface Change {
    void apply(LedgerState state);

    void undo(LedgerState state);

    /** Sets an entry of a book. Null stands for no entry. */
    record Put<K, V>(
            Book<K, V> book,
            K key,
            @Nullable V before,
            @Nullable V after) implements Change {
        @Override
        public void apply(LedgerState state) {
            state.set(book, key, after);
        }

        @Override
        public void undo(LedgerState state) {
            state.set(book, key, before);
        }
    }

    /** Adds to one of the {@link Figures}. */
    record Add(int figure, long difference) implements Change {
        @Override
        public void apply(LedgerState state) {
            state.figures().add(figure, difference);
        }

        @Override
        public void undo(LedgerState state) {
            state.figures().add(figure, -difference);
        }
    }

    /** An output is created, or with negative lovelace it is spent. */
    record MoveStake(long holder, long lovelace) implements Change {
        @Override
        public void apply(LedgerState state) {
            state.holders().add(holder, lovelace);
        }

        @Override
        public void undo(LedgerState state) {
            state.holders().add(holder, -lovelace);
        }
    }

    /** Gives a credential the next number. */
    record OpenAccount(int account, Credential credential) implements Change {
        @Override
        public void apply(LedgerState state) {
            state.accounts().open(credential);
        }

        @Override
        public void undo(LedgerState state) {
            state.accounts().removeLast();
        }
    }

    /** From here on a holder's outputs count for an account, with what it holds already. */
    record LinkHolder(long holder, int account, long held) implements Change {
        @Override
        public void apply(LedgerState state) {
            state.holders().link(holder, account, held);
        }

        @Override
        public void undo(LedgerState state) {
            state.holders().unlink(holder, held);
        }
    }

    /** An account registers or deregisters. */
    record Register(int account, Standing before, Standing after) implements Change {
        @Override
        public void apply(LedgerState state) {
            state.accounts().setStanding(account, after);
        }

        @Override
        public void undo(LedgerState state) {
            state.accounts().setStanding(account, before);
        }
    }

    /** An account joins a pool, or with {@link Accounts#NONE} leaves it. */
    record DelegateStake(ChainPlace place, int account, int before, int after) implements Change {
        @Override
        public void apply(LedgerState state) {
            state.accounts().setPool(account, after);
        }

        @Override
        public void undo(LedgerState state) {
            state.accounts().setPool(account, before);
        }
    }

    /** An account gives its vote away, or with null takes it back. */
    record DelegateVote(
            ChainPlace place,
            int account,
            @Nullable DrepChoice before,
            @Nullable DrepChoice after) implements Change {
        @Override
        public void apply(LedgerState state) {
            state.accounts().setDrep(account, after);
        }

        @Override
        public void undo(LedgerState state) {
            state.accounts().setDrep(account, before);
        }
    }

    /** An account's balance is taken out. */
    record Withdraw(int account, long lovelace) implements Change {
        @Override
        public void apply(LedgerState state) {
            state.accounts().addToBalance(account, -lovelace);
        }

        @Override
        public void undo(LedgerState state) {
            state.accounts().addToBalance(account, lovelace);
        }
    }

    /**
     * Pays an account anything but a member's reward.
     *
     * @param position of the boundary
     * @param epoch in which it was earned
     * @param pool that it comes from, if any
     */
    record Pay(
            long position,
            long epoch,
            int account,
            RewardType type,
            @Nullable Credential pool,
            long lovelace) implements Change {
        @Override
        public void apply(LedgerState state) {
            state.accounts().credit(account, lovelace);
        }

        @Override
        public void undo(LedgerState state) {
            state.accounts().credit(account, -lovelace);
        }
    }

    /** Pays the members of all pools for a snapshot's epoch. It has their lovelace by rank, and 0 for one that gets nothing. */
    record PayMembers(long position, StakeSnapshot snapshot, long[] lovelace) implements Change {
        @Override
        public void apply(LedgerState state) {
            credit(state, 1);
        }

        @Override
        public void undo(LedgerState state) {
            credit(state, -1);
        }

        private void credit(LedgerState state, int sign) {
            for (int rank = 0; rank < lovelace.length; rank++) {
                if (lovelace[rank] != 0) {
                    state.accounts().credit(snapshot.accounts()[rank], sign * lovelace[rank]);
                }
            }
        }
    }

    /** A new snapshot takes the place of the oldest of the three. */
    record TakeSnapshot(long position, StakeSnapshot taken, StakeSnapshot dropped) implements Change {
        @Override
        public void apply(LedgerState state) {
            state.replaceSnapshot(dropped, taken);
        }

        @Override
        public void undo(LedgerState state) {
            state.replaceSnapshot(taken, dropped);
        }
    }

    /** The blocks that each pool made in an epoch become those of the last epoch. Both maps go by the pools' numbers. */
    record CloseBlocks(long position, long epoch, Map<Integer, Long> made, Map<Integer, Long> madeBefore)
            implements Change {
        @Override
        public void apply(LedgerState state) {
            move(state.figures(), 1);
        }

        @Override
        public void undo(LedgerState state) {
            move(state.figures(), -1);
        }

        private void move(Figures figures, int sign) {
            madeBefore.forEach((pool, blocks) -> figures.add(PoolFigure.LAST_EPOCH_BLOCKS.index(pool), -sign * blocks));
            made.forEach((pool, blocks) -> {
                figures.add(PoolFigure.EPOCH_BLOCKS.index(pool), -sign * blocks);
                figures.add(PoolFigure.LAST_EPOCH_BLOCKS.index(pool), sign * blocks);
            });
        }
    }
}
