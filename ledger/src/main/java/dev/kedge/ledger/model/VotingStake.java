package dev.kedge.ledger.model;

import dev.kedge.cardano.address.Credential;
import dev.kedge.cardano.cbor.CborReader;
import dev.kedge.cardano.cbor.CborWriter;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * What the votes weigh during one epoch, as measured at its start. It includes the deposits of proposals.
 *
 * @param abstainingPools those whose reward accounts give their votes to the option of abstaining
 * @param distrustingPools those whose reward accounts give their votes to the option of no confidence
 */
public record VotingStake(
        SortedMap<DrepChoice, Long> dreps,
        SortedMap<Credential, Long> pools,
        SortedSet<Credential> abstainingPools,
        SortedSet<Credential> distrustingPools) {
    public static VotingStake empty() {
        return new VotingStake(new TreeMap<>(), new TreeMap<>(), new TreeSet<>(), new TreeSet<>());
    }

    public static VotingStake read(CborReader in) {
        return new VotingStake(
                Fields.numbers(in, DrepChoice::new),
                Fields.numbers(in, Credential::new),
                new TreeSet<>(in.list(Fields::credential)),
                new TreeSet<>(in.list(Fields::credential)));
    }

    public void write(CborWriter out) {
        Fields.write(out, dreps, Fields::write);
        Fields.write(out, pools, Fields::write);
        for (Set<Credential> some : List.of(abstainingPools, distrustingPools)) {
            out.array(some.size());
            some.forEach(out::bytes);
        }
    }
}
