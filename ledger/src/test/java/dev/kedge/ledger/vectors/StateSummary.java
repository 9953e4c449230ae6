package dev.kedge.ledger.vectors;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.address.CredentialSpelling;
import dev.kedge.cardano.tx.ActionId;
import dev.kedge.cardano.tx.Anchor;
import dev.kedge.cardano.tx.Output;
import dev.kedge.cardano.tx.OutputRef;
import dev.kedge.cardano.tx.Script;
import dev.kedge.ledger.governance.Ratification;
import dev.kedge.ledger.model.Government;
import dev.kedge.ledger.model.Pool;
import dev.kedge.ledger.model.StakeSnapshot;
import dev.kedge.ledger.model.TrackedProposal;
import dev.kedge.ledger.model.VotingStake;
import dev.kedge.ledger.state.Accounts;
import dev.kedge.ledger.state.Book;
import dev.kedge.ledger.state.Figure;
import dev.kedge.ledger.state.LedgerState;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Kedge's ledger in the plain values of {@link RecordedState#summary}. */
record StateSummary(LedgerState state) {

    static Map<OutputRef, List<Object>> of(Map<OutputRef, Output> outputs) {
        return mapValues(
                outputs,
                output -> Arrays.asList(
                        output.address(),
                        output.lovelace(),
                        output.assets(),
                        output.datumHash(),
                        output.referenceScript().map(Script::hash)));
    }

    static List<Object> of(Government government) {
        Government.Committee committee = government.committee();
        return Arrays.asList(
                committee == null
                        ? null
                        : List.of(committee.terms(), committee.threshold().inLowestTerms()),
                government.constitution().url(),
                government.constitution().hash().hex(),
                government.guardrails(),
                government.roots());
    }

    Map<String, Object> with(Map<OutputRef, Output> outputs) {
        Map<String, Object> parts = new TreeMap<>();
        Map.of(
                        "epoch",
                        Figure.EPOCH,
                        "treasury",
                        Figure.TREASURY,
                        "reserves",
                        Figure.RESERVES,
                        "deposits",
                        Figure.DEPOSITS,
                        "fees",
                        Figure.FEES,
                        "donations",
                        Figure.DONATIONS,
                        "dormant epochs",
                        Figure.DORMANT_EPOCHS)
                .forEach((name, figure) -> parts.put(name, state.get(figure)));
        parts.put("outputs", of(outputs));
        parts.put("government", of(state.government()));
        parts.put("accounts", accounts());
        parts.put(
                "dreps",
                mapValues(
                        state.book(Book.DREPS),
                        drep -> drep.registered()
                                ? List.of(
                                        drep.expiry(),
                                        Stream.ofNullable(drep.anchor())
                                                .map(Anchor::url)
                                                .toList(),
                                        drep.deposit())
                                : null));
        parts.put(
                "hot keys",
                mapValues(state.book(Book.HOT_KEYS), key -> key.credential() == null ? "resigned" : key.credential()));
        Map<Credential, Pool> pools = mapValues(state.book(Book.POOLS), pool -> pool.retired() ? null : pool);
        parts.put("pools", mapValues(pools, pool -> pool.terms().parameters().cost()));
        parts.put(
                "retiring pools",
                mapValues(
                        pools,
                        pool -> pool.retirement() == null
                                ? null
                                : pool.retirement().epoch()));
        parts.put("pools' deposits", mapValues(pools, Pool::deposit));
        addGovernance(parts);
        for (int age = 0; age < 3; age++) {
            StakeSnapshot snapshot = state.snapshot(state.epoch() + 1 - age);
            parts.put(
                    "snapshot " + age,
                    IntStream.range(0, snapshot.size())
                            .boxed()
                            .collect(Collectors.toMap(
                                    rank -> state.accounts().credential(snapshot.accounts()[rank]),
                                    rank -> snapshot.stakes()[rank])));
        }
        return parts;
    }

    private void addGovernance(Map<String, Object> parts) {
        List<Map.Entry<ActionId, TrackedProposal>> held = Ratification.inOrder(state.book(Book.PROPOSALS));
        parts.put(
                "proposals",
                held.stream()
                        .sorted(Comparator.comparing(entry -> entry.getValue().firstSeen()))
                        .map(entry -> List.of(
                                entry.getKey(),
                                votes(entry.getKey(), CredentialSpelling.Role.COMMITTEE_HOT),
                                votes(entry.getKey(), CredentialSpelling.Role.DREP),
                                votes(entry.getKey(), CredentialSpelling.Role.POOL),
                                entry.getValue().proposedIn(),
                                entry.getValue().expiresAfter()))
                        .toList());
        parts.put(
                "ratified",
                held.stream()
                        .filter(entry -> entry.getValue().ratifiedIn() != null)
                        .map(Map.Entry::getKey)
                        .toList());
        parts.put(
                "expired",
                held.stream()
                        .filter(entry -> entry.getValue().expiredIn() != null)
                        .map(Map.Entry::getKey)
                        .collect(Collectors.toSet()));
        VotingStake stake = Objects.requireNonNullElse(state.get(Book.VOTING_STAKE, Book.ONLY), VotingStake.empty());
        parts.put("DReps' voting stake", stake.dreps());
        parts.put("pools' voting stake", stake.pools());
    }

    private Map<Credential, Integer> votes(ActionId action, CredentialSpelling.Role role) {
        return state.book(Book.VOTES).entrySet().stream()
                .filter(vote -> vote.getKey().action().equals(action)
                        && vote.getKey().voter().role() == role)
                .collect(Collectors.toMap(
                        vote -> vote.getKey().voter().credential(),
                        vote -> vote.getValue().number()));
    }

    private Map<Credential, List<Object>> accounts() {
        Accounts accounts = state.accounts();
        return Arrays.stream(accounts.select(accounts::isRegistered))
                .boxed()
                .collect(Collectors.toMap(
                        accounts::credential,
                        account -> List.of(
                                List.of(
                                        accounts.balance(account),
                                        accounts.standing(account).deposit()),
                                state.book(Book.POOLS).keySet().stream()
                                        .filter(id -> state.get(Book.POOLS, id).number() == accounts.pool(account))
                                        .toList(),
                                Stream.ofNullable(accounts.drep(account)).toList())));
    }

    /** A null leaves the entry out. */
    private static <K, V, W> Map<K, W> mapValues(Map<K, V> map, Function<V, W> change) {
        Map<K, W> changed = new HashMap<>();
        map.forEach((key, value) -> changed.put(key, change.apply(value)));
        changed.values().removeIf(Objects::isNull);
        return changed;
    }
}
