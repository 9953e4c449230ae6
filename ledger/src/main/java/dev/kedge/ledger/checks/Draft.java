package dev.kedge.ledger.checks;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Transaction;
import dev.kedge.ledger.model.ChainPlace;
import dev.kedge.ledger.model.DrepChoice;
import dev.kedge.ledger.model.Government;
import dev.kedge.ledger.model.HotKey;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.TrackedProposal;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Some facts, with what a transaction has done to them so far. The facts beneath stay as they are. */
final class Draft implements LedgerFacts {
    /** Stands for the place of what is on no chain yet. */
    static final ChainPlace NOWHERE = new ChainPlace(0, 0);

    private final LedgerFacts before;
    private final Map<OutputRef, Optional<Output>> outputs = new HashMap<>();
    private final Map<Credential, Optional<Staker>> stakers = new HashMap<>();
    private final Map<Credential, Pool> pools = new HashMap<>();
    private final Map<Credential, Optional<Long>> dreps = new HashMap<>();
    private final Set<DrepChoice> retiredDreps = new HashSet<>();
    private final Map<Credential, HotKey> hotKeys = new HashMap<>();
    private final Map<ActionId, TrackedProposal> proposals = new HashMap<>();

    Draft(LedgerFacts before) {
        this.before = before;
    }

    @Override
    public ProtocolParameters parameters() {
        return before.parameters();
    }

    @Override
    public long treasury() {
        return before.treasury();
    }

    @Override
    public Government government() {
        return before.government();
    }

    @Override
    public Optional<Output> unspent(OutputRef ref) {
        return outputs.containsKey(ref) ? outputs.get(ref) : before.unspent(ref);
    }

    @Override
    public Optional<Staker> staker(Credential credential) {
        return stakers.containsKey(credential)
                ? stakers.get(credential)
                : before.staker(credential).map(this::withoutRetiredDrep);
    }

    @Override
    public Optional<Pool> pool(Credential id) {
        return Optional.ofNullable(pools.get(id)).or(() -> before.pool(id));
    }

    @Override
    public boolean isVrfKeyTaken(Hash key) {
        return pools.values().stream().anyMatch(pool -> pool.hasVrfKey(key)) || before.isVrfKeyTaken(key);
    }

    @Override
    public Optional<Long> depositOfDrep(Credential id) {
        return dreps.containsKey(id) ? dreps.get(id) : before.depositOfDrep(id);
    }

    @Override
    public Map<Credential, HotKey> hotKeys() {
        return joined(before.hotKeys(), hotKeys);
    }

    @Override
    public Map<ActionId, TrackedProposal> proposals() {
        return joined(before.proposals(), proposals);
    }

    void moveOutputs(Transaction tx) {
        tx.consumes().forEach(ref -> outputs.put(ref, Optional.empty()));
        tx.produces().forEach(output -> outputs.put(new OutputRef(tx.hash(), output.index()), Optional.of(output)));
    }

    void setStaker(Credential credential, @Nullable Staker staker) {
        stakers.put(credential, Optional.ofNullable(staker));
    }

    void setPool(Credential id, Pool pool) {
        pools.put(id, pool);
    }

    void registerDrep(Credential id, long deposit) {
        dreps.put(id, Optional.of(deposit));
    }

    /** That ends the delegations to it. */
    void retireDrep(Credential id) {
        dreps.put(id, Optional.empty());
        retiredDreps.add(DrepChoice.of(id));
        stakers.replaceAll((credential, staker) -> staker.map(this::withoutRetiredDrep));
    }

    void setHotKey(Credential cold, HotKey key) {
        hotKeys.put(cold, key);
    }

    void propose(ActionId id, TrackedProposal proposal) {
        proposals.put(id, proposal);
    }

    private Staker withoutRetiredDrep(Staker staker) {
        return retiredDreps.contains(staker.drep()) ? new Staker(staker.deposit(), staker.balance(), null) : staker;
    }

    private static <K, V> Map<K, V> joined(Map<K, V> earlier, Map<K, V> later) {
        Map<K, V> all = new HashMap<>(earlier);
        all.putAll(later);
        return all;
    }
}
