package dev.kedge.cardano.network;

import dev.kedge.cardano.Hash;
import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.block.Era;
import dev.kedge.cardano.cbor.Span;
import dev.kedge.cardano.parameters.ParameterUpdate;
import dev.kedge.cardano.parameters.ProtocolParameters;
import dev.kedge.cardano.tx.Anchor;
import dev.kedge.cardano.tx.GovernanceAction;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads {@link LedgerFiles}. */
record LedgerGenesisReader(GenesisField files) {
    /** The first protocol version of each era after Shelley. */
    private static final Map<Era, Integer> FIRST_VERSIONS =
            Map.of(Era.ALLEGRA, 3, Era.MARY, 4, Era.ALONZO, 5, Era.BABBAGE, 7, Era.CONWAY, 9);

    LedgerGenesis genesis() {
        GenesisField shelley = files.get("shelley");
        ProtocolParameters parameters = GenesisParameters.ofShelley(shelley.get("protocolParams"));
        GenesisField activeSlots = shelley.get("activeSlotsCoeff");
        if (activeSlots.fraction().numerator().signum() == 0) {
            throw activeSlots.wrong("above 0");
        }
        GenesisField pools = files.get("stakePools");
        GenesisField dreps = files.get("initialDReps");
        return new LedgerGenesis(
                new Hash(files.get("shelleyHash").hex(Hash.SIZE)),
                shelley.get("securityParam").positive(),
                activeSlots.fraction(),
                shelley.get("maxLovelaceSupply").whole(),
                shelley.get("updateQuorum").whole(),
                firstEra(parameters.version().major()),
                parameters,
                this::startOf,
                pools.names().stream()
                        .map(pool -> GenesisPool.registration(InitialState.key(pool), pools.get(pool)))
                        .toList(),
                InitialState.delegations(
                        files.get("stakeCredentials").json(),
                        files.get("delegs").json()),
                dreps.names().stream().map(drep -> drep(drep, dreps.get(drep))).toList(),
                GenesisParameters.costModels(files.get("costModels")));
    }

    /** A node refuses to start in an era that the genesis's protocol version is not of, so the version tells the era too. */
    private Era firstEra(long version) {
        Stream<Era> reached = FIRST_VERSIONS.entrySet().stream()
                .filter(era -> era.getValue() <= version)
                .map(Map.Entry::getKey);
        return Stream.concat(
                        reached, Stream.of(Era.ofNumber(files.get("firstEra").whole())))
                .max(Comparator.naturalOrder())
                .orElseThrow();
    }

    private LedgerGenesis.EraStart startOf(Era era) {
        return switch (era) {
            case ALONZO -> new LedgerGenesis.EraStart(GenesisParameters.ofAlonzo(fileOf(era)), List.of());
            case CONWAY -> conway(fileOf(era));
            default -> new LedgerGenesis.EraStart(new ParameterUpdate(new TreeMap<>()), List.of());
        };
    }

    private GenesisField fileOf(Era era) {
        GenesisField file = files.get(era.toString());
        if (!file.json().isObject()) {
            throw new IllegalArgumentException(
                    file.isGiven() ? file.text() : "the genesis file of " + era + " is missing");
        }
        return file;
    }

    private static LedgerGenesis.EraStart conway(GenesisField conway) {
        GenesisField members = conway.get("committee").get("members");
        Map<Credential, BigInteger> terms = new LinkedHashMap<>();
        members.names()
                .forEach(member -> terms.put(
                        InitialState.credential(member), members.get(member).integer()));
        GenesisField constitution = conway.get("constitution");
        GenesisField guardrails = constitution.get("script");
        return new LedgerGenesis.EraStart(
                GenesisParameters.ofConway(conway),
                List.of(
                        new GovernanceAction.UpdateCommittee(
                                null,
                                List.of(),
                                terms,
                                conway.get("committee").get("threshold").fraction()),
                        new GovernanceAction.NewConstitution(
                                null,
                                anchor(constitution.get("anchor")),
                                guardrails.isGiven() ? Span.of(guardrails.hex(Credential.HASH_SIZE)) : null)));
    }

    private static LedgerGenesis.FirstDrep drep(String name, GenesisField drep) {
        return new LedgerGenesis.FirstDrep(
                InitialState.credential(name),
                drep.get("expiry").whole(),
                drep.get("deposit").whole(),
                drep.get("anchor").isGiven() ? anchor(drep.get("anchor")) : null);
    }

    private static Anchor anchor(GenesisField anchor) {
        return new Anchor(
                anchor.get("url").text(), Span.of(anchor.get("dataHash").hex(Hash.SIZE)));
    }
}
