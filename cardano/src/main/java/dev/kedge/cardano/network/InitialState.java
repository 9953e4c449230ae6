package dev.kedge.cardano.network;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.kedge.cardano.Typed;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.tx.Delegation;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the Shelley and Conway genesis of a private network put into the ledger before its first block. A wrong field is an
 * {@link IllegalArgumentException}.
 *
 * @param funds from an address in hex to its lovelace
 */
record InitialState(JsonNode funds, Genesis.Staking staking) {
    static final InitialState NONE = new InitialState(MissingNode.getInstance(), Genesis.Staking.NONE);

    private static final Pattern CREDENTIAL = Pattern.compile("(key|script)Hash-(.*)");

    /** @param conway null unless the network starts in that era */
    static InitialState of(GenesisFile shelley, @Nullable GenesisFile conway) {
        List<Credential> pools = shelley.section("/staking/pools", "stakePools")
                .propertyStream()
                .map(pool -> key(pool.getKey()))
                .toList();
        List<Delegation> delegations = delegations(
                shelley.section("/staking/stake", "stakeCredentials"),
                conway == null ? MissingNode.getInstance() : conway.section("/delegs", "delegs"));
        return new InitialState(
                shelley.section("/initialFunds", "initialFunds"),
                new Genesis.Staking(pools.stream().distinct().toList(), delegations, isBeforeVersion10(shelley)));
    }

    /** Reads Shelley's section of stakers and Conway's. Those to pools come first. */
    static List<Delegation> delegations(JsonNode ofShelley, JsonNode ofConway) {
        Map<Credential, Delegation> toPools = new TreeMap<>();
        Map<Credential, Delegation> toDreps = new TreeMap<>();
        ofShelley.forEachEntry((staker, pool) -> toPools.put(key(staker), toPool(key(staker), pool)));
        ofConway.forEachEntry((name, delegatee) -> {
            Credential staker = credential(name);
            // This section registers nobody, so the ledger passes over a staker that Shelley's does not have.
            if (toPools.containsKey(staker) && delegatee.hasNonNull("poolId")) {
                toPools.put(staker, toPool(staker, delegatee.path("poolId")));
            }
            if (toPools.containsKey(staker) && delegatee.hasNonNull("dRep")) {
                toDreps.put(staker, toDrep(staker, delegatee.path("dRep").asText()));
            }
        });
        return Stream.concat(toPools.values().stream(), toDreps.values().stream())
                .toList();
    }

    /** A network that starts in Byron takes no funds and no staking from the Shelley genesis, but it does take the version. */
    static InitialState afterByron(GenesisFile shelley) {
        return new InitialState(NONE.funds, new Genesis.Staking(List.of(), List.of(), isBeforeVersion10(shelley)));
    }

    private static boolean isBeforeVersion10(GenesisFile shelley) {
        JsonNode major = shelley.json().at("/protocolParams/protocolVersion/major");
        return major.isNumber() && major.asLong() < 10;
    }

    private static Delegation toPool(Credential staker, JsonNode pool) {
        return new Delegation(0, staker, Delegation.Log.POOL, key(pool.asText()), Delegation.Stance.NONE);
    }

    private static Delegation toDrep(Credential staker, String drep) {
        Delegation.Stance stance = switch (drep) {
            case "drep-alwaysAbstain" -> Delegation.Stance.ABSTAIN;
            case "drep-alwaysNoConfidence" -> Delegation.Stance.NO_CONFIDENCE;
            default -> Delegation.Stance.NONE;
        };
        Credential target = stance == Delegation.Stance.NONE ? credential(drep.replaceFirst("^drep-", "")) : null;
        return new Delegation(0, staker, Delegation.Log.DREP, target, stance);
    }

    static Credential credential(String text) {
        Matcher parts = CREDENTIAL.matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException(text + " is not keyHash- or scriptHash- and a hash");
        }
        return Credential.at(
                parts.group(1).equals("script"), key(parts.group(2)).hash(), 0);
    }

    static Credential key(String hex) {
        return Typed.hex(hex, Credential.HASH_SIZE)
                .map(Credential::key)
                .orElseThrow(() -> new IllegalArgumentException(hex + " is not a hash of 56 hex digits"));
    }
}
