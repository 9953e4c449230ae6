package dev.kedge.api.model;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.chain.Position;
import dev.kedge.cardano.network.Genesis;
import dev.kedge.cardano.network.LedgerGenesis;
import dev.kedge.ledger.model.EpochStart;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.Pots;
import dev.kedge.ledger.model.StakeSnapshot;
import dev.kedge.ledger.nonce.Nonces;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Change;
import dev.kedge.ledger.state.LedgerState;
import dev.kedge.simulator.chain.ChainGenerator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The ledger's lists after one block, taken from the generator's ledger in memory. So the model trusts the ledger's rules, and nothing of
 * how they are stored, undone in the tables, or read.
 */
final class ModelLedger {
    final List<Row> stakes = new ArrayList<>();
    final List<Row> rewards = new ArrayList<>();
    final ModelGovernance governance;

    private final ModelBlock block;
    private final LedgerGenesis rules;
    private final List<ModelBlock> chain;
    private final Map<Long, EpochStart> epochs;
    private final Map<Long, Hash> epochNonces = new HashMap<>();
    private final Map<Credential, Pool> pools;
    private final Map<Credential, Long> liveStakes = new HashMap<>();
    private final Map<Credential, Integer> delegators = new HashMap<>();
    private Nonces nonces;

    /** The block must be the generator's tip. */
    ModelLedger(ModelBlock block, ChainGenerator generator) {
        LedgerState state = generator.ledger().state();
        this.block = block;
        rules = block.isGenesis() ? generator.genesis().ledger().read() : block.parent.ledger.rules;
        chain = block.chain();
        epochs = state.copyOf(Book.EPOCHS);
        pools = state.copyOf(Book.POOLS);
        governance = new ModelGovernance(block, state);
        if (block.isGenesis()) {
            nonces = Nonces.first(rules.nonce());
            epochNonces.put(0L, nonces.epoch());
            addStakes(state.snapshot(1), state.accounts());
        } else {
            stakes.addAll(block.parent.ledger.stakes);
            rewards.addAll(block.parent.ledger.rewards);
            addRows(generator.changesOfTip(), state.accounts());
            advanceNonces(generator.genesis());
        }
        Accounts accounts = state.accounts();
        for (int account : accounts.select(each -> accounts.pool(each) != Accounts.NONE)) {
            liveStakes.merge(poolNumbered(accounts.pool(account)), accounts.stake(account), Long::sum);
            delegators.merge(poolNumbered(accounts.pool(account)), 1, Integer::sum);
        }
    }

    Stream<Row> epochs() {
        return epochs.entrySet().stream().map(entry -> epoch(entry.getKey(), entry.getValue()));
    }

    Stream<Row> pools() {
        return pools.entrySet().stream()
                .sorted(Comparator.comparing(entry -> entry.getValue().number()))
                .map(entry -> pool(entry.getKey(), entry.getValue()));
    }

    /** A boundary's members come before all else that it pays. */
    private void addRows(List<Change> changes, Accounts accounts) {
        Map<Long, List<Row>> paid = new TreeMap<>();
        for (Change change : changes) {
            if (change instanceof Change.TakeSnapshot snapshot) {
                addStakes(snapshot.taken(), accounts);
            } else if (change instanceof Change.PayMembers members) {
                paid.computeIfAbsent(members.position(), first -> new ArrayList<>())
                        .addAll(0, members(members, accounts));
            } else if (change instanceof Change.Pay pay) {
                Row row = row(
                        ListKind.REWARDS, pay.epoch(), accounts.credential(pay.account()), pay.pool(), pay.lovelace());
                row.item().put("type", pay.type().name().toLowerCase(Locale.ROOT));
                paid.computeIfAbsent(pay.position(), first -> new ArrayList<>()).add(row);
            }
        }
        paid.values().forEach(rewards::addAll);
    }

    private void addStakes(StakeSnapshot snapshot, Accounts accounts) {
        stakes.addAll(byRank(ListKind.STAKES, snapshot, snapshot.stakes(), accounts));
    }

    private List<Row> members(Change.PayMembers paid, Accounts accounts) {
        List<Row> rows = byRank(ListKind.REWARDS, paid.snapshot(), paid.lovelace(), accounts);
        rows.forEach(row -> row.item().put("type", "member"));
        return rows;
    }

    private List<Row> byRank(ListKind list, StakeSnapshot snapshot, long[] lovelace, Accounts accounts) {
        return IntStream.range(0, snapshot.size())
                .filter(rank -> lovelace[rank] != 0)
                .mapToObj(rank -> row(
                        list,
                        snapshot.epoch(),
                        accounts.credential(snapshot.accounts()[rank]),
                        poolNumbered(snapshot.pools()[rank]),
                        lovelace[rank]))
                .toList();
    }

    private Row row(ListKind list, long epoch, Credential account, Credential pool, long lovelace) {
        ObjectNode item = JsonNodeFactory.instance
                .objectNode()
                .put("epoch", Math.toIntExact(epoch))
                .put("account", Ids.stakeAddress(account))
                .put("pool", pool == null ? null : Ids.pool(pool.hash()))
                .put("lovelace", Long.toString(lovelace));
        return new Row(list, block, null, item.set("block", Items.reference(block)));
    }

    private void advanceNonces(Genesis genesis) {
        ModelLedger before = block.parent.ledger;
        nonces = block.epoch() > block.parent.epoch() ? before.nonces.entering(null) : before.nonces;
        epochNonces.putAll(before.epochNonces);
        epochs.keySet().forEach(epoch -> epochNonces.putIfAbsent(epoch, nonces.epoch()));
        nonces = nonces.after(
                rules,
                Era.CONWAY,
                block.timeline.firstSlotOf(block.epoch() + 1) - block.slot,
                block.forged.header().previous(),
                genesis.network()
                        .blockReader()
                        .read(Span.of(block.forged.cbor()))
                        .production()
                        .nonce());
    }

    private Row epoch(long epoch, EpochStart start) {
        ModelBlock entering =
                chain.stream().filter(one -> one.epoch() >= epoch).findFirst().orElseThrow();
        List<ModelBlock> own =
                chain.stream().skip(1).filter(one -> one.epoch() == epoch).toList();
        List<ModelTx> transactions =
                own.stream().flatMap(one -> one.transactions.stream()).toList();
        long length = block.timeline.epochLength();
        ObjectNode item = JsonNodeFactory.instance
                .objectNode()
                .put("epoch", Math.toIntExact(epoch))
                .put("era", "conway")
                .put("start", block.timeOf(epoch * length).toString())
                .put("end", block.timeOf((epoch + 1) * length).toString())
                .put("blocks", own.size())
                .put("transactions", transactions.size())
                .put("fees", Items.total(transactions, ModelTx::fee))
                .put("output", Items.total(transactions, tx -> ModelTx.lovelace(tx.created)))
                .put("activeStake", epoch == 0 ? null : stakeIn(epoch, null))
                .put("nonce", epochNonces.get(epoch).hex());
        Pots pots = start.pots();
        item.putObject("pots")
                .put("treasury", Long.toString(pots.treasury()))
                .put("reserves", Long.toString(pots.reserves()))
                .put("fees", Long.toString(pots.fees()))
                .put("deposits", Long.toString(pots.deposits()))
                .put("utxo", Long.toString(pots.utxo()))
                .put("rewards", Long.toString(pots.rewards()));
        return new Row(ListKind.EPOCHS, entering, null, item.set("block", Items.reference(entering)));
    }

    private Row pool(Credential id, Pool pool) {
        String name = Ids.pool(id.hash());
        ModelBlock first = chain.stream()
                .filter(one -> one.slot == pool.firstSeen().slot())
                .findFirst()
                .orElseThrow();
        ModelTx tx = first.isGenesis()
                ? null
                : first.transactions.get(Position.index(pool.firstSeen().position()));
        List<ModelBlock> made =
                chain.stream().skip(1).filter(one -> one.producer.equals(name)).toList();
        Integer retires = pool.retirement() == null
                ? null
                : Math.toIntExact(pool.retirement().epoch());
        ObjectNode item = CertificateItems.terms(pool.terms().certificate())
                .put("pool", name)
                .put("status", retires == null ? "active" : retires > block.epoch() ? "retiring" : "retired")
                .put("deposit", Long.toString(pool.deposit()))
                .put("retirementEpoch", retires)
                .put("activeStake", stakeIn(block.epoch(), name))
                .put("liveStake", liveStakes.getOrDefault(id, 0L).toString())
                .put("delegators", delegators.getOrDefault(id, 0))
                .put("blocks", made.size())
                .put("epochBlocks", (int) made.stream()
                        .filter(one -> one.epoch() == block.epoch())
                        .count());
        item.set(
                "nextTerms",
                pool.next() == null ? null : CertificateItems.terms(pool.next().certificate()));
        item.putObject("firstSeen")
                .put("tx", tx == null ? null : tx.declared.hash().hex())
                .set("block", Items.reference(first));
        return new Row(ListKind.POOLS, first, tx, item);
    }

    /** @param pool null for all */
    private String stakeIn(long epoch, String pool) {
        return Long.toString(Row.items(stakes).stream()
                .filter(item -> item.get("epoch").asLong() == epoch)
                .filter(item -> pool == null || item.get("pool").asText().equals(pool))
                .mapToLong(item -> item.get("lovelace").asLong())
                .sum());
    }

    private Credential poolNumbered(int number) {
        return pools.entrySet().stream()
                .filter(entry -> entry.getValue().number() == number)
                .findFirst()
                .orElseThrow()
                .getKey();
    }
}
