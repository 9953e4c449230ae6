package dev.kedge.store.staking;

import static dev.kedge.store.jooq.Tables.CERTIFICATE;
import static dev.kedge.store.jooq.Tables.GENESIS_DELEGATION;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.chain.BlockRef;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.tx.Delegation;
import dev.kedge.ledger.staking.DelegationState;
import dev.kedge.store.read.Snapshot;
import java.util.List;
import java.util.Optional;
import org.jooq.Record2;
import org.jooq.impl.DSL;
import org.jspecify.annotations.Nullable;

/**
 * A stake credential's standing with the ledger, as of a block.
 *
 * @param registered null where an index that starts mid-chain has seen nothing that tells
 * @param stance what it gives its vote to, if that is no DRep
 */
public record Account(
        @Nullable Boolean registered,
        @Nullable Credential pool,
        @Nullable Credential drep,
        Delegation.Stance stance) {
    /** One that the scope hides is like one that the chain has never named. */
    public static Account unknown(Snapshot snapshot) {
        return new Account(snapshot.coverage().hasWholePast() ? false : null, null, null, Delegation.Stance.NONE);
    }

    /** Works it out from the certificates, for an index with no ledger. */
    public static Account of(Snapshot snapshot, Credential staker, BlockRef until) {
        DelegationState.InForce pool =
                new DelegationReplay(snapshot, staker, Delegation.Log.POOL, until.slot()).inForce();
        DelegationState.InForce drep =
                new DelegationReplay(snapshot, staker, Delegation.Log.DREP, until.slot()).inForce();
        // Only a registered credential can delegate, at genesis or later.
        boolean hasDelegated =
                !pool.equals(DelegationState.InForce.NEVER) || !drep.equals(DelegationState.InForce.NEVER);
        Boolean registered = lastWord(snapshot, staker, until)
                .map(Record2::value1)
                .orElse(hasDelegated ? Boolean.TRUE : unknown(snapshot).registered);
        return new Account(registered, pool.target(), drep.target(), drep.stance());
    }

    /** Whether a private network's genesis files register it. */
    public static boolean isInGenesis(Snapshot snapshot, Credential staker) {
        return snapshot.sql().fetchExists(GENESIS_DELEGATION, GENESIS_DELEGATION.STAKER.eq(staker.bytes()));
    }

    public static Optional<Long> slotOfLastRegistrationChange(Snapshot snapshot, Credential staker, BlockRef until) {
        return lastWord(snapshot, staker, until).map(row -> Position.slot(row.value2()));
    }

    private static Optional<Record2<Boolean, Long>> lastWord(Snapshot snapshot, Credential staker, BlockRef until) {
        return snapshot.sql()
                .select(CERTIFICATE.REGISTERS, CERTIFICATE.POSITION)
                .from(CERTIFICATE)
                .where(
                        CERTIFICATE.KEY_ID.eq(snapshot.ids(List.of(staker)).getOrDefault(staker, 0L)),
                        CERTIFICATE.REGISTERS.isNotNull(),
                        CERTIFICATE.POSITION.le(Position.lastOf(until.slot())))
                .orderBy(CERTIFICATE.POSITION.desc(), CERTIFICATE.RANK.desc())
                .limit(DSL.inline(1))
                .fetchOptional();
    }
}
